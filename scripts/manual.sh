#!/bin/sh
# manual.sh PAGE: writes the page to standard output, with each table that follows a line
# "<!-- from FILE -->" made afresh from that list.
set -eu
cd "$(dirname "$0")/.."

awk '
function limit(name,    line, word) {
    while ((getline line < "lib/base/layout.inc") > 0)
        if (split(line, word, " ") && word[1] == name) found = word[3]
    close("lib/base/layout.inc")
    return found
}
# Split at the quotes, so the strings are the even parts.
function row(line,    part, count, at, words, word) {
    count = split(line, part, "\"")
    if (line ~ /^(need|start_step) /) {
        split(part[2], word, " ")
        return "| `" word[1] "` | " part[4] " |"
    }
    if (line ~ /^progress_code /) return "| " substr(part[1], index(part[1], "0x") + 2, 2) "h | " part[2] ". |"
    if (line ~ /^setting_text/) words = "up to " limit(substr(part[7], 3)) " bytes |"
    if (line ~ /^setting_globs/) words = "globs with `*` and `?`; lines add up |"
    if (line ~ /^setting_steps/) words = "[its name](log-format.md#the-start-up); lines add up |"
    if (line ~ /^setting_hex/) words = "1 to FFFF |"
    if (line ~ /^setting_number/) words = "a number |"
    for (at = 8; at < count; at += 2) words = words (at > 8 ? ", " : "") "`" part[at] "`"
    if (count > 8) words = words " | `" part[8 + 2 * substr(part[7], 3)] "`"
    return "| `" part[2] "` | " (part[4] == "" ? "for `pcquirks run`: " : "") part[6] " | " words " |"
}
/^<!-- from .* -->$/ { list = $3; heading = 2; print; next }
list && /^\|/ && heading-- <= 0 { next }
list && !/^\|/ {
    while ((getline line < list) > 0)
        if (line ~ /^[a-z]/) print row(line)
    close(list)
    list = ""
}
{ print }' "$1"
