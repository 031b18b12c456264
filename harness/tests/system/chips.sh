# shellcheck shell=bash
# The families that borrow the board's chips must hand them back: after their cases, and after a reboot in mid-case.

# shellcheck source=scripts/baselines.sh
. "$ROOT/scripts/baselines.sh"

FAMILIES=(--only 'pit.*' --only 'pic.*' --only 'rtc.*' --only 'kbc.*' --only 'dma.*' --only 'irq.*')
BIOS_TICKS=0x46c
KEY_BUFFER_TAIL=0x41c

# The word at that address.
peek() {
    rm -f word
    monitor "pmemsave $1 2 \"word\""
    eventually has_size word 2
    od -An -tu2 word
}

has_changed() {
    [ "$(peek "$1")" != "$2" ]
}

cmos_is_listed() {
    [ "$(grep -ac 'portb\[0x0071\]' monitor.out)" = 128 ]
}

# Leaves each of the clock's bytes in `cmos`, as its index and its value.
read_cmos() {
    local index
    monitor stop
    for index in $(seq 0 127); do monitor "o /b 0x70 $index" 'i /b 0x71'; done
    monitor cont
    eventually cmos_is_listed
    grep -a 'portb\[0x0071\]' monitor.out | tr -d '\r' | awk '{ print NR - 1, $NF }' >cmos
}

# All but the time, the date and the flags. Bit 7 of register A is UIP.
set_up_in_cmos() {
    awk '$1 == 10 { sub(/0xa/, "0x2") } $1 !~ /^(0|2|4|6|7|8|9|12)$/' cmos
}

# How far the clock is behind the host's, in seconds.
clock_lag() {
    local time
    time=$(awk '$1 ~ /^[024]$/ { time = substr($2, 3) (time ? ":" : "") time } END { print time }' cmos)
    echo $((($1 - $(date -ud "1970-01-01 $time" +%s) + 60) % 86400 - 60))
}

note_the_set_up() {
    pcquirks image --force disk --only a20.boot
    start_qemu -drive "$(floppy disk)"
    eventually screen_shows Finished
    read_cmos
    set_up_in_cmos >untouched
    stop_qemu
}

the_machine_is_well() {
    local before tail
    eventually screen_shows Finished
    eventually has_changed $BIOS_TICKS "$(peek $BIOS_TICKS)"
    tail=$(peek $KEY_BUFFER_TAIL)
    monitor 'sendkey a'
    eventually has_changed $KEY_BUFFER_TAIL "$tail"
    before=$(date +%s)
    read_cmos
    set_up_in_cmos | diff untouched -
    (($(clock_lag "$before") <= 2 && $(clock_lag "$(date +%s)") >= -1))
    stop_qemu
}

test_afterwards_the_timer_the_keyboard_the_clock_and_the_set_up_are_as_before() {
    note_the_set_up
    pcquirks image --force disk "${FAMILIES[@]}" --set extra=on
    start_qemu -drive "$(floppy disk)"
    the_machine_is_well
    lacks serial ' lost |needs=extra'
}

# Each case is paired with a step of it that runs while its chip is changed. That step resets the machine.
test_so_they_are_after_a_reboot_in_mid_case() {
    local pair id
    note_the_set_up
    for pair in {rtc.alarm.enabled,kbc.irq1.stays,pic.init.mask,pit.irq0.control_word}:step_note_port rtc.periodic.other_enable:step_await_port; do
        id=${pair%:*}
        make_rom "PATCH=$(symbol "${pair#*:}")" HABIT=reset
        pcquirks image --force disk --only "$id"
        start_qemu -drive "$(floppy disk)" -option-rom rom
        the_machine_is_well
        has serial " lost $id how=reboot"
    done
}

# MAME hides a masked level from the guest's read of the ISR, so its own copy is read, once for each frame.
test_no_interrupt_stays_in_service_after_a_poll() {
    cat >watch.lua <<END
local isr = emu.item(manager.machine.devices[":mb:pic8259"].items["0/m_isr"])
local samples = io.open("$PWD/samples", "w")
emu.register_periodic(function() samples:write(isr:read(0), "\\n"):flush() end)
END
    pcquirks run xt --only pic.poll.irq4 --log log -- -autoboot_script "$PWD/watch.lua"
    has log ' case pic.poll.irq4 poll=80 then=84'
    same "$(($(tail -n 1 samples) & ~1))" 0 # but for the timer's tick
}

test_an_xt_is_judged_on_many_cases() {
    pcquirks check "$(baseline_name xt)" "${FAMILIES[@]}" --format json >report || true
    [ "$(jq '[.cases[] | select(.verdict == "documented" or .verdict == "deviates")] | length' report)" -ge 80 ]
}
