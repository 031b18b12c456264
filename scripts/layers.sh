#!/bin/sh
# layers.sh BUILD: fails if a folder includes a file of, or links to a name in, any folder but itself
# and those before it in its list. So no two folders can depend on each other.
set -eu
cd "$(dirname "$0")/.."

# shellcheck disable=SC2016 # for awk
order='
BEGIN {
    count = split("lib/base lib/chips lib/cpu lib/bios lib/steps firmware boot tests " \
        "harness/base harness/disk harness/log harness/judge harness/repro harness/run harness/report " \
        "harness/commands harness/usermode harness/tools harness/tests", folders, " ")
}
function level(path,    at) {
    if (path ~ /assets\.o$/) return 0
    for (at = 1; at <= count; at++)
        if (index(path, folders[at] "/") == 1) return at
    print path " is in no folder that scripts/layers.sh lists"
    failed = 1
}
function check(user, what, owner) {
    if (level(owner) > level(user)) { print user " uses " what ", from above"; failed = 1 }
}'

# The host program names its headers from harness/.
grep -rE '^ *[#%]include "[a-z]+/' boot firmware harness lib tests | awk -F '[:"]' "$order"'
    { check($1, $3, $1 ~ /^harness/ && $3 !~ /^(lib|harness)\// ? "harness/" $3 : $3) }
    END { exit failed }'

# check_links DIRECTORY PREFIX: the objects there mirror the sources under PREFIX.
check_links() {
    (cd "$1" && find . -name '*.o' ! -name tier.o -exec nm -gA {} +) | sed "s|^\./|$2|" |
        awk -F '[: ]+' "$order"'
        $(NF - 1) == "U" { user[++uses] = $1; name[uses] = $NF; next }
        { owner[$NF] = $1 }
        END {
            for (at = 1; at <= uses; at++)
                if (name[at] in owner) check(user[at], name[at], owner[name[at]])
            exit failed
        }'
}

check_links "$1/guest" ''
check_links "$1/host" harness/
