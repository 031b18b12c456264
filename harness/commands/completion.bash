# shellcheck shell=bash
# Bash completion for pcquirks. It asks the program, so it cannot fall behind.

_pcquirks_names() {
    "$1" machines 2>/dev/null | sed -n "/^$2/,/^\$/s/^  \\([^ ]*\\).*/\\1/p"
}

_pcquirks() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} choices='' choice

    if [ "$COMP_CWORD" = 1 ]; then
        choices=$("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')$'\n--help\n--version'
    else
        case $previous in
        --format) choices=$(printf '%s\n' text json tap junit csv html) ;;
        --layer) choices=$(printf '%s\n' cpu board firmware) ;;
        --size | --baud | --port)
            choices=$("$program" image "$previous" '?' /dev/null 2>&1 | sed 's/.*choose from //; s/, /\n/g')
            ;;
        --only | --skip | explain | repro | cases) choices=$("$program" cases | cut -d ' ' -f 1) ;;
        --log | --logs | --keep | --known | --write-known | --setups | --emulator | --label | --note) ;;
        *)
            case $word:$command:$previous in
            -*) choices=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(--[a-z-]*\).*/\1/p') ;;
            *:--baseline | *:show:* | *:check:* | *:diff:* | *:nearest:*)
                choices=$(_pcquirks_names "$program" Recorded; compgen -f -- "$word")
                compopt -o filenames 2>/dev/null
                ;;
            *:run:* | *:matrix:*) choices=$(_pcquirks_names "$program" Set-ups) ;;
            esac
            ;;
        esac
    fi
    # Not compgen -W, which would expand what a file or set-up is called.
    COMPREPLY=()
    while IFS= read -r choice; do
        [[ -n $choice && $choice == "$word"* ]] && COMPREPLY+=("$choice")
    done <<<"$choices"
    return 0
}

complete -o default -F _pcquirks pcquirks
