# shellcheck shell=bash
# What the owner of a real PC meets: the closing screen, README.TXT, pcquirks.html, `nearest`, and reports in plain words.

MACHINES=$ROOT/machines

# The sentences that `check` ends with.
traits_in() {
    pcquirks check "$1" --format json | jq -r '.traits[]' || [ $? = 1 ]
}

# screen_tells_the_traits LOG: the screen in `screen` has each of its traits, unbroken, and no other.
screen_tells_the_traits() {
    local sentence
    traits_in "$1" >wanted
    has wanted .
    tr -s ' \n' ' ' <screen >flowing
    awk '/^[a-z]/ { in_trait = $1 == "trait" } in_trait && sub(/^ +says /, "")' "$ROOT"/tests/*/*.rules |
        while read -r sentence; do grep -qF " $sentence " flowing && echo "$sentence"; done >shown || true
    diff <(sort wanted) <(sort -u shown)
    lacks screen '[a-z]=[a-zA-Z0-9]|[^ ]$'
}

test_the_closing_screen_has_the_traits_and_times_of_check() {
    local figure
    pcquirks image disk --skip irq13.deliver --skip 'rtc.u*' --skip 'rtc.a*' --skip 'hot.*' --skip 'reset.*.*' --set extra=on
    boot -drive "$(floppy disk)" -icount shift=7,sleep=off -rtc clock=vm
    screen_tells_the_traits serial
    has flowing 'This PC has a CPU of the P6 class or later, an FPU on the chip, and a PCI board. The CPU is by Intel.'
    has flowing 'open pcquirks.html in a browser'
    status 1 pcquirks check serial
    for figure in 'Open A20 by the 8042' 'Read the PIC, port 21h'; do
        has screen "$figure +$(sed -nE "s/^  $figure +time[^ ]* +([^ ]+ [^ ]+) .*/\1/p" out) "
    done
}

# The ROM form has the most traits, for which the sentences must share rows.
test_the_closing_screen_of_the_rom() {
    pcquirks image core.rom --skip irq13.deliver --skip 'hot.*' --set extra=on
    SCREEN_AT=$(($(symbol SHADOW_SEGMENT) * 16)) boot -bios core.rom -icount shift=8,sleep=off -rtc clock=vm
    screen_tells_the_traits serial
    (($(wc -l <wanted) > 12))
}

test_each_disk_has_a_readme_for_dos() {
    local size setting
    for size in 360k 720k 1200k 1440k; do
        mcopy -n -i "$ROOT/build/pcquirks-$size.img" ::README.TXT readme
        same "$(grep -c $'\r$' readme)" "$(wc -l <readme)"
        same "$(LC_ALL=C tr -d ' -~\r\n' <readme)" ''
        lacks readme '.{79}'
    done
    mcopy -i "$ROOT/build/pcquirks-360k.img" ::PCQUIRKS.CFG settings
    has settings '^#label='
    while read -r setting; do has readme "^$setting="; done < <(sed -n 's/^#\([a-z0-9_]*\)=.*/\1/p' settings)
    pcquirks image disk
    status 0 pcquirks image disk # our own README.TXT is no reason to keep a disk
}
