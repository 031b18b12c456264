; What the files of lib/chips offer to others. Any name that is not here is private to its file.

%ifndef CHIPS_PUBLIC
%define CHIPS_PUBLIC

%include "lib/base/public.inc"
%include "lib/chips/ports.inc"
%include "lib/chips/state.inc"

; ---- detect.asm
NO_DEVICE           equ 0xFF
UNUSED_PORT         equ 0xEB        ; which some BIOSes write to only for the delay
%if WIDTH == 16
    extern a20_note_boot, board_find_kbc, board_find_port92, board_find_irq0, board_await_tick
    extern board_port92_allowed, board_has_nmi_mask
%endif

; ---- gate.asm
PORT92              equ 0x92
PORT92_RESET        equ 0x01
PORT92_A20          equ 0x02
ALIAS_SEGMENT       equ 0xFFFF
ALIAS_SHIFT         equ 0x10        ; FFFF:x+10h lies 1 MiB above 0000:x
DELAY_PORT          equ PIC1_MASK   ; any read of a board register takes a bus cycle
; An 8042 needs about 20 us for the command, and firmware that emulates one in SMM some 100 us.
A20_WAIT            equ 20 * PIT_PER_MS
TOUCHED_KBC         equ 1
TOUCHED_PORT92      equ 2
extern load_alias, a20_by_port92, a20_kbc_if_present, a20_close, a20_open, a20_restore, a20_wraps
extern a20_await, a20_settle, a20_by_kbc

; ---- kbc.asm
extern kbc_wait_ready, kbc_command, kbc_write_data, kbc_ask, kbc_ask_once, kbc_drop_bytes

; ---- loans.asm
; What a case has borrowed.
LOAN_TIMER          equ 0x01        ; channel 0
LOAN_CHANNEL2       equ 0x02
LOAN_PIC_MODES      equ 0x04
LOAN_PIC_SET_UP     equ 0x08
LOAN_KBC            equ 0x10
LOAN_RTC            equ 0x20
LOAN_ALARM          equ 0x40
LOAN_UART           equ 0x80
%if WIDTH == 16
    extern loans_return, loans_return_rtc, loans_reclaim_alarm, borrow_channel2, channel2_set_gate, borrow_kbc
    extern kbc_set_bits, kbc_flip_bits, borrow_rtc, rtc_set_enables, rtc_set_rate, borrow_alarm, alarm_set_seconds
    extern timer_fire
%endif

; ---- nmi.asm
extern nmi_expect, nmi_open, nmi_close, nmi_parity_sources

; ---- pic.asm
; Mask pairs, with the first controller in the low byte. IRQ0 is always open: it is the watchdog.
MASKS_ALL           equ 0xFFFF
MASKS_QUIET         equ ~PIC1_IRQ0 & 0xFFFF
MASKS_IRQ13_ONLY_OFF equ MASKS_QUIET & ~PIC1_CASCADE
MASKS_IRQ2_ONLY_OFF equ MASKS_QUIET & ~(PIC2_IRQ13 << 8)
MASKS_IRQ13_OPEN    equ MASKS_IRQ13_ONLY_OFF & MASKS_IRQ2_ONLY_OFF
extern pic_set_masks, pic_set_at_masks, pic_masks, pic_irq13_requested, pic_in_service
extern pic_end_both, pic_end_first, pic_end_all
%if WIDTH == 16
    extern pic_drain_irq13, pic_initialise_first
%endif

; ---- pit.asm
PIT_PER_MS          equ 1193
; Recent chipsets can stop the 8254's clock. No read takes under 15 ns, so this many readings that
; show no progress outlast a count many times over.
PIT_STUCK_READS     equ 4000
extern pit_start, pit_read, deadline_set, delay, pit_make_room, deadline_passed, delay_ms

; ---- rtc.asm
; The time in units of 7.5 s, which starts over every four hours.
CLOCK_PER_MINUTE    equ 8
CLOCK_HOURS         equ 4
CLOCK_PERIOD        equ CLOCK_HOURS * 60 * CLOCK_PER_MINUTE
CLOCK_UNKNOWN       equ 0xFFFF
%if WIDTH == 16
    extern cmos_read, cmos_write, cmos_write_alarm, cmos_read_three, clock_now
%endif

; ---- survey.asm
%if WIDTH == 16
    extern survey_chips
%endif

; ---- uart.asm
UART_USUAL_RATE     equ 3           ; 9600 baud
%if WIDTH == 16
    extern uart_ram_log
    extern uart_byte_port, uart_address, uart_rate, uart_base, uart_open, uart_send
%endif

%endif
