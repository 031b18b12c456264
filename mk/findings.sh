#!/bin/sh
# Writes docs/findings.md from the logs in machines/, to standard output. It needs jq.
set -eu
cd "$(dirname "$0")/.."
export LC_ALL=C

cat <<'TEXT'
# Findings

What `pcquirks check` finds in each recorded machine. `mk/findings.sh` writes this page from
`machines/`. Under each machine, a row is one rule that it breaks; `pcquirks explain CASE` has the
steps and what was expected. A case that deviates in real mode is not listed again for the others.
TEXT
for log in machines/*.log; do
    { build/pcquirks check --format json "$log" || [ $? = 1 ]; } | jq -r '
        def base: sub("\\.(pm16|pm32|v86)$"; "");
        def once_each: . as $ids | map(select(base as $base | . == $base or all($ids[]; . != $base)));
        def some: if length > 4 then .[:3] + ["and \(length - 3) more"] else . end;
        "\n## \(.machine.name)\n",
        "\(.machine.facts.note.text). \(if .machine.facts.run.emulated == "yes" then "Emulated" else "Real" end).",
        "\(.counts.documented) as documented, \(.counts.deviates) deviate, \(.counts.open) open, " +
            "\(.counts.unreliable) unreliable, \(.counts.skipped) skipped, \(.counts.lost) lost.\n",
        (.traits | join(" ")),
        ([.cases[] | select(.fails)] | group_by([.source, .reason]) | sort_by(.[0].id) |
            select(length > 0) |
            "\n| layer | cases | first of them | against |\n| --- | --- | --- | --- |",
            (.[] | "| \(.[0].layer) | \([.[].id] | once_each | map("`\(.)`") | some | join(", ")) | " +
                "`\(.[0].seen | to_entries | map("\(.key)=\(.value)") | join(" "))` | \(.[0].source) |"))'
done
