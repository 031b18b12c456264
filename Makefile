# make [all]     the host program, the four floppy images, the CD image and the ROM, in build/
# make install   under PREFIX and DESTDIR
# make web       the page that judges a log in a browser, build/pcquirks.html
# make dist      a source archive, the images and that page, with checksums, in build/dist/
# make atlas     every recorded machine on one page, build/atlas.html
# make room      what is left of each limit on the suite
# make bench     the speed ratios of docs/speed.md
# CROSS=x86_64-linux-gnu- names the toolchain for the guest, on a host that is not x86.
# STRICT=1 makes warnings errors. `./run.sh test` runs the tests.

VERSION := 1.1.0
BUILD ?= build
PREFIX ?= /usr/local
CROSS ?=

# A source archive carries its commit in BUILD_ID.
BUILD_ID := $(shell cat BUILD_ID 2>/dev/null || { test -e .git && \
	git describe --always --abbrev=7 --dirty=+ --exclude='*' 2>/dev/null; } || echo unknown)
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wvla -Wundef $(if $(STRICT),-Werror)
SIZES := 360k 720k 1200k 1440k
IMAGES := $(SIZES:%=$(BUILD)/pcquirks-%.img)
FIRMWARE := bios-xt.bin bios-m24.bin bios-at.bin bios-rom.bin kbc.bin

.PHONY: all install uninstall web dist atlas room bench clean
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:

all: $(BUILD)/pcquirks $(BUILD)/room.txt $(IMAGES) $(BUILD)/pcquirks.iso $(BUILD)/pcquirks.rom

include mk/guest.mk mk/host.mk mk/tests.mk

# These files change when their text does, and so rebuild what depends on it.
define remember
$(shell mkdir -p $(BUILD) && text='$(subst ','\'',$2)' && \
	{ test "$$(cat $(BUILD)/$1 2>/dev/null)" = "$$text" || printf '%s\n' "$$text" > $(BUILD)/$1; })
endef
$(call remember,flags,$(CC) $(CPPFLAGS) $(CFLAGS) $(OPTIONAL) $(WARNINGS))
$(call remember,guest-flags,$(CROSS) $(GUEST_CFLAGS))
$(call remember,stamp,$(VERSION) $(BUILD_ID) $(ASSETS) $(PROBES))
$(BUILD)/flags $(BUILD)/guest-flags $(BUILD)/stamp:
	@mkdir -p $(@D) && touch $@

$(BUILD)/pcquirks-%.img: $(BUILD)/pcquirks
	$< image --force --size $* $@

$(BUILD)/pcquirks.rom: $(BUILD)/pcquirks
	$< image --force $@

# The CD boots the 1.44M image as a write-protected floppy. A fixed date keeps it reproducible.
$(BUILD)/pcquirks.iso: $(BUILD)/pcquirks-1440k.img
	SOURCE_DATE_EPOCH=1767225600 xorriso -as mkisofs -quiet -r -V PCQUIRKS \
		--set_all_file_dates 2026010100000000 -b $(<F) -c boot.cat -o $@ $< 2>$@.out || \
		{ cat $@.out >&2; exit 1; }

INSTALLED := bin/pcquirks share/man/man1/pcquirks.1 share/bash-completion/completions/pcquirks

install: $(BUILD)/pcquirks
	install -D -m 755 $< '$(DESTDIR)$(PREFIX)/bin/pcquirks'
	install -D -m 644 docs/pcquirks.1 '$(DESTDIR)$(PREFIX)/share/man/man1/pcquirks.1'
	install -D -m 644 harness/commands/completion.bash '$(DESTDIR)$(PREFIX)/share/bash-completion/completions/pcquirks'
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/doc/pcquirks' README.md LICENSE
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/doc/pcquirks/docs' docs/*.md docs/*.png

uninstall:
	cd '$(DESTDIR)$(PREFIX)' && rm -rf $(INSTALLED) share/doc/pcquirks

web: $(BUILD)/pcquirks.html

dist: all web
	sh scripts/dist.sh $(VERSION) $(BUILD_ID) $(BUILD)

room: $(BUILD)/room
	@$<

atlas: $(BUILD)/pcquirks
	$< diff --recorded --format html > $(BUILD)/atlas.html || [ $$? = 1 ]

bench: $(BUILD)/pcquirks $(BUILD)/bench/make_logs $(BUILD)/bench/bare_core $(patsubst %,$(BUILD)/bench/%.img,floor serial reboots)
	bash harness/tests/bench/bench.sh $(BUILD)

clean:
	rm -rf $(BUILD)
