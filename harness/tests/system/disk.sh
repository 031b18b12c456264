# shellcheck shell=bash
# The disk on its own: QEMU is started directly, and nothing restarts it.

make_full_disk() {
    pcquirks image disk --skip irq13.deliver --set hot=300 "$@"
}

# These two families wait for real time, which a busy host stretches.
make_disk() {
    make_full_disk --skip 'pit.*' --skip 'rtc.*' "$@"
}

# A complete log, with nothing lost and the resets in it.
is_whole() {
    status 0 pcquirks show --raw "$1"
    has out 'case reset.triple back=reboot'
    lacks out ' lost '
    same "$(answers out | grep -cvE '^[a-z]+ (pit|rtc)\.')" $(($(pcquirks cases | grep -cvE '^(pit|rtc)\.') - 1))
}

cmos_byte() {
    : >monitor.out
    monitor "o /b 0x70 $1" 'i /b 0x71'
    eventually grep -aqs 'portb.* = 0x..' monitor.out
    grep -ao 'portb.* = 0x..' monitor.out | sed 's/.*= //'
}

test_a_writable_floppy_holds_what_the_serial_port_said() {
    make_full_disk
    cp disk blank
    boot -drive "$(floppy disk)"
    is_whole serial
    pcquirks show --raw disk | cmp - serial
    same "$(answers serial | wc -l)" $(($(pcquirks cases | wc -l) - 1))
    has serial 'skip smm.a20 needs=extra set=extra=on'
    has screen 'The keyboard controller reboots the machine.'
    fsck.fat -n disk

    # Only the log file's own bytes have changed, and it is plain text.
    mcopy -i disk ::PCQUIRKS.LOG after
    mcopy -i blank ::PCQUIRKS.LOG before
    same "$(cmp -l blank disk | wc -l || true)" "$(cmp -l before after | wc -l || true)"
    same "$(tr -d ' -~\r\n' <after | wc -c)" 0
    is_whole after
    refused 'holds a log' pcquirks image disk
    status 0 pcquirks image disk --force
}

test_a_write_protected_floppy_finishes_and_restores_cmos() {
    local byte idle
    make_disk
    for idle in 0x00 0xff; do
        start_qemu -drive "$(floppy disk readonly=on)" -S
        for byte in 1 3 5; do monitor "o /b 0x70 $byte" "o /b 0x71 $idle"; done
        monitor cont
        eventually screen_shows Finished
        has screen 'write-protected'
        has screen 'an FPU on the chip'
        is_whole serial
        same "$(grep -c ' begin ' serial)" 1
        for byte in 1 3 5; do same "$(cmos_byte $byte)" $idle; done
        same "$(cmos_byte 15)" 0x00
        stop_qemu
    done
}

test_a_post_that_clears_the_checkpoint_causes_no_loop() {
    make_disk --only reset.kbc
    make_rom CLEAR_ALARM
    boot -drive "$(floppy disk readonly=on)" -option-rom rom
    has serial 'try reset.kbc'
    has serial 'skip reset.kbc needs=journal'
}

# SeaBIOS clears the RAM that has the records, so the guest asks those cases again. It cannot tell who ended a reset again.
test_the_last_screen_is_whole_without_a_disk_to_read_back() {
    make_disk
    boot -drive "$(floppy disk readonly=on)"
    has screen '^ FPU error to IRQ13.* [0-9.]+ .s '
    head -n 15 screen | grep '[a-z]' >protected
    boot -drive "$(floppy disk)"
    has screen '^ Port 92h reboots the machine'
    head -n 15 screen | grep '[a-z]' | grep -v ' reboots the machine' | diff - protected
    has protected '^ The CPU never freezes'
}

# The keyboard controller's trigger hangs the board, and the clock moves on by more than a minute.
test_a_long_absence_is_told_from_a_reboot() {
    local protection
    make_rom "PATCH=$(symbol trigger_kbc)" HABIT=freeze
    for protection in off on; do
        rm -f disk
        make_disk --only reset.kbc --only reset.triple
        start_qemu -drive "$(floppy disk readonly=$protection)" -option-rom rom -rtc base=2026-01-01T03:58:00
        eventually screen_shows 'Case 1 of 2'
        monitor 'o /b 0x70 4' 'o /b 0x71 4' 'o /b 0x70 2' 'o /b 0x71 0' system_reset
        eventually screen_shows Finished
        has serial 'case reset.kbc back=reboot fpu=lost by=unknown away=long'
        has serial 'case reset.triple back=reboot fpu=lost by=itself'
        stop_qemu
    done
}

test_an_alarm_time_is_never_taken_for_a_checkpoint() {
    make_disk --only fpu.detect --only reset.kbc
    start_qemu -drive "$(floppy disk readonly=on)" -S
    monitor 'o /b 0x70 5' 'o /b 0x71 0x23' 'o /b 0x70 3' 'o /b 0x71 0x59' 'o /b 0x70 1' 'o /b 0x71 0x59' cont
    eventually screen_shows Finished
    status 0 pcquirks show serial
    has serial 'skip reset.kbc needs=journal'
    same "$(cmos_byte 5)" 0x23
}

test_with_nowhere_to_keep_its_checkpoint_it_skips_the_resets() {
    make_disk
    start_qemu -drive "$(floppy disk readonly=on)" -S
    monitor 'o /b 0x70 3' 'o /b 0x71 0x45' cont
    eventually screen_shows Finished
    status 0 pcquirks show serial
    has serial 'log=protected resumable=no'
    has serial 'skip reset.kbc needs=journal'
    same "$(cmos_byte 3)" 0x45
}

test_a_hard_disk_on_a_board_with_no_8042() {
    make_disk
    boot -M q35,i8042=off -drive file=disk,format=raw
    is_whole disk
    has out 'fact disk drive=80 log=on'
    has out 'skip reset.kbc needs=kbc'
}

test_a_usb_stick_of_any_geometry() {
    local size
    for size in 1440k 64M 3G; do
        rm -f disk
        make_disk --only fpu.detect --only reset.triple
        truncate -s $size disk
        boot -usb -drive file=disk,format=raw,if=none,id=stick -device usb-storage,drive=stick
        status 0 pcquirks show disk
        has out 'reset.triple +back=reboot'
    done
    rm disk
    make_disk --only fpu.detect
    truncate -s 64M disk
    boot -drive file=disk,format=raw,if=none,id=d -device ide-hd,drive=d,cyls=900,heads=5,secs=17
    status 0 pcquirks show disk
}

test_the_cd_is_a_write_protected_disk() {
    start_qemu -drive "file=$ROOT/build/pcquirks.iso,format=raw,media=cdrom,readonly=on"
    eventually grep -aqs 'case a20.boot' serial
    has serial 'log=protected resumable=yes'
    stop_qemu

    # The same, to the end, with a selection that QEMU 7.2 survives.
    make_disk
    xorriso -as mkisofs -quiet -b disk -o cd.iso disk
    boot -cdrom cd.iso
    is_whole serial
}

test_a_run_that_is_cut_at_each_reset_goes_on_from_the_disk() {
    local boots=0
    make_disk
    until pcquirks show disk >/dev/null 2>&1; do
        ((++boots < 30))
        start_qemu -drive "$(floppy disk)" -no-reboot
        eventually stopped_or_ended
        stop_qemu
    done
    ((boots > 5))
    is_whole disk
    same "$(grep -c ' begin ' out)" 1
}

stopped_or_ended() {
    [ -z "$(jobs -rp)" ] || grep -aqs ' end ' serial
}

# The machine hangs in tag.mmx, which is the only one of these cases with such a step.
start_until_hung() {
    make_disk --only 'tag.*' --only fpu.detect --only reset.triple
    make_rom "PATCH=$(symbol step_note_masked)" HABIT=freeze
    start_qemu -drive "$(floppy disk)" -option-rom rom
    eventually screen_shows ': tag.mmx'
}

test_the_reset_button_costs_one_case() {
    start_until_hung
    monitor system_reset
    eventually grep -aqs ' end ' serial
    status 0 pcquirks show --raw serial
    same "$(answers out | grep ^lost)" 'lost tag.mmx how=reboot'
    pcquirks show --raw disk | cmp - out
}

test_a_power_cut_in_mid_write_costs_no_case() {
    local at
    start_until_hung
    stop_qemu
    at=$(grep -abo '@[0-9]* fact disk' disk | tail -n 1 | cut -d : -f 1)
    printf '\xff\x00torn' | dd of=disk bs=1 seek=$((at + 9)) conv=notrunc status=none
    boot -drive "$(floppy disk)"
    status 0 pcquirks show --raw disk
    lacks out ' lost '
    lacks err 'runs'
}

test_a_power_cut_that_leaves_no_trace_blames_no_case() {
    start_until_hung
    stop_qemu
    boot -drive "$(floppy disk)"
    status 0 pcquirks show --raw disk
    lacks out ' lost '
}

# Its bad sector is the first of the log file's, or so many after it.
boot_with_bad_sector() {
    local start
    start=$(($(grep -abo '1: size=' disk | head -n 1 | cut -d : -f 1) / 512))
    make_rom "BAD_SECTOR=$((start + $1))" "${@:2}"
    boot -drive "$(floppy disk)" -option-rom rom
}

test_a_bad_sector_costs_no_other_record_and_no_reset() {
    local sector
    for sector in 0 9; do
        rm -f disk
        make_disk --only 'tag.*' --only 'env.*' --only reset.kbc --only reset.triple
        boot_with_bad_sector $sector BAD_FOR_WRITES
        has serial 'case reset.triple back=reboot'
        status 0 pcquirks show --raw serial
        has err 'the disk has bad sectors'
        pcquirks show --raw disk | cmp - out
        boot_with_bad_sector $sector
        has serial 'case reset.triple back=reboot'
        status 0 pcquirks show disk:2
    done
}

test_a_disk_in_ram_ends_its_run() {
    local memdisk=/usr/lib/syslinux/memdisk
    [ -e $memdisk ] || skip "there is no $memdisk"
    make_disk --only fpu.detect --only reset.kbc --only reset.triple
    boot -kernel $memdisk -initrd disk
    has screen 'forgets at a reboot'
    status 0 pcquirks show --raw serial
    has out 'log=ram resumable=yes'
    has out 'case reset.triple back=reboot'
    same "$(grep -c ' begin ' serial)" 1
}

test_another_disk_in_the_drive_is_not_written_to() {
    pcquirks image other
    cp other untouched
    make_disk --only 'a20.move.*' --only reset.triple
    make_rom "PATCH=$(symbol summary_progress)" HABIT=pause
    start_qemu -drive "$(floppy disk)" -option-rom rom
    eventually grep -aqs 'try a20.move.closed' serial
    monitor 'change floppy0 other raw' 'o /b 0x83 1'
    eventually screen_shows Finished
    has screen 'cannot be written'
    has serial 'skip reset.triple needs=journal'
    cmp other untouched
}

test_runs_add_up_until_the_disk_is_full() {
    local runs=0
    make_disk --size 720k --skip 'reset.*' --skip 'init.*'
    until [ -e screen ] && grep -q 'disk is full' screen; do
        ((++runs < 10))
        echo "run $runs" | mcopy -i disk - "::Notes of run $runs.txt"
        cp disk before
        boot -drive "$(floppy disk)" -cpu "$([ $runs = 2 ] && echo 486 || echo qemu32)"
    done
    cmp disk before
    has serial 'log=full'
    fsck.fat -n disk
    same "$(mtype -i disk '::Notes of run 1.txt')" 'run 1'
    status 0 pcquirks show disk:2
    has out 'class=486'
    status 0 pcquirks show disk
    has err "holds $((runs - 1)) runs"
    status 1 pcquirks diff disk:all
}

test_an_unfinished_run_is_not_continued_on_another_machine() {
    start_until_hung
    stop_qemu
    boot -drive "$(floppy disk)" -cpu 486
    refused 'cut short' pcquirks show disk:1
    status 0 pcquirks show disk:2
    lacks out Lost
}

test_a_log_file_that_was_replaced_is_left_alone() {
    make_disk --only fpu.detect
    head -c 100000 /dev/zero | mcopy -o -i disk - ::PCQUIRKS.LOG
    cp disk before
    boot -drive "$(floppy disk)"
    has serial 'log=missing'
    cmp disk before
}

test_every_size_is_exact_sound_and_boots() {
    local size
    for size in 360 720 1200 1440; do
        has_size "$ROOT/build/pcquirks-${size}k.img" $((size * 1024))
        fsck.fat -n "$ROOT/build/pcquirks-${size}k.img"
        mtype -i "$ROOT/build/pcquirks-${size}k.img" ::PCQUIRKS.SYS | cksum >>payloads
        rm -f disk
        make_disk --size ${size}k --only v86.control
        boot -drive "$(floppy disk)"
        status 0 pcquirks show disk
    done
    same "$(sort -u payloads | wc -l)" 1
}

test_settings_as_editors_save_them() {
    local encoding
    printf 'Label = My PC\r\n\tONLY=FPU.detect,  a20.b??t\r\nbaud=9601\r\n; remark\r\nport = COM2 \r\n' >text
    for encoding in UTF-8 UTF-16LE UTF-16BE dos; do
        rm -f disk
        make_disk
        if [ $encoding = dos ]; then
            { cat text; printf '\032junk'; } >settings
        else
            printf '\xef\xbb\xbf' | cat - text | iconv -f UTF-8 -t $encoding >settings
        fi
        mcopy -o -i disk settings ::PCQUIRKS.CFG
        SERIAL=null boot -drive "$(floppy disk)" -serial file:serial
        has serial 'label=My%20PC '
        has screen 'bad_line=3 text=baud=9601'
        same "$(grep -c 'fact setting' serial)" 1
        same "$(answers serial | cut -d ' ' -f 2 | xargs)" 'fpu.detect a20.boot'
    done
}

test_no_uart_and_a_uart_that_never_sends() {
    make_disk --only 'tag.*'
    SERIAL=none boot -drive "$(floppy disk)"
    has screen 'No serial port'
    status 0 pcquirks show disk

    # A full pipe that nobody reads keeps the transmitter busy for ever.
    mkfifo stuck
    exec 3<>stuck
    dd if=/dev/zero of=stuck bs=1 oflag=nonblock status=none 2>/dev/null || true
    SERIAL=pipe:stuck boot -drive "$(floppy disk)"
    has screen 'No serial port'
}

test_a_damaged_payload_is_not_run() {
    local start size place
    make_disk
    start=$(($(od -An -tu2 -j $((0x1AA)) -N 2 disk) * 512))
    size=$(($(od -An -tu2 -j $((0x1AC)) -N 2 disk) * 512))
    for place in "5000:pcquirks: bad checksum" "$((size + 5000)):386 part .* damaged"; do
        cp disk damaged
        printf 'XY' | dd of=damaged bs=1 seek=$((start + ${place%%:*})) conv=notrunc status=none
        start_qemu -drive "$(floppy damaged)"
        eventually screen_shows "${place#*:}"
        stop_qemu
        lacks serial ' (begin|case) '
    done
    refused '32-bit code failed a checksum' pcquirks check serial
}
