BUILD ?= build
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
all: $(BUILD)/guest/stage.bin $(BUILD)/guest/tier.bin $(BUILD)/guest/bootsect.bin $(BUILD)/guest/catalog.txt $(BUILD)/guest/user.elf
include mk/guest.mk
$(BUILD)/flags:
	mkdir -p build; touch $@
.SECONDARY:
