; The part of the library that is assembled for each width.

%include "lib/state.inc"
%include "lib/notes.asm"
%include "lib/needs.asm"
%ifndef USER
    %include "lib/pit.asm"
    %include "lib/pic.asm"
    %include "lib/nmi.asm"
    %include "lib/kbc.asm"
    %include "lib/a20.asm"
    %include "lib/cr0.asm"
%endif
%include "lib/x87.asm"
%include "lib/engine.asm"
%include "lib/traps.asm"
%include "lib/observe.asm"
