/* The stage, its banks and the tier are linked together, so that they share symbols, and cut apart
 * afterwards. The addresses come from lib/base/layout.inc, by way of the C preprocessor. */
#include "layout.h"

ENTRY(stage_header)
SECTIONS
{
    .stage_data STAGE_DATA (NOLOAD) : {
        __start_case_state = .; *(case_state) __stop_case_state = .;
        . = SCRATCH_AT - STAGE_DATA;
        *base/state.core.o(.bss) *.core.o(.bss) *.bank.o(.bss)
        stage_data_end = .;
    }
    ASSERT(scratch == SCRATCH_AT, "scratch has moved")
    ASSERT(stage_data_end <= STAGE_DATA_LIMIT, "the stage has no room for its variables")
    .stage STAGE_BASE : { *stage.core.o(.text) *.core.o(.text) *.core.o(.rodata .rodata.*) }
    /* The sum of the stage covers its last sector whole. */
    .stage_tables ALIGN(SECTOR_SIZE) (NOLOAD) : { stage_tables = .; *(.tables) stage_tables_end = .; }
    bank_window = MAX(ALIGN(SUM_BLOCK), ALIGN(stage_tables, PAGE_SIZE));
    bank_room = STAGE_LIMIT - UNPACK_MARGIN - bank_window;
#include "banks.ld"
    .tier_data TIER_DATA (NOLOAD) : { tier_data_start = .; *(.bss .bss.* COMMON) tier_data_end = .; }
    ASSERT(. <= TIER_DATA_LIMIT, "the 386 tier has no room for its variables")
    .tier TIER_BASE : AT(TIER_BASE + 0x1000000) { *(.text .text.* .rodata .rodata.*) }
    ASSERT(SIZEOF(.tier) + UNPACK_MARGIN <= TIER_ROOM, "the 386 tier leaves no room to unpack it")
    .initialised : { *(.data .data.*) }
    ASSERT(SIZEOF(.initialised) == 0, "the tier may have no initialised variables")
    /DISCARD/ : { *(.note* .comment .eh_frame) }
}
