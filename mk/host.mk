# The host program, which carries the guest, the rules and the recorded machines inside it.

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
HOST_PACKAGES := glib-2.0 jansson libserialport
# These two are used where they are installed. LibDsk has no pkg-config file.
WITH_LIBARCHIVE ?= $(shell $(PKG_CONFIG) --exists libarchive 2>/dev/null && echo 1)
WITH_LIBDSK ?= $(shell $(CC) $(CPPFLAGS) -include stdio.h -include libdsk.h -E -x c /dev/null >/dev/null 2>&1 && echo 1)
OPTIONAL := $(if $(WITH_LIBARCHIVE),-DHAVE_LIBARCHIVE) $(if $(WITH_LIBDSK),-DHAVE_LIBDSK)
HOST_PACKAGES += $(if $(findstring LIBARCHIVE,$(OPTIONAL)),libarchive)
HOST_FLAGS := -std=c11 -D_GNU_SOURCE $(OPTIONAL) -Iharness -I$(G) \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(HOST_PACKAGES) 2>/dev/null))
HOST_LIBS := $(shell $(PKG_CONFIG) --libs $(HOST_PACKAGES) 2>/dev/null) $(if $(findstring LIBDSK,$(OPTIONAL)),-ldsk) -lm

# A reproducer's start-up goes in this order.
REPRO_PARTS := $(patsubst %,harness/repro/parts/%.parts,frame traps fpu trials board keyboard timer)
HOST_C := $(sort $(wildcard $(patsubst %,harness/%/*.c,base log disk judge repro run report commands)))
ASSETS := $(addprefix $(G)/,bootsect.bin stage.bin tier.bin $(BANKS) catalog.txt symbols.txt names.txt steps.txt macros.txt user32.elf user64.elf \
	$(FIRMWARE)) harness/run/setups.ini harness/disk/readme.txt machines/chipsets.txt \
	harness/report/page.html harness/report/atlas.html \
	harness/report/times.css $(REPRO_PARTS) $(RULES) $(sort $(wildcard harness/judge/released/*)) $(sort $(wildcard machines/*.log))

$(BUILD)/assets.c: scripts/build/embed.sh $(ASSETS) $(BUILD)/stamp
	sh scripts/build/embed.sh $(VERSION) $(BUILD_ID) $(ASSETS) > $@

# host_variant DIRECTORY, COMPILER, FLAGS: the objects of one build of the host code.
define host_variant
$(BUILD)/$1/%.o: harness/%.c $(GUEST_HEADERS) $(BUILD)/flags
	@mkdir -p $$(@D)
	$2 $(HOST_FLAGS) $(WARNINGS) $(CPPFLAGS) $3 -MMD -MP -c $$< -o $$@
$(BUILD)/$1/assets.o: $(BUILD)/assets.c harness/base/files.h
	@mkdir -p $$(@D)
	$2 $(HOST_FLAGS) -c $$< -o $$@
$1_LIBRARY := $(BUILD)/$1/assets.o $(patsubst harness/%.c,$(BUILD)/$1/%.o,$(filter-out harness/commands/main.c,$(HOST_C)))
-include $(wildcard $(BUILD)/$1/*.d $(BUILD)/$1/*/*.d $(BUILD)/$1/*/*/*.d)
endef

$(eval $(call host_variant,host,$(CC),$(CFLAGS)))

$(BUILD)/pcquirks: $(BUILD)/host/commands/main.o $(host_LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) -o $@

# The guest is built with this program's output, so it has only the rules and the catalog inside it.
$(BUILD)/rule_assets.c: scripts/build/embed.sh $(G)/catalog.txt $(RULES)
	sh scripts/build/embed.sh '' '' $(filter-out %.sh,$^) > $@

$(BUILD)/screen_rules: $(BUILD)/rule_assets.c $(patsubst %,$(BUILD)/host/%.o,tools/screen_rules judge/rules \
		judge/rule_file base/catalog base/console base/error base/files base/question base/text)
	$(CC) $(HOST_FLAGS) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) -o $@

WEB_SCRIPTS := $(patsubst %,harness/web/%.js,types read judge nearest page)
$(BUILD)/web.js: $(WEB_SCRIPTS)
	cat $^ > $@

$(BUILD)/pcquirks.html: $(BUILD)/web harness/web/frame.html $(BUILD)/web.js
	$^ > $@

$(BUILD)/room $(BUILD)/web: $(BUILD)/%: $(BUILD)/host/tools/%.o $(host_LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) -o $@

$(BUILD)/room.txt: $(BUILD)/room
	$< > $@ || { cat $@; exit 1; }
	@cat $@
