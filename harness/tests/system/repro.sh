# shellcheck shell=bash
# `pcquirks repro`: what it writes assembles alone, and prints what the suite does.

# With -icount the timer's cases do not depend on the host's load.
STEADY=(-icount 'shift=4,sleep=off' -rtc clock=vm)

# assemble CASE: leaves a floppy in `disk`.
assemble() {
    nasm -Werror -f bin "$1.asm" -o disk
    truncate -s 1440k disk
}

has_a_line() {
    grep -qs $'\r$' serial
}

# Of each family, the cases that come first in an order that the seed gives.
seeded_sample() {
    local file
    for file in *.asm; do echo "$(echo "8087 $file" | cksum | cut -d ' ' -f 1) ${file%.asm}"; done | sort -n |
        awk '{ split($2, part, ".") } seen[part[1]]++ < 2 { print $2 }'
}

test_every_reproducer_assembles_and_a_sample_answers_as_the_suite() {
    local id ids only=() bytes
    "$ROOT/build/host/reproducers" >refusals
    (($(find . -name '*.asm' | wc -l) >= 1250))
    same "$(wc -l ./*.asm | awk '$2 != "total" && $1 > 200')" ''
    for id in *.asm; do nasm -Werror -f bin "$id" -o "${id%.asm}.bin"; done
    same "$(find . -name '*.bin' -size +16)" '' # the boot sector loads 16 more, and the answer follows
    same "$(grep -E '^(op|pending|tag|fsw|fcw|masked|unmasked|ignne|seq\.(d|0f))[^ ]*:' refusals | grep -v 'it is asked in')" ''

    # The id of a generated case has its instruction's bytes, which the mnemonic must give again.
    for id in op.d*.bin seq.d*.bin seq.0f*.bin; do
        bytes=$(cut -d . -f 2 <<<"$id")
        [[ $bytes != d?_? ]] || bytes=$(printf '%s%02x' "${bytes%_*}" $((${bytes#*_} * 8 + 7)))
        [[ $bytes != 0f?? ]] || bytes+=37
        [[ $(od -An -v -tx1 -j 1900 "$id" | tr -d ' \n') == *$bytes* ]] || fail "$id lacks the bytes $bytes"
    done

    mapfile -t ids < <(seeded_sample)
    for id in "${ids[@]}"; do only+=(--only "$id"); done
    pcquirks run qemu "${only[@]}" -- "${STEADY[@]}" | answers | sed -n 's/^case //p' >suite
    (($(wc -l <suite) >= 40))
    while read -r id _; do
        assemble "$id"
        start_qemu -drive "$(floppy disk)" "${STEADY[@]}"
        eventually has_a_line
        stop_qemu
        tr -d '\r' <serial
    done <suite >alone
    diff suite alone
}

# QEMU takes no trap here and Bochs does, so neither answer can have been built in.
test_one_source_shows_how_two_emulators_differ() {
    local id=route.ne1.denormal bochs
    pcquirks repro $id >$id.asm
    head -n 8 $id.asm >top
    has top "^; $id: With NE=1"
    has top 'Expected where .* vector is'
    has top 'Source: Intel SDM vol. 1, 8.7.1'
    has $id.asm '^ +step +fadd dword \[denormal32\]$'
    assemble $id
    start_qemu -drive "$(floppy disk)"
    eventually has_a_line
    stop_qemu
    same "$(tr -d '\r' <serial)" "$(pcquirks run qemu --only $id | answers | cut -d ' ' -f 2-)"
    has serial vector=none

    pcquirks run bochs --only $id --keep kept | answers | cut -d ' ' -f 2- >suite
    has suite vector=10
    cp disk kept/disk.img
    rm -f serial kept/serial kept/disk.img.lock
    ln -s kept/serial serial
    sh kept/start.sh </dev/null >/dev/null 2>&1 &
    bochs=$!
    eventually has_a_line
    kill -KILL $bochs
    same "$(tr -d '\r' <serial)" "$(cat suite)"
}

test_a_case_with_no_reproducer_says_why() {
    refused 'it is asked in 32-bit protected mode' pcquirks repro tag.zero.pm32
    refused 'a routine that only the suite has \(.*0B7Fh' pcquirks repro reset.kbc
    refused 'it would take 2[0-9]+ lines' pcquirks repro pic.priority.irq1
    has err 'pcquirks image disk.img --only pic.priority.irq1'
    has_size out 0
    refused 'there is no case' pcquirks repro tag.nonesuch
}

test_findings_point_to_it() {
    status 1 pcquirks check qemu --only 'pending.ne1.*'
    has out 'pcquirks repro pending.ne1.fld1$'
    status 1 pcquirks check qemu --only 'pending.ne1.*' --format html
    has out '<code>pcquirks repro pending.ne1.fld1</code>'
    status 1 pcquirks check qemu --only 'pending.ne1.*' --format json
    # shellcheck disable=SC2046 # it is a command
    status 0 $(jq -r '.findings[0].repro' out)
}
