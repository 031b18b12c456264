# The programs that the tests and the benchmark use, and the linters.

SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 60
READERS := log disk rules setups
UNIT_C := $(sort $(wildcard harness/tests/unit/*.c)) harness/tests/readers.c

.PHONY: test-programs fuzz $(READERS:%=fuzz-%) lint-format lint-shell lint-js lint-tidy format manual

$(eval $(call host_variant,checked,$(CC),$(SANITIZE)))
$(eval $(call host_variant,fuzzed,$(FUZZ_CC),$(SANITIZE) -fsanitize=fuzzer-no-link))

test-programs: $(BUILD)/pcquirks.html $(G)/names.nm $(BUILD)/checked/pcquirks $(BUILD)/checked/unit $(BUILD)/bench/make_logs $(BUILD)/bench/bare_core \
	$(BUILD)/host/listings $(BUILD)/host/reproducers

$(BUILD)/checked/pcquirks: $(BUILD)/checked/commands/main.o $(checked_LIBRARY)
	$(CC) $(SANITIZE) $^ $(HOST_LIBS) -o $@

$(BUILD)/checked/unit: $(UNIT_C:harness/%.c=$(BUILD)/checked/%.o) $(checked_LIBRARY)
	$(CC) $(SANITIZE) $^ $(HOST_LIBS) -lcmocka -lx86emu -o $@

# For the tests that call or patch the guest's routines by name.
$(G)/names.nm: $(G)/payload.elf
	$(CROSS)nm -n $< | awk '$$3 !~ /[.@]/ && !seen[$$3]++' > $@

$(BUILD)/fuzzed/fuzz-%: harness/tests/fuzz.c $(BUILD)/fuzzed/tests/readers.o $(fuzzed_LIBRARY)
	$(FUZZ_CC) $(HOST_FLAGS) $(SANITIZE) -fsanitize=fuzzer -DREADER=read_as_$* $^ $(HOST_LIBS) -o $@

fuzz: $(READERS:%=fuzz-%)
$(READERS:%=fuzz-%): fuzz-%: $(BUILD)/fuzzed/fuzz-% $(BUILD)/pcquirks-360k.img
	mkdir -p $(BUILD)/fuzzed/$*
	$(SEED_$*) > $(BUILD)/fuzzed/$*/seed
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=16384 -artifact_prefix=$(BUILD)/fuzzed/ $(BUILD)/fuzzed/$*
SEED_log := sed -n '1,10p; $$p' machines/bochs-2.7.log
SEED_disk := head -c 8000 $(BUILD)/pcquirks-360k.img
SEED_setups := cat harness/run/setups.ini
SEED_rules := cat tests/names.rules tests/a20/gate.rules

$(BUILD)/bench/make_logs: $(BUILD)/host/tests/bench/make_logs.o $(host_LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) -o $@

$(BUILD)/bench/bare_core: $(BUILD)/host/tests/bench/bare_core.o
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) -lx86emu -o $@

$(BUILD)/host/listings $(BUILD)/host/reproducers: $(BUILD)/host/%: $(BUILD)/host/tests/%.o $(host_LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) -o $@

$(BUILD)/bench/%.img: harness/tests/bench/floor.asm
	@mkdir -p $(@D)
	$(NASM) -I. -f bin -DWITH_$* $< -o $@

ALL_C := $(sort $(shell find boot harness lib tests -name '*.[ch]'))
ALL_SHELL := run.sh .ci/run harness/commands/completion.bash $(sort $(shell find harness scripts -name '*.sh'))

format:
	clang-format -i $(ALL_C)

manual:
	for page in docs/log-format.md docs/real-pc.md docs/rom.md; do \
		sh scripts/manual.sh $$page > $(BUILD)/page && cp $(BUILD)/page $$page; done

lint-format:
	clang-format --dry-run --Werror $(ALL_C)

# Each page's scripts share one scope, so they are checked as one file.
$(BUILD)/%-page.js: harness/report/%.html
	sed '1,/^<script>$$/d; /^<\/script>$$/,$$d' $< > $@

lint-js: $(BUILD)/web.js $(BUILD)/page-page.js $(BUILD)/atlas-page.js
	NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint --format unix $^ harness/tests/system/*.js
	for script in $^; do tsc --noEmit --allowJs --checkJs --strict --target es2020 $$script || exit; done

lint-shell:
	shellcheck -x $(ALL_SHELL)

# The analyzer's own budget of 225,000 nodes a function takes three times as long, and goes round the same loops.
TIDY_NODES ?= 50000
TIDY_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_NODES)

lint-tidy: $(addprefix tidy/,$(filter %.c,$(ALL_C)))
tidy/harness/usermode/%: $(GUEST_HEADERS)
	clang-tidy --quiet harness/usermode/$* -- $(TIDY_BUDGET) $(GUEST_FLAGS) $(TIER_FLAGS)
tidy/harness/%: $(GUEST_HEADERS)
	clang-tidy --quiet harness/$* -- $(TIDY_BUDGET) $(HOST_FLAGS) -DREADER=read_as_log
tidy/%: $(GUEST_HEADERS)
	clang-tidy --quiet $* -- $(TIDY_BUDGET) $(GUEST_FLAGS) $(TIER_FLAGS)
