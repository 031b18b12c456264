#!/bin/sh
# banks.sh FOLDER...: writes the part of boot/payload.ld that gives each folder a bank, and the closing
# screen the last, which has no cases.
set -eu

echo 'OVERLAY bank_window : NOCROSSREFS AT(0x100000) {'
for folder; do
    files="*tests[/]${folder}[/]*.bank.o" # a slash and a star would open a comment
    echo "    .bank-$folder { $files(case_index) SHORT(0) $files(.text .rodata) }"
done
echo '    .bank-closing { SHORT(0) *boot[/]closing[/]*.bank.o(.text .rodata) }'
echo '}'
echo "closing_bank = $#;"
echo "ASSERT($# + 1 < PIECES_MAX, \"the stage's header cannot list $# folders\")"
for folder; do
    echo "ASSERT(SIZEOF(.bank-$folder) <= bank_room,"
    echo "    \"the cases of tests/$folder do not fit in one bank: move some to a new folder\")"
done
