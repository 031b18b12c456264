; The chips' variables, which the 16-bit code, the 32-bit code and C have in common.

shared a20_boot_port92, 1           ; port 92h's gate bit as the BIOS left it
shared a20_boot_wraps, 1            ; 1 if memory wrapped then
shared kbc_gate_speed, 1            ; a bit for each LAG_ with which memory has followed the controller
shared kbc_gate_written, 1          ; 1 + its gate bit as we last wrote it, or 0 if others may have
shared pit_missing, 1               ; the ROM form has found no timer
shared pics_missing, 2              ; FFh for each PIC that it has not found, with the first in the low byte
shared deadline_left, 2             ; timer counts
shared deadline_count, 2            ; the timer's last reading
shared deadline_stuck, 2            ; readings in a row that showed no progress
shared deadline_step, 2             ; the last difference of two readings, which is not counted yet
shared deadline_sound, 1            ; differences in a row that ran forwards

per_case a20_touched, 1             ; TOUCHED_ bits: what the clean-up must put back
per_case a20_lag, 1                 ; a LAG_, from the last change of the gate
per_case kbc_stalled, 1             ; the keyboard controller did not answer in time
per_case chipset_touched, 1         ; the clean-up must put the IRQ13 enable bit back
per_case nmi_expected, 1            ; the case has opened the NMI mask itself
per_case loans, 1                   ; LOAN_ bits
