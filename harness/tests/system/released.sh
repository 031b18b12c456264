# shellcheck shell=bash
# The files that release ec59437 wrote or read, in ../released, still mean the same.

OLD=$ROOT/harness/tests/released/ec59437

test_its_log_and_its_disk_read_whole() {
    status 0 pcquirks show --raw "$OLD/run.log"
    cmp out "$OLD/run.log"
    gzip -dc "$OLD/disk.img.gz" >disk
    status 0 pcquirks show --raw disk
    cmp out "$OLD/run.log"
    refused 'holds a log' pcquirks image disk
}

test_its_settings_setups_and_known_deviations_work() {
    pcquirks image disk
    mcopy -o -i disk "$OLD/PCQUIRKS.CFG" ::PCQUIRKS.CFG
    boot -drive "$(floppy disk)"
    lacks serial 'fact setting'
    same "$(answers serial | cut -d ' ' -f 2 | xargs)" "$(answers "$OLD/run.log" | cut -d ' ' -f 2 | xargs)"
    status 0 pcquirks check serial --known "$OLD/known.txt"
    status 0 pcquirks check "$OLD/run.log" --known "$OLD/known.txt"
    status 0 pcquirks run old --setups "$OLD/setups.ini" --only fpu.detect
    has out 'label=four86 '
    has out 'class=486'
}

# Keys may be added, and the wording of reasons and sources is not kept.
test_its_reports_keep_their_shape() {
    local command
    for command in check diff; do
        set -- "$command" run.log
        [ $command = check ] || set -- "$@" other.log
        cp "$OLD"/*.log .
        status 1 pcquirks "$@" --format json
        jq -r 'paths(scalars) as $path | "\($path) \(getpath($path))"' out | sort >new
        jq -r 'paths(scalars) as $path | "\($path) \(getpath($path))"' "$OLD/$command.json" |
            grep -vE '"(reason|source|expected|standing|traits)"' | sort | comm -23 - new >missing
        lacks missing .
        status 1 pcquirks "$@" --format csv
        diff <(head -n 1 out; cut -d , -f 1-4 out) <(head -n 1 "$OLD/$command.csv"; cut -d , -f 1-4 "$OLD/$command.csv")
        status 1 pcquirks "$@" --format tap
        diff <(grep -oE '^(TAP.*|1\.\..*|(not )?ok [0-9]+ - [^ ]*)' out) \
            <(grep -oE '^(TAP.*|1\.\..*|(not )?ok [0-9]+ - [^ ]*)' "$OLD/$command.tap")
        status 1 pcquirks "$@" --format junit
        diff <(grep -oE '<(testsuite |testcase )[^>]*|<failure' out) \
            <(grep -oE '<(testsuite |testcase )[^>]*|<failure' "$OLD/$command.junit")
    done
}
