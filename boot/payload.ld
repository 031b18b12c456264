/* The stage and the tier are linked together, so that they share symbols, and cut apart afterwards.
 * The addresses come from lib/base/layout.inc, by way of the C preprocessor. */
#include "layout.h"

ENTRY(stage_header)
SECTIONS
{
    .stage_data STAGE_DATA (NOLOAD) : { *stage.o(.bss) stage_data_end = .; }
    ASSERT(stage_data_end <= STACK_TOP - STACK_SIZE, "the stage's variables run into its stack")
    .stage STAGE_BASE : { *stage.o(.text .rodata) }
    ASSERT(. <= STAGE_LIMIT, "the stage is too large")
    .tier TIER_BASE : { *(.text .text.* .rodata .rodata.*) }
    .initialised : { *(.data .data.*) }
    ASSERT(SIZEOF(.initialised) == 0, "the tier may have no initialised variables")
    .tier_data ALIGN(0x1000) (NOLOAD) : { tier_data_start = .; *(.bss .bss.* COMMON) tier_data_end = .; }
    ASSERT(. <= TIER_LIMIT, "the tier is too large")
    /DISCARD/ : { *(.note* .comment .eh_frame) }
}
