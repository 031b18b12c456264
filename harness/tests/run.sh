#!/bin/bash
# Runs the unit tests, then each function test_* of system/*.sh in a directory of its own, and
# counts. Arguments are globs that choose tests by name: `unit`, or `disk.*`. `quick` is a few of each kind.
set -u
ROOT=$(realpath "$(dirname "$0")/../..")
export ROOT LC_ALL=C.UTF-8 PATH=$ROOT/build/checked:$PATH:/usr/games:/usr/sbin:/sbin
# A sanitizer's complaint must not pass for one of the program's own statuses.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 G_SLICE=always-malloc
unset MAKEFLAGS MAKELEVEL NO_COLOR

SKIPPED=77
TEST_SECONDS=1500
globs=("${@:-*}")
if [ "${globs[*]}" = quick ]; then
    globs=(unit machines.{qemu,bochs,host,xt_8087} 'released.*' lint.{clang_format,'no_folder*','each_probe*','the_manual*'})
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

is_chosen() {
    local glob
    for glob in "${globs[@]}"; do
        # shellcheck disable=SC2053 # it is a glob
        [[ $1 == $glob ]] && return 0
    done
    return 1
}

run_unit_tests() {
    CMOCKA_MESSAGE_OUTPUT=TAP "$ROOT/build/checked/unit" >"$work/unit" 2>&1 ||
        echo "not ok 0 - as_a_whole" >>"$work/unit"
    sed -n 's/^ok [0-9]* - /ok    unit./p; s/^not ok [0-9]* - /FAIL  unit./p' "$work/unit" | tee -a "$work/results"
    if grep -q '^not ok' "$work/unit"; then grep -v '^ok' "$work/unit" | head -n 60 | sed 's/^/      /'; fi
}

run_system_test() {
    local file=$1 function=$2 name=$3 directory=$work/$3
    mkdir -p "$directory/tmp"
    # shellcheck disable=SC2016 # for the inner shell
    (cd "$directory" && TMPDIR=$directory/tmp XDG_CONFIG_HOME=$directory/config timeout "$TEST_SECONDS" \
        bash -c '. "$ROOT/harness/tests/helpers.sh"; . "$1"; "$2"' test "$file" "$function") \
        >"$directory.out" 2>&1 </dev/null
    case $? in
    0) echo "ok    $name" | tee -a "$work/results" ;;
    "$SKIPPED") echo "skip  $name: $(tail -n 1 "$directory.out")" | tee -a "$work/results" ;;
    *)
        echo "FAIL  $name" | tee -a "$work/results"
        tail -n 40 "$directory.out" | cut -c 1-300 | sed 's/^/      /'
        ;;
    esac
}

touch "$work/results"
if is_chosen unit; then run_unit_tests; fi
for file in "$ROOT"/harness/tests/system/*.sh; do
    while read -r function; do
        name=$(basename "$file" .sh).${function#test_}
        is_chosen "$name" || continue
        while [ "$(jobs -rp | wc -l)" -ge "$(nproc)" ]; do wait -n; done
        run_system_test "$file" "$function" "$name" &
    done < <(sed -n 's/^\(test_[a-z0-9_]*\)() {$/\1/p' "$file")
done
wait

passed=$(grep -c '^ok' "$work/results")
failed=$(grep -c '^FAIL' "$work/results")
echo "$passed passed, $failed failed"
[ "$failed" = 0 ] && [ "$passed" -gt 0 ]
