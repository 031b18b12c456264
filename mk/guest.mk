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
NASMFLAGS := -I. -I$(G) $(if $(STRICT),-Werror)

GUEST_HEADERS := $(addprefix $(G)/,layout.h cases.h descriptors.h needs.h start.h setting_list.h mode_list.h form_kinds.h)
INCLUDES := $(shell find boot firmware lib tests -name '*.inc')

# A file whose name ends in 32 is for the tier alone. The twins are assembled for every width.
ONLY_32 := $(sort $(wildcard lib/*/*32.asm tests/*/*32.asm))
CORE := $(filter-out boot/bootsect.asm $(ONLY_32),$(sort $(wildcard boot/*.asm lib/*/*.asm)))
USER_TWINS := $(addprefix lib/,base/notes base/needs cpu/fpu cpu/traps steps/engine steps/observe \
	steps/operands steps/recipes steps/trial steps/hot)
TWINS := $(USER_TWINS) $(addprefix lib/,chips/pit chips/pic chips/nmi chips/kbc chips/gate cpu/cr0)
TIER_C := $(sort $(wildcard boot/*.c lib/*/*.c tests/*/*.c))

RULES := tests/names.rules $(sort $(wildcard tests/*/*.rules))

unique = $(if $1,$(firstword $1) $(call unique,$(filter-out $(firstword $1),$1)))
LISTED := $(call unique,$(addprefix tests/,$(shell sed '/^\#/d' tests/order.txt)) \
	$(basename $(filter-out $(ONLY_32),$(sort $(wildcard tests/*/*.asm)))))
FOLDERS := $(call unique,$(patsubst tests/%/,%,$(dir $(LISTED))))
PROBES := $(foreach folder,$(FOLDERS),$(filter tests/$(folder)/%,$(LISTED)))
BANKS := $(FOLDERS:%=bank-%.bin) bank-closing.bin

CLOSING_OBJECTS := $(patsubst %.asm,$(G)/%.bank.o,$(sort $(wildcard boot/closing/*.asm)))
STAGE_OBJECTS := $(CORE:%.asm=$(G)/%.core.o) $(PROBES:%=$(G)/%.bank.o) $(CLOSING_OBJECTS)
TIER_OBJECTS := $(patsubst %,$(G)/%.32.o,$(TWINS) $(PROBES) $(basename $(ONLY_32))) $(TIER_C:%.c=$(G)/%.o)

vpath %.inc lib/base lib/cpu lib/steps boot
$(G)/%.h: %.inc
	@mkdir -p $(@D)
	sed -n 's/ *;.*//; s/^\([A-Z0-9_]*\)  *equ \(.*\)/#define \1 (\2)/p' $< > $@

$(G)/needs.h: lib/base/needs.inc mk/guest.mk
	@mkdir -p $(@D)
	awk -F '[ ,]+' '$$1 == "need" { print "#define NEED_" $$2 " (UINT64_C(1) << " count++ ")" } \
		END { print "#define NEED_COUNT " count }' $< > $@

# Each line of these lists becomes a call of a macro, in capitals.
$(G)/start.h $(G)/setting_list.h $(G)/mode_list.h: $(G)/%.h: %.inc
	@mkdir -p $(@D)
	awk '/^[a-z]/ { name = $$1; sub(/^[a-z_]* /, ""); print toupper(name) "(" $$0 ")" }' $< > $@

$(G)/%.o: %.c $(GUEST_HEADERS) $(BUILD)/guest-flags
	@mkdir -p $(@D)
	$(GUEST_CC) $(GUEST_CFLAGS) $(TIER_FLAGS) -MMD -MP -c $< -o $@

# assembled SUFFIX, FLAGS
define assembled
$(G)/%.$1: %.asm $(INCLUDES) $(BUILD)/guest-flags
	@mkdir -p $$(@D)
	$(NASM) $(NASMFLAGS) $2 $$< -o $$@
endef
$(eval $(call assembled,core.o,-f elf32 -DWIDTH=16))
$(eval $(call assembled,bank.o,-f elf32 -DWIDTH=16))
$(eval $(call assembled,32.o,-f elf32 -DWIDTH=32))
$(eval $(call assembled,user32.o,-f elf32 -DWIDTH=32 -DUSER))
$(eval $(call assembled,user64.o,-f elf64 -DWIDTH=64 -DUSER))
$(eval $(call assembled,text,-f bin -DWIDTH=16 -DCATALOG))

$(G)/payload.ld: boot/payload.ld $(G)/layout.h scripts/build/banks.sh $(BUILD)/stamp
	sh scripts/build/banks.sh $(FOLDERS) > $(G)/banks.ld
	$(GUEST_CC) -E -P -x c -I$(G) $< -o $@

# A twin has the same names in both widths, so the tier keeps its own to itself.
$(G)/tier.o: $(TIER_OBJECTS) $(STAGE_OBJECTS) $(BUILD)/stamp
	$(CROSS)nm -gj --defined-only $(STAGE_OBJECTS) | grep -v ':$$' > $(G)/stage.names
	$(GUEST_LD) -r $(TIER_OBJECTS) -o $@
	$(OBJCOPY) --localize-symbols=$(G)/stage.names $@

$(G)/payload.elf: $(G)/payload.ld $(STAGE_OBJECTS) $(G)/tier.o
	$(GUEST_LD) -T $^ -o $@

$(addprefix $(G)/,stage.bin tier.bin $(BANKS)): $(G)/%.bin: $(G)/payload.elf
	$(OBJCOPY) -O binary -j .$* $< $@

# For `explain` and `make room`: the section and address of each name in the code, and of the limits.
$(G)/symbols.txt: $(G)/payload.elf
	$(CROSS)nm -f sysv $< | awk -F ' *[|] *' 'NF > 6 && $$1 !~ /@/ && ($$7 ~ /^.(stage$$|tier$$|bank-)/ || \
		$$1 ~ /^(bank_window|bank_room|stage_data_end|tier_data_end|__stop_case_state)$$/) { print $$1, $$7, $$2 }' > $@

# For `explain`: the definition of each name, but for the variables whose names the steps use as plain words.
PLAIN_WORDS := have|mode|notes|outcome|gdt|halted|froze|woken|line|V86
$(G)/names.txt: $(sort $(filter-out firmware/%,$(INCLUDES)) $(PROBES:%=%.asm)) lib/steps/operands.asm lib/steps/other_names.txt
	@mkdir -p $(@D)
	sed -nE 's/  +/ /g; s/^([A-Z][A-Z0-9_]+) equ /\1 = /p; s/^(shared|per_case|var) ([a-z0-9_]+), ([^ ]+)/\2 = \3 bytes of memory/p' $^ | \
		grep -vE '^($(PLAIN_WORDS)) ' > $@
	sed -nE 's/  +/ /g; s/^([a-z][a-z0-9_]+): ?(d[bwdqt] |times |real80 )/\1 = \2/p' $^ >> $@
	cat lib/steps/other_names.txt >> $@

TEXTS := $(patsubst %,$(G)/%.text,lib/steps/recipes $(PROBES))
$(G)/catalog.txt: $(TEXTS) $(BUILD)/stamp
	sed '/^+/d; s/OPERAND_REGISTER/three/g' $(TEXTS) > $@

# For `repro`: the same with each step's routine and arguments, and the macros that stand for instructions.
$(G)/steps.txt: $(TEXTS) $(BUILD)/stamp
	sed -E '/^(at|shows|do|run_chosen|chosen|probe|enters|marks) /d; s/OPERAND_REGISTER/bx/g' $(TEXTS) > $@
$(G)/macros.txt: lib/steps/recipes.inc $(PROBES:%=%.asm) lib/steps/other_names.txt
	@mkdir -p $(@D)
	awk 'NR == FNR { wanted[$$1]; next } $$1 == "%macro" && $$2 in wanted, $$1 == "%endmacro"' \
		lib/steps/other_names.txt lib/steps/recipes.inc $(PROBES:%=%.asm) > $@

$(G)/screen_rules.inc: $(BUILD)/screen_rules
	$< > $@
$(addprefix $(G)/boot/,recap.core.o kept.core.o) $(CLOSING_OBJECTS): $(G)/screen_rules.inc

USER_FLAGS_32 := $(TIER_FLAGS)
USER_FLAGS_64 := -m64 -mno-red-zone
# A probe's C file whose name ends in _wide is for `run host` as well as the tier.
USER_C := $(wildcard harness/usermode/*.c tests/*/*_wide.c) lib/cpu/cpuid.c lib/base/memory.c

USER_UNITS := $(basename $(wildcard lib/*/state.asm)) $(USER_TWINS) $(PROBES)

$(G)/user%.elf: $(foreach unit,$(USER_UNITS),$(G)/$(unit).user%.o) $(USER_C) $(wildcard lib/*/*.h harness/usermode/*.h) \
		$(GUEST_HEADERS) $(BUILD)/guest-flags $(BUILD)/stamp
	$(GUEST_CC) $(GUEST_CFLAGS) $(USER_FLAGS_$*) -nostdlib -static -no-pie -s -e user_main \
		-Wl,--build-id=none,-z,noexecstack $(filter %.o %.c,$^) -o $@

# Set-up files name the firmware by what is left of the colon.
$(G)/bios-xt.bin: firmware/standin_xt.asm
$(G)/bios-m24.bin: firmware/standin_m24.asm
$(G)/bios-at.bin: firmware/standin_at.asm
$(G)/bios-rom.bin: firmware/rom.asm
$(G)/kbc.bin: firmware/8042_program.asm
$(G)/bootsect.bin: boot/bootsect.asm
$(addprefix $(G)/,$(FIRMWARE) bootsect.bin): $(INCLUDES)
	@mkdir -p $(@D)
	$(NASM) $(NASMFLAGS) -f bin $(filter %.asm,$^) -o $@

-include $(TIER_C:%.c=$(G)/%.d)
