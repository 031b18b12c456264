# The guest: the boot sector, the stage and the tier; the user-mode probe; the stand-in firmware.

GUEST_CC := $(CROSS)gcc
GUEST_LD := $(CROSS)ld -m elf_i386 -z noexecstack
OBJCOPY := $(CROSS)objcopy
NASM ?= nasm
G := $(BUILD)/guest

# -march=i386: this code must run on the first 386. The FPU is under test, so gcc may not use it.
TIER_FLAGS := -m32 -march=i386 -mregparm=3
GUEST_FLAGS := -std=c11 -mgeneral-regs-only -ffreestanding -I. -I$(G)
GUEST_CFLAGS := $(GUEST_FLAGS) -Os -fno-pic -fno-pie -fno-stack-protector -fcf-protection=none \
	-fno-asynchronous-unwind-tables -fno-strict-aliasing $(WARNINGS)
NASMFLAGS := -I. $(if $(STRICT),-Werror)

GUEST_HEADERS := $(G)/layout.h $(G)/cases.h $(G)/descriptors.h $(G)/needs.h $(G)/start.h
GUEST_ASM := $(shell find boot lib tests -name '*.asm' -o -name '*.inc')
TIER_C := $(sort $(wildcard boot/*.c lib/*/*.c tests/*/*.c))
TIER_OBJECTS := $(G)/lib/cpu/tier_entry32.o $(TIER_C:%.c=$(G)/%.o)

vpath %.inc lib/base lib/cpu
$(G)/%.h: %.inc
	@mkdir -p $(@D)
	sed -n 's/ *;.*//; s/^\([A-Z0-9_]*\)  *equ \(.*\)/#define \1 (\2)/p' $< > $@

$(G)/needs.h: lib/base/needs.inc
	@mkdir -p $(@D)
	awk -F '[ ,]+' '$$1 == "need" { print "#define NEED_" $$2 " (UINT64_C(1) << " count++ ")" }' $< > $@

$(G)/start.h: boot/start.inc
	@mkdir -p $(@D)
	awk -F '"' '/^start_step/ { names = names comma $$2; comma = ", " } \
		END { print "#define START_STEPS \"" names "\"" }' $< > $@

$(G)/%.o: %.c $(GUEST_HEADERS) $(BUILD)/flags
	@mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_CFLAGS) $(TIER_FLAGS) -MMD -MP -c $< -o $@

$(G)/%.o: %.asm $(GUEST_ASM)
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f elf32 $< -o $@

$(G)/payload.ld: boot/payload.ld $(G)/layout.h
	$(GUEST_CC) -E -P -x c -I$(G) $< -o $@

$(G)/payload.elf: $(G)/payload.ld $(G)/boot/stage.o $(TIER_OBJECTS)
	$(GUEST_LD) -T $^ -o $@

$(G)/stage.bin $(G)/tier.bin: $(G)/%.bin: $(G)/payload.elf
	$(OBJCOPY) -O binary -j .$* $< $@

$(G)/bootsect.bin: boot/bootsect.asm $(GUEST_ASM)
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f bin $< -o $@

$(G)/catalog.txt: tests/catalog.asm $(GUEST_ASM)
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f bin $< -o $@

USER_FLAGS_32 := $(TIER_FLAGS)
USER_FLAGS_64 := -m64
USER_C := boot/linux/main.c lib/cpu/cpuid.c

$(G)/user%.o: boot/linux/bodies.asm $(GUEST_ASM)
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f elf$* -DWIDTH=$* $< -o $@

$(G)/user%.elf: $(G)/user%.o $(USER_C) $(wildcard lib/*/*.h boot/linux/*.h) $(GUEST_HEADERS) $(BUILD)/flags
	$(GUEST_CC) $(GUEST_CFLAGS) $(USER_FLAGS_$*) -nostdlib -static -no-pie -s -e user_main \
		-Wl,--build-id=none $< $(USER_C) -o $@

$(G)/bios-%.bin: $(GUEST_ASM)
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f bin -DCLASS_$* boot/standin/bios.asm -o $@

$(G)/kbc.bin: boot/standin/8042_program.asm
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f bin $< -o $@

-include $(TIER_C:%.c=$(G)/%.d)
