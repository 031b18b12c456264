; The case table as text, for the host program.

%define WIDTH 16
%define CATALOG
%include "lib/base/asm.inc"
%include "tests/all.asm"
