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

# give_page FILE...: leaves what the page shows for each in `shown`, a line for each thing.
give_page() {
    local file
    {
        cat "$ROOT/build/pcquirks.html"
        echo '<script>const files = ['
        for file; do printf '["%s", "%s"],\n' "${file##*/}" "$(base64 -w 0 "$file")"; done
        echo '];'
        cat "$ROOT/harness/tests/system/page_driver.js"
        echo '</script>'
    } >page.html
    browse "file://$PWD/page.html" | sed -n 's/^=//p' | perl -pe 's/%(..)/chr hex $1/ge' >shown
}

test_the_page_agrees_with_check_on_every_recorded_log() {
    local log name
    give_page "$MACHINES"/*.log
    for log in "$MACHINES"/*.log; do
        name=${log##*/}
        "$ROOT/build/pcquirks" check "$log" --format json >report || [ $? = 1 ]
        jq -r --arg name "$name" '(.traits[] | "\($name) trait \(.)"), (.cases[] | "\($name) case \(.id) \(.verdict)")' report
    done >wanted
    (($(wc -l <wanted) > 100000))
    grep -E '^[^ ]+ (trait|case|problem) ' shown | diff wanted -

    for name in 86box-dtk486.log 86box-xt.log dosbox-0.74.log; do
        status 1 pcquirks check "$MACHINES/$name"
        has out "^$(sed -n "s/^$name counts //p" shown) --all"
        status 0 pcquirks nearest "$MACHINES/$name"
        diff <(sed -nE 's/^[0-9]\. ([^ ]+)  ([0-9]+ of the [0-9]+) .*/\1 \2/p' out) <(sed -n "s/^$name near //p" shown)
    done
    status 1 pcquirks check 86box-dtk486
    has shown "^86box-dtk486.log time Read port 61h: $(sed -nE 's/^  Read port 61h +[^ ]+ +([^ ]+) us .*/\1/p' out) µs"
}

test_the_page_reads_files_as_people_save_them_and_says_why_not() {
    local label='<img src=x onerror=a()>' counts name
    lacks "$ROOT/build/pcquirks.html" '(src|href)="|fetch\(|XMLHttpRequest'
    pcquirks image disk --only 'tag.*' --label "$label"
    cp disk blank
    boot -drive "$(floppy disk)"
    iconv -t UTF-16 serial >utf16
    fold -w 30 serial | sed 's/^/\x1b[1m/; s/$/\x1b[0m/' >terminal
    cat "$MACHINES/86box-xt.log" serial >two
    head -n 30 serial >short
    gzip -c serial >packed
    : >empty
    echo 'Dear all' >letter
    tr ' -~' '\240-\376' <serial >noise
    give_page disk serial utf16 terminal two short blank packed empty letter noise

    status 0 pcquirks check disk
    counts=$(grep -o '^[0-9]* as documented.* lost\.' out)
    for name in disk serial utf16 terminal two; do
        grep -qxF "$name counts $counts" shown
        grep -qxF "$name label $label" shown
        lacks shown "^$name (problem|images [^0])"
    done
    has shown '^short problem The run is cut short after record 30'
    has shown '^blank problem blank holds no run yet'
    has shown '^packed problem packed is compressed'
    has shown '^empty problem empty is empty'
    has shown '^letter problem letter holds no record'
    has shown '^noise problem .* baud rate'
    lacks shown '^(blank|packed|empty|letter|noise) counts'
}

# as_real MACHINE: made-up test data in `mine`, which is that log with another label, and claims to be from real hardware.
as_real() {
    sed 's/emulated=yes/emulated=no/; s/label=[^ ]*/label=attic/; s/text=86Box[^ ]*/text=made%20up/' "$MACHINES/$1.log" | reframe >mine
}

test_nearest_counts_what_both_answered() {
    local answered
    as_real 86box-award495
    answered=$(grep -c '^@[0-9]* case ' mine)
    sed -i 's/case a20.boot mem=[a-z]*/case a20.boot mem=odd/' mine
    reframe <mine >changed
    status 0 pcquirks nearest changed
    has out "^1. 86box-award495  $((answered - 1)) of the $answered cases that both answered are alike \\(emulated, OPTi 495SLC\\)"
    has out '^   a20.boot: mem is odd here and [a-z]+ there'
    same "$(grep -c '^[0-9]*\. ' out)" 5

    # A machine that agrees in the few cases that it answers is not near for that.
    status 0 pcquirks nearest 86box-pentium --all
    same "$(grep -c '^[0-9]*\. ' out)" "$(find "$MACHINES" -name '*.log' | wc -l)"
    head -n 12 <(grep '^[0-9]*\. ' out) >first
    lacks first '(xt|tandy|m24|mame-at)'
    has out '^   Only there: '
    head -n 3 mine >short
    refused 'has answered no case' pcquirks nearest short
}

test_a_report_speaks_to_an_owner() {
    as_real 86box-dtk486
    status 1 pcquirks check mine
    same "$(sed -n 2p out) --all lists them." "$(tail -n 1 out)"
    same "$(sed -n 4p out)" "$(traits_in mine | head -n 1)"
    has out 'is news that we want to hear'
    lacks out '[Tt]o fix|is fixed|be fixed|pcquirks repro'
    status 1 pcquirks check mine --format html
    has out 'Where this PC differs from the documents'
    sed '/<details>/,$d' out >top
    has top ' as documented, .* lost\.'
    has top "$(traits_in mine | head -n 1)"
    status 1 pcquirks check 86box-dtk486
    has out '^To fix first'
}

test_the_atlas_knows_chipsets_and_the_users_machine() {
    as_real 86box-dtk486
    status 1 pcquirks diff --recorded --only a20.boot --format json
    same "$(jq '[.machines[] | select((.name | startswith("86box")) and .chipset == "")]' out)" '[]'
    status 1 pcquirks diff --recorded mine --format html
    cat out - >page.html <<'HTML'
<script>
const heads = () => [...document.querySelectorAll("thead th")].slice(1).map((cell) => cell.innerText.trim().replace(/\n/, "/"));
function choose(id, value) {
  document.getElementById(id).value = value;
  document.getElementById(id).dispatchEvent(new Event("input"));
  return `${value}: ${document.getElementById("count").textContent}: ${heads().join(", ")}`;
}
const seen = ["opti", "440BX", "opti sis", "keyboard", "attic", ""].map((words) => choose("filter", words));
seen.push(choose("order", "chipset"), choose("order", "score"));
document.body.textContent = `\n${seen.join("\n")}\n`;
</script>
HTML
    browse "file://$PWD/page.html" >dom
    has dom '^opti: .* 8 of [0-9]+ machines: ★ attic \(yours\)(, [^,]*/OPTi [^,]*)+$'
    has dom '^440BX: .*yours\), 86box-bf6/Intel 440BX, 86box-p2bls/Intel 440BX$'
    has dom '^opti sis: .*OPTi.*SiS'
    has dom '^keyboard: [0-9]{2,3} of [0-9]+ cases, ([0-9]+) of \1 machines'
    has dom '^attic: .* 1 of [0-9]+ machines'
    has dom '^chipset: .*yours\), [^,]*/ALi M1217, .*/OPTi 283, [^,]*/OPTi 291, '
    has dom '^score: [^★]*★ attic \(yours\), bochs'
}
