#!/bin/bash
# The ratios of docs/speed.md. The commands of each comparison take turns, so that a busy moment
# falls on all of them, and the median of each is used.
set -euo pipefail
export LC_ALL=C

RELEASE=d44984e
# These families wait for the machine's clocks, which no harness can hurry.
WAITING=(--skip 'time.*' --skip 'pit.*' --skip 'pic.*' --skip 'rtc.*' --skip 'kbc.*' --skip 'dma.*' --skip 'irq.*')
build=$(realpath "$1")
rounds=${ROUNDS:-11}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# QEMU's debug-exit device always gives an odd status, and diff gives 1 for a difference.
odd_is_fine() {
    "$@" || (($? % 2))
}

boot() {
    odd_is_fine qemu-system-i386 -nodefaults -display none -boot a -serial "file:$work/serial" \
        -drive "file=$build/bench/$1.img,format=raw,if=floppy" -device isa-debug-exit,iobase=0xf4
}

floor() { boot floor; }
serial_alone() { boot serial; }
reboots_alone() { boot reboots; }
one_case() { "$build/pcquirks" run qemu --only fpu.detect; }
no_resets() { "$build/pcquirks" run qemu --skip 'reset.*' --skip 'init.*' --skip irq13.deliver; }
whole_run() { "$build/pcquirks" run qemu 2>"$work/restarts"; }
rom_run() { "$build/pcquirks" run qemu-rom 2>"$work/restarts"; }
rom_without_waits() { "$build/pcquirks" run qemu-rom --skip 'hot.*' "${WAITING[@]}" 2>"$work/restarts"; }
disk_without_waits() { "$build/pcquirks" run qemu "${WAITING[@]}" 2>"$work/restarts"; }
released_rom() { "$work/release/build/pcquirks" run qemu-rom 2>"$work/restarts"; }
released_disk() { "$work/release/build/pcquirks" run qemu 2>"$work/restarts"; }
sort_1000() { sort --parallel=1 "$work"/logs/00*.log; }
diff_1000() { odd_is_fine "$build/pcquirks" diff "$work"/logs/00*.log; }
diff_10000() { odd_is_fine "$build/pcquirks" diff "$work"/logs/*.log; }

measure() {
    local name start
    for _ in $(seq "$rounds"); do
        for name; do
            start=${EPOCHREALTIME/./}
            "$name" >"$work/$name.out"
            echo $((${EPOCHREALTIME/./} - start)) >>"$work/$name"
        done
    done
}

median() {
    sort -n "$work/$1" | sed -n "$(((rounds + 1) / 2))p"
}

report() {
    awk -v what="$1" -v a="$2" -v b="$3" -v goal="${4:-}" \
        'BEGIN { printf "%-62s %6.2f%s\n", what, a / b, goal ? "   (goal: " goal ")" : "" }'
}

peak_memory() {
    odd_is_fine /usr/bin/time -q -f %M -o "$work/memory" "$build/pcquirks" diff "$@" >/dev/null
    cat "$work/memory"
}

cases_of() {
    grep -cE '^@[0-9]+ (case|skip|lost) ' "$work/$1.out"
}

# against_release WHAT, OURS, THE RELEASE'S, GOAL
against_release() {
    report "$1" $(($(cases_of "$2") * $(median "$3"))) $(($(cases_of "$3") * $(median "$2"))) "$4"
}

# Instructions are counted, and not timed.
count_on_a_bare_core() {
    "$build/pcquirks" image "$work/core.rom" --set byte_port=E9
    "$build/bench/bare_core" "$work/core.rom" 2>"$work/counts" >/dev/null
    counted() { sed -n "s/^$1 //p" "$work/counts"; }
    echo "The ROM on libx86emu, with no FPU and no chips. Instructions:"
    report "until the first code on port 80h" "$(counted first_code)" 1 200
    report "until the first byte of the log" "$(counted first_byte)" 1 50000
    report "for each record" "$(counted instructions)" "$(counted records)" 1200
}
count_on_a_bare_core

# A source archive has no history, and so no release to compare with.
released=()
mkdir "$work/release"
if git archive -o "$work/release.tar" "$RELEASE" 2>/dev/null; then
    tar -xf "$work/release.tar" -C "$work/release"
    env -u MAKEFLAGS -u MAKELEVEL make -s -C "$work/release" -j"$(nproc)" build/pcquirks >/dev/null
    released=(released_rom released_disk)
fi

measure floor serial_alone reboots_alone one_case no_resets whole_run rom_run rom_without_waits disk_without_waits "${released[@]}"
echo "QEMU booting a sector that exits at once: $(($(median floor) / 1000)) ms. Against that floor:"
report "a sector that only sends a run's bytes" "$(median serial_alone)" "$(median floor)"
report "a sector that only reboots as often as a run" "$(median reboots_alone)" "$(median floor)"
report "run qemu, one case" "$(median one_case)" "$(median floor)"
report "run qemu, less reset.*, init.* and irq13.deliver" "$(median no_resets)" "$(median floor)"
report "run qemu, whole" "$(median whole_run)" "$(median floor)"
report "run qemu-rom, whole" "$(median rom_run)" "$(median floor)" 10
if ((${#released[@]})); then
    against_release "cases a second against $RELEASE: run qemu-rom, less hot.* and waits" rom_without_waits released_rom 1.3
    against_release "cases a second against $RELEASE: run qemu, less waits" disk_without_waits released_disk 1
fi
report "bytes on the wire for each case" "$(wc -c <"$work/whole_run.out")" \
    "$(cases_of whole_run)" 90
report "the same, without the try records" "$(grep -v ' try ' "$work/whole_run.out" | wc -c)" \
    "$(cases_of whole_run)"

# QEMU traces each request to its disk. Its IDE disk, unlike its floppy, gets one for each INT 13h.
"$build/pcquirks" run qemu-q35 --set journal=on --skip irq13.deliver -- \
    -trace "enable=blk_co_pwritev,file=$work/writes" >"$work/journal.out"
report "disk writes for each case" "$(wc -l <"$work/writes")" \
    "$(cases_of journal)" 0.5

mkdir "$work/logs"
"$build/bench/make_logs" bochs 10000 "$work/logs"
measure sort_1000 diff_1000 diff_10000
echo "sort of 1,000 logs: $(($(median sort_1000) / 1000)) ms."
report "diff of 1,000 logs, against that sort" "$(median diff_1000)" "$(median sort_1000)" 1
report "diff of 10,000 logs against 1,000: time" "$(median diff_10000)" "$(median diff_1000)" 12
if [ -x /usr/bin/time ]; then
    report "diff of 10,000 logs against 1,000: peak memory" "$(peak_memory "$work"/logs/*.log)" \
        "$(peak_memory "$work"/logs/00*.log)" 12
else
    echo "Peak memory needs GNU time: apt install time"
fi
report "diff of 10,000 logs against 1,000: lines of output" "$(wc -l <"$work/diff_10000.out")" \
    "$(wc -l <"$work/diff_1000.out")"
