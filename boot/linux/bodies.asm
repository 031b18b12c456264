; The case table and the library, for the Linux program behind `pcquirks run host`.

%define USER
%define OWNS_SHARED
%include "lib/base/asm.inc"
%include "lib/base/bios_data.inc"

global row_0

section .note.GNU-stack noalloc noexec nowrite progbits
section .text
%include "lib/common.asm"
%include "tests/all.asm"
