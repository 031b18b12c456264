# shellcheck shell=bash
# The linters, and the pages that must follow the program.

test_clang_format() {
    make -s -C "$ROOT" STRICT=1 lint-format
}

test_clang_tidy() {
    make -s -C "$ROOT" STRICT=1 lint-tidy
}

test_shellcheck() {
    make -s -C "$ROOT" STRICT=1 lint-shell
}

test_eslint_and_tsc() {
    make -s -C "$ROOT" STRICT=1 lint-js
}

test_the_manual_has_the_lists_of_the_source() {
    local page
    for page in log-format real-pc rom; do
        sh "$ROOT/scripts/manual.sh" "docs/$page.md" | diff - "$ROOT/docs/$page.md"
    done
}

test_the_manual_has_every_step_macro() {
    local macro
    sed -n 's/^%macro \([a-z0-9_]*\) .*/\1/p' "$ROOT"/lib/steps/{steps,blocks,ports,table}.inc >macros
    has macros note_vector
    while read -r macro; do has "$ROOT/docs/steps.md" "\`${macro}[ \`]"; done <macros
}

test_the_manuals_links_lead_somewhere() {
    local page link target
    for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
        for link in $(grep -oE '\]\([^)]*\)' "$page" | tr -d '])(' || true); do
            target=${link%%#*}
            target=$(dirname "$page")/${target:-$(basename "$page")}
            [ -e "$target" ] || fail "$page links to $link"
            [[ $link == *'#'* ]] || continue
            sed -n 's/^#\+ //p' "$target" | tr 'A-Z ' 'a-z-' >anchors
            has anchors "^${link#*#}\$"
        done
    done
}

test_findings_page_is_current() {
    sh "$ROOT/scripts/findings.sh" | diff - "$ROOT/docs/findings.md"
}

test_docs_name_only_real_cases() {
    local families
    families=$(pcquirks cases | cut -d . -f 1 | sort -u | paste -sd '|')
    cat "$ROOT"/README.md "$ROOT"/docs/*.md | grep -oE "\`($families)\.[a-z0-9_.*]+\`" | tr -d '`' |
        grep -vE '\.(asm|c|h|class|kind)$|^tag\.fabs' | sort -u >named
    has named a20.gate
    xargs -d '\n' pcquirks cases <named >/dev/null
}

test_man_page_has_every_option() {
    local command option
    groff -man -Tascii -ww -P-cbou "$ROOT/docs/pcquirks.1" >page 2>warnings
    lacks warnings .
    for command in $(pcquirks --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
        has page "pcquirks $command"
        for option in $(pcquirks "$command" --help | sed -n 's/^  \(--[a-z-]*\).*/\1/p'); do
            has page "$option"
        done
    done
}
