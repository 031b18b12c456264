; The part of the library that is assembled for each width.

%include "lib/base/state.inc"
%include "lib/base/notes.asm"
%include "lib/base/needs.asm"
%ifndef USER
    %include "lib/chips/pit.asm"
    %include "lib/chips/pic.asm"
    %include "lib/chips/nmi.asm"
    %include "lib/chips/kbc.asm"
    %include "lib/chips/gate.asm"
    %include "lib/cpu/cr0.asm"
%endif
%include "lib/cpu/fpu.asm"
%include "lib/steps/engine.asm"
%include "lib/cpu/traps.asm"
%include "lib/steps/observe.asm"
