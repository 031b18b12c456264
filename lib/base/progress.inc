; The codes that the ROM form writes to port 80h: the constant, the code, and what starts then. The assembler and
; the manual both read this list.

progress_code RESET,    0x01, "The first instructions test RAM at 0FFEh, set the vectors, and keep the CPU's state"
progress_code MEMORY,   0x02, "The firmware fills in the BIOS data area, and counts the RAM"
progress_code BOARD,    0x03, "It sets up the PICs, the cache, the local APIC and the timer, and turns interrupts on"
progress_code COPY,     0x04, "It copies the stage from E0000h to 2000h, and checks it"
progress_code STAGE,    0x10, "The stage clears its variables, takes the vectors, and finds the class of the CPU"
progress_code SETTINGS, 0x11, "It reads the settings"
progress_code BEGIN,    0x12, "It sets up the UART, and sends `begin`"
progress_code UNPACK,   0x13, "It checks and unpacks the cases"
progress_code STEPS,    0x20, "The first step of the start-up. Each later step adds one"
progress_code FACTS,    0x3F, "It writes the facts"
progress_code PASSES,   0x40, "The safe cases. 41h is for those that may not come back, 42h for the resets, and 43h for the last few"
progress_code FATAL,    0xEE, "The run cannot go on, and the `fatal` record has been sent"
progress_code END,      0xFF, "The run is over, and `end` has been sent"
