# shellcheck shell=bash
# The ROM form on a core with no board, and with the faults of a half-built one: bench/bare_core.c.

# on_core OPTION...: leaves the log in `log`, and the counts in `counts`.
on_core() {
    [ -e core.rom ] || pcquirks image core.rom --set byte_port=E9
    "$ROOT/build/bench/bare_core" "$@" core.rom >log 2>counts
}

count() {
    sed -n "s/^$1 //p" counts
}

log_is_whole() {
    status 0 pcquirks show --raw log
    same "$(answers log | wc -l)" "$(pcquirks cases | wc -l)"
    has counts ' FF$'
}

# stops_with RECORD WORDS: the log's last record, and what `check` and `show` say of it.
stops_with() {
    tail -n 1 log >last
    has last "^@[0-9]+ fatal why=$1 \*"
    has counts ' EE$'
    refused "could not go on: $2" pcquirks show log
    refused "could not go on: $2" pcquirks check log
    lacks err 'cut short|missing or damaged'
    has out ' 0 lost'
}

test_it_speaks_at_once_and_costs_little() {
    local empty
    for empty in 255 0; do
        on_core --empty $empty
        log_is_whole
        lacks log ' lost |fact start'
        has log 'fact machine class=at model=FC kbc=no port92=no pci=no irq0=no '
        has log 'fact rom pit=no pics=no cache=no apic=no irq13_bit=no rtc=no dma=no '
        has log 'skip reset.triple needs=reset '
        (($(count first_code) <= 200 && $(count first_byte) <= 50000))
        (($(count instructions) <= 1200 * $(count records)))
    done
}

test_the_manual_has_each_code_that_is_written() {
    local code steps
    on_core
    same "$(count codes | tr ' ' '\n' | sort -u | xargs)" "$(count codes)"
    steps=$(grep -c '^@[0-9]* step ' log)
    same "$(count codes | grep -o '2.' | grep -vc '2 ')" "$steps"
    for code in $(count codes | tr ' ' '\n' | grep -v '^2'); do has "$ROOT/docs/rom.md" "${code}h"; done
}

test_x87_opcodes_may_take_ud() {
    on_core --x87-traps
    log_is_whole
    has log 'fact fpu kind=none '
    has log 'case nofpu.fnstcw vector=06 '
    has log 'case entry.power_on edx='
}

test_the_emulator_may_serve_int_13h() {
    on_core --serve-disk
    log_is_whole
}

# libx86emu has 32-bit operands, and drops IOPL.
test_a_386_that_drops_iopl_is_no_286() {
    on_core
    has log 'fact cpu class=386 '
    status 1 pcquirks check log --only cpu.flags_set
    has out 'do not read back as on a 386'
}

test_too_little_ram() {
    on_core --ram 0
    stops_with 'ram kib=0' 'the machine has too little RAM'
    on_core --ram 96
    stops_with 'ram kib=96' 'the machine has too little RAM: 96 KiB'
    on_core --ram 64 --ram-repeats
    stops_with 'ram kib=64' 'the machine has too little RAM: 64 KiB'
    on_core --ram 100
    log_is_whole
}

test_a_rom_that_is_half_mapped_or_damaged() {
    local place
    on_core --half-rom
    stops_with 'checksum part=rom' 'the lower half of the ROM is not there'
    for place in 9000:stage 110000:cases; do
        pcquirks image --force core.rom --set byte_port=E9
        printf XY | dd of=core.rom bs=1 seek="${place%:*}" conv=notrunc status=none
        on_core
        stops_with "checksum part=${place#*:}" "the suite's .* failed a checksum"
    done
}

test_a_fatal_record_reaches_a_uart_too() {
    pcquirks image core.rom
    on_core --half-rom
    stops_with 'checksum part=rom' 'the lower half'
    pcquirks image core.rom --port none
    on_core --half-rom
    has_size log 0
}

# In the firmware, before `begin`, while the cases are unpacked, and among the skips.
test_a_stray_trap() {
    local at
    for at in 40 3000 20000 29000 150000 1000000; do
        on_core --trap-at $at
        stops_with 'trap vector=03' 'a trap came outside any case, by vector 03h \(a breakpoint\)'
    done
}

# overwrite AT ADDRESS SIZE BYTE
overwrite() {
    on_core --overwrite-at "$1" --address "$2" --size "$3" --fill "$4" "${@:5}"
}

test_overwritten_code_or_vectors() {
    local intact
    overwrite 900000 "$(symbol journal_scan)" 1 0xCC
    stops_with 'overwritten part=stage intact=[0-9]+' "something has overwritten the suite's main code"
    # So much that the stage can no longer say so itself.
    overwrite 900000 0x2000 0x6000 0xFF
    stops_with 'overwritten part=stage intact=[0-9]+' "something has overwritten the suite's main code"
    overwrite 150000 0 1024 0
    stops_with 'overwritten part=vectors intact=[0-9]+' "something has overwritten the suite's interrupt vectors"
    pcquirks image core.rom --set byte_port=E9 --only 'cpu.*'
    on_core
    overwrite $(($(count last_byte) - 22000)) $(($(symbol bank_window) + 1600)) 1 0xCC
    stops_with 'overwritten part=cases intact=[0-9]+' "something has overwritten the suite's cases"

    # The answers since the last sum are kept, and not judged.
    intact=$(sed -n 's/.* intact=\([0-9]*\) .*/\1/p' log)
    has log "^@$((intact + 2)) case cpu.flags_set "
    has err 'are not judged \(from cpu.flags_clear to cpu.id\)'
    has out '^0 as documented, 0 deviate'
    status 2 pcquirks show --raw log
    has out ' case cpu.flags_set '
}

test_damage_after_a_reset_leaves_the_answers_before_it_judged() {
    local among_the_cases
    pcquirks image core.rom --set byte_port=E9 --only 'cpu.*'
    on_core
    among_the_cases=$(($(count last_byte) - 26000))
    on_core --reset-at $among_the_cases
    overwrite $(($(count last_byte) - 15000)) "$(symbol journal_scan)" 1 0xCC --reset-at $among_the_cases
    has log ' fatal why=overwritten part=stage '
    status 2 pcquirks check log
    has err 'are not judged \(from '
    lacks err 'from cpu.flags_clear'
}

test_the_run_goes_on_after_a_reset() {
    local at
    for at in 100000 1000000; do
        on_core --reset-at $at
        log_is_whole
        same "$(grep -c ' begin ' log)" 1
        lacks log ' lost '
    done
}

test_a_disk_says_why_it_stops_on_the_serial_port_and_the_screen() {
    make_rom MEMORY=64
    pcquirks image disk
    start_qemu -drive "$(floppy disk)" -option-rom rom
    eventually screen_shows 'this needs 128 KiB of RAM'
    has screen '@1 fatal why=ram kib=64'
    refused 'too little RAM: 64 KiB' pcquirks check serial
    stop_qemu
    make_rom "PATCH=$(symbol summary_progress)" HABIT=trap
    refused 'could not go on \(fatal why=trap vector=06\)' pcquirks run qemu --log log -- -option-rom rom
    refused 'a trap came outside any case' pcquirks check log
}

# There the other records go by way of shared RAM, and this one by the port.
test_run_sees_a_fatal_record_of_the_rom() {
    mkdir bin
    cat >bin/qemu-system-i386 <<END
#!/bin/sh
for word; do
    case \$word in */disk.img) printf XY | dd of="\$word" bs=1 seek=110000 conv=notrunc status=none ;; esac
done
exec $(command -v qemu-system-i386) "\$@"
END
    chmod +x bin/qemu-system-i386
    PATH=$PWD/bin:$PATH refused 'fatal why=checksum part=cases' pcquirks run qemu-rom
    has out '^@2 fact run '
}
