# shellcheck shell=bash
# Real boots under each emulator: against its baseline, and against what was known beforehand.

# shellcheck source=scripts/baselines.sh
. "$ROOT/scripts/baselines.sh"

# same_answers FILE FILE. On a busy host a timer case may give up, and that is no other answer.
same_answers() {
    cat "$1" "$2" | sed -n 's/^skip \(pit\.[^ ]*\) needs=clock$/ \1 /p' >hurried
    # MAME's 8086 ends a repeated instruction wherever its own time slice does, which any change to the guest moves.
    if grep -qs 'fact cpu class=8086' log; then echo ' irq.step.rep ' >>hurried; fi
    diff <(grep -vFf hurried "$1") <(grep -vFf hurried "$2")
}

# Leaves the run in `log`, and its results in `results`. Another version of the emulator has no
# baseline, and may rightly answer otherwise.
run_against_baseline() {
    local name
    name=$(baseline_name "$1")
    status 0 pcquirks run --log log "$@"
    answers log >results
    same "$(wc -l <results)" "$(pcquirks cases | wc -l)"
    same "$(grep -c ' begin ' log)" 1
    lacks log '^.{200}'
    [ -e "$ROOT/machines/$name.log" ] || skip "the run was complete, but there is no baseline $name"
    answers "$ROOT/machines/$name.log" >baseline
    same_answers baseline results
}

test_qemu() {
    local name
    run_against_baseline qemu
    for name in fld1 fldcw emms movq; do has results "^case pending.ne1.$name vector=none"; done
    for name in kbc port92 cf9_soft cf9_hard triple; do has results "^case reset.$name back=reboot"; done
    has results '^case route.ne1.denormal vector=none'
    has results '^case a20.gate.k1p0 p92_last=wrap kbc_last=flat'
    same "$(grep ^lost results)" 'lost irq13.deliver how=crash'
    (($(wc -c <log) <= 90 * $(wc -l <results)))
    has results '^case fault.dd_3.cpl3 absent=0E.06 .* fpu=fsw '
    has results '^case fault.0f60.cpl3 .* fits=0E.04'
    status 1 pcquirks check log --all
    for name in pending.ne1.fld1 masked.denormal a20.gate.k1p0; do has out "^  $name\$"; done
    has out '^  route.ne1.denormal  *It rests on unmasked.denormal'
    has out '^A20 is one latch, not an OR\.$'
}

test_qemu_smp() {
    run_against_baseline qemu-smp
    has results '^case init.second.registers started=yes edx=signature'
    has results '^case init.second.fpu started=yes fcw=0B7F'
}

test_qemu_q35() {
    run_against_baseline qemu-q35
    has log 'fact chipset host=8086:29C0 south=8086:2918'
}

test_qemu_as_an_isa_486() {
    status 0 pcquirks run qemu --skip 'reset.*.*' -- -M isapc -cpu 486
    has out 'fact cpu class=486'
    has out 'skip reset.cf9_soft needs=pci'
    has out 'skip pending.ne1.emms needs=mmx'
}

test_bochs() {
    local name
    run_against_baseline bochs
    [ "$(grep -c ^case results)" -ge 300 ]
    for name in fld1 fldcw emms movq; do has results "^case pending.ne1.$name vector=10"; done
    for name in kbc port92 cf9_soft; do has results "^case reset.$name back=resume fpu=kept"; done
    for name in cf9_hard triple; do has results "^case reset.$name back=resume fpu=lost"; done
    has results '^case a20.gate.k0p1 p92_last=flat kbc_last=wrap'
    has results '^case irq13.deliver vector=75'
}

# A reset no longer passes through a BIOS, so those answers may differ. Nor has a POST set the keyboard controller's system flag.
rom_answers_as_the_disk() {
    run_against_baseline "$1-rom"
    has log 'fact rom pit=yes pics=yes cache=yes apic=yes irq13_bit=yes'
    has results '^skip fpu.int11 needs=bios'
    has results '^case entry.control .* nonzero=gpr,seg,cr2,cr3,cr4,dr$'
    answers "$ROOT/machines/$(baseline_name "$1").log" >of_disk
    grep -vxFf of_disk results | grep -vE '^(case|skip) (entry|reset|init|time.reset)\.|^case kbc.status.system |needs=(bios|smram|source)$' >changed || true
    lacks changed .
}

test_qemu_rom() {
    rom_answers_as_the_disk qemu
    has results '^case entry.power_on edx=00000663 cr0=60000010 fcw=037F fsw=0000 ftw=FFFF '
}

test_qemus_shortcuts_change_no_answer() {
    local setup
    for setup in qemu qemu-rom; do
        status 0 pcquirks run $setup --keep $setup.short --log short
        has $setup.short/start.sh 'icount|tb-size'
        status 0 pcquirks run $setup --keep $setup.plain --log plain -- -accel tcg
        lacks $setup.plain/start.sh 'icount|tb-size'
        answers short >of_short
        answers plain >of_plain
        same_answers of_short of_plain
    done
    [ ! -p qemu-rom.short/serial ]
}

test_a_log_through_shared_ram_is_the_same_log() {
    status 0 pcquirks run qemu-rom --skip irq13.deliver --log through_ram
    status 0 pcquirks run qemu-rom --skip irq13.deliver --keep kept --log through_port
    lacks kept/start.sh memory-backend
    # The figures of a measurement may differ.
    diff <(grep -v ' measure ' through_ram) <(grep -v ' measure ' through_port)
}

test_the_count_of_hot_rounds_is_a_setting_and_a_clock_bounds_it() {
    local rounds block
    local -A visits
    # The block is the step with the NOPs. The rest of QEMU's trace varies from run to run.
    block=$(pcquirks explain hot.d9e0 | awk '/ 90 90 90 / && !seen++ { print $1 }')
    for rounds in 0 300 600 65535; do
        status 0 pcquirks run qemu-rom --only hot.d9e0 --set hot=$rounds -- -icount shift=8,sleep=off -d exec,nochain -D trace
        has out 'case hot.d9e0 again=same '
        visits[$rounds]=$(grep -ci "/0*$block/" trace)
    done
    ((visits[300] - visits[0] >= 300 && visits[600] - visits[0] >= 600))
    # At 256 ns an instruction, 0.1 s is a sixth of these rounds.
    ((visits[65535] - visits[0] < 60 * 300))
}

test_a_shortcut_gives_way() {
    printf '[heir]\nlike = qemu\n[refused]\nlike = qemu\nshortcut = -no-such-option\n' >setups.ini
    status 0 pcquirks run heir --setups setups.ini --only fpu.detect --keep heir
    status 0 pcquirks run qemu --emulator qemu-system-i386 --only fpu.detect --keep named
    cat heir/start.sh named/start.sh >commands
    lacks commands tb-size
    status 0 pcquirks run refused --setups setups.ini --only fpu.detect
    has out 'case fpu.detect'
}

test_bochs_rom() {
    rom_answers_as_the_disk bochs
    has results '^case entry.power_on .* cr0=60000010 fcw=0040 fsw=0000 ftw=5555 '
    status 1 pcquirks check log
    has out 'At the first instruction, port 92h has given INIT'
}

test_the_rom_needs_no_harness_and_no_uart() {
    start_qemu -bios "$ROOT/build/pcquirks.rom"
    eventually grep -aqs 'case entry.init ' serial
    stop_qemu
    pcquirks image core.rom --only entry.triple --set byte_port=3e0
    pcquirks image core.rom --only entry.triple --set byte_port=4E9
    refused 'one to four hexadecimal digits' pcquirks image core.rom --set byte_port=0xE9
    SERIAL=none start_qemu -M isapc -cpu 486 -bios core.rom -chardev file,id=log,path=log \
        -device isa-debugcon,iobase=0x4e9,chardev=log
    eventually grep -aqs ' end ' log
    has log 'case entry.triple edx=0000048'
}

# Runs some of the ROM form in MAME's machine $1, as its BIOS $2 and with the options $3. Leaves the results in `results`.
rom_in_mame() {
    cat >setups.ini <<SETUP
[old]
like = at
size = rom
settings = journal=off
command = sh -c 'cp "\$0" "\$1" && shift && exec mame "\$@"' {image} {dir}/roms/$1/$2 $1 -isa1 '' $3 \\
    -noreadconfig -rompath {dir}/roms -cfg_directory {dir} -nvram_directory {dir} -homepath {dir} \\
    -noplugins -video none -sound none -nothrottle -skip_gameinfo -seconds_to_run 60 -bitb {serial}
rom.roms/$1/yan25d05.bin = 2048
rom.roms/$1/keyboard_1.5.bin = 2048
rom.roms/$1/natural.bin = 4096
rom.roms/$1/4584751.m1 = 1024
SETUP
    status 0 pcquirks run old --setups setups.ini --only 'entry.*' --only fpu.detect --log log
    answers log >results
    has results '^case fpu.detect present=no'
}

test_the_rom_on_a_v20() {
    rom_in_mame sergeysxt bios-0.9-128k-1.0.bin "-bios v0.9 -isa5 '' -isa4:com:serport0 null_modem"
    has results '^skip entry.power_on needs=286'
}

test_the_rom_on_a_286() {
    rom_in_mame n8810m30 at286bios_53889.00.0.17jr.bin '-isa3:comat:serport0 null_modem'
    has results '^case entry.control edx=5A3C .* gdt=07FF idt=07FF nonzero=seg$'
    has results '^case entry.triple .* cr0=FFF0 flags=0002 .* idt=03FF nonzero=none$'
}

test_the_rom_on_a_386() {
    rom_in_mame at386sx dell386.bin '-bios dell386sx -isa3:comat:serport0 null_modem'
    has results '^case entry.control .* nonzero=gpr,seg,cr2,cr3,dr$'
    has results '^case entry.kbc edx=000003.* nonzero=none$'
}

# MAME stops after that much of the machine's own time, and the harness would say that it restarted it.
# A case may cost an XT 113 ms, which is 120 s for the 1,063 of release d44984e.
XT_TIME=(-seconds_to_run $(($(pcquirks cases | wc -l) * 113 / 1000)))

test_xt() {
    run_against_baseline xt -- -ramsize 128K "${XT_TIME[@]}"
    lacks err .
    has log 'fact disk drive=00 log=on'
    has log 'fact bios .*kind=standin'
    has results '^case fpu.detect present=no fcw=5A5A'
    has results '^case a20.boot mem=wrap'
}

test_xt_8087() {
    run_against_baseline xt-8087 -- "${XT_TIME[@]}"
    lacks err .
    has results '^case fpu.detect present=yes'
    has results '^case irq13.deliver vector=02'
}

test_at() {
    run_against_baseline at
    has log 'fact cpu class=286'
    has results '^case fpu.detect present=no'
    has results '^case pm.enter.pm16 pe=1'
    has results '^case reset.triple back=resume'
}

test_386() {
    run_against_baseline 386
    has log 'fact cpu class=386'
    has results '^case fpu.detect present=no'
    has results '^case v86.exit.gate16 vector=32'
}

test_a_286_keeps_its_journal_through_resets() {
    status 0 pcquirks run at --set journal=on --only 'pm.*' --only 'reset.kbc'
    has out 'log=on resumable=yes'
    has out 'case reset.kbc back=resume'
}

# alone_as_in SETUP FILE: each answer in the file comes again when that case is the only one.
alone_as_in() {
    cut -d ' ' -f 2 "$2" | xargs -n 1 "$ROOT/build/pcquirks" run "$1" --only | answers >alone
    same_answers "$2" alone
}

# Neighbours have nearly the same steps, so every fifth case stands for the rest, and every 25th of those
# that are generated for each encoding. The ROM form starts sooner,
# so the disk is asked only what the ROM skips or answers otherwise.
each_case_alone() {
    "$ROOT/build/pcquirks" run "$1" | answers |
        awk '$1 != "skip" && NR % ($2 ~ /^(seq|hot|fault)\.(order\.|round\.)?(d|0f)/ ? 25 : 5) == 0' >sample
    "$ROOT/build/pcquirks" run "$1-rom" | answers >of_rom
    [ "$(wc -l <sample)" -ge 190 ]
    grep -xFf of_rom sample >for_rom
    grep -vxFf of_rom sample >for_disk
    alone_as_in "$1-rom" for_rom
    alone_as_in "$1" for_disk
}

test_each_case_answers_alone_as_in_the_full_run_on_bochs() {
    each_case_alone bochs
}

test_each_case_answers_alone_as_in_the_full_run_on_qemu() {
    each_case_alone qemu
}

# Hosts differ, so the processor is held to the documents and not to a log.
test_host() {
    case $(uname -sm) in
    Linux\ x86_64 | Linux\ i?86) ;;
    *)
        refused 'needs Linux on an x86' pcquirks run host
        return
        ;;
    esac
    status 0 pcquirks run host --log log
    has log 'fact run mode=user'
    has log 'case route.ne1.denormal vector=10'
    has log 'case pending.ne1.fld1 vector=10'
    has log 'case tag.unnormal ftw=BFFF'
    has log 'skip a20.boot needs=ring0'
    status 0 pcquirks check log
    has log 'case fault.dd_3.cpl3 absent=0E.06 .* restart=same'
    has log 'case hot.control again=mem'
    has out '^1[0-9][0-9][0-9] as documented, 0 deviate'
    status 0 pcquirks run host --only fpu.detect --set emulated=no --set 'emulated = YES' --set label=mine
    has out 'label=mine '
    has out ' emulated=yes '
    status 0 pcquirks run host --set 'only=TAG.z*, fpu.detect' --set 'skip=*.pm*' --skip '*.v86'
    same "$(answers out | cut -d ' ' -f 2 | xargs)" 'fpu.detect tag.zero'
}

# The 32-bit probe, which a kernel may refuse, under QEMU's user mode. That delivers no traps.
test_host_probe_in_32_bits() {
    status 0 pcquirks run host --emulator qemu-i386
    has out 'fact run mode=user bits=32 emulated=yes'
    has out 'case env.prot32.pm32 size=001C fcw=035F fsw=B8A0 ftw=3FFF ip=0000 cs=same'
    has out 'case overrun.control.pm32 vector=none size=0004'
}
