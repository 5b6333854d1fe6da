# make             build build/reelfs; installs nothing
# make demo        install what is missing, then mount a sample reel and show it
# make check       install what is missing, then run every test
# make sanitize    the tests again, under ASan with UBSan and then under TSan
# make lint        formatters, linters and the strict compile
# make fuzz        each fuzz target for FUZZ_SECONDS
# make bench       our speed beside that of other tools; ROWS=WORD for the rows that have that word
# make install, uninstall, dist, deb, clean

VERSION = 1.0.0

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/reelfs
COMPLETIONDIR ?= $(DATADIR)/bash-completion/completions

BUILD ?= build
CFLAGS ?= -O2 -g $(TUNING)
PKG_CONFIG ?= pkg-config
FUZZ_SECONDS ?= 600

LIBRARIES = fuse3 libbsd libarchive libdeflate libzstd zlib
WARNINGS = -Wall -Wextra
STRICT = -Werror -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wformat=2 -Wvla -Wundef -Wwrite-strings

# Each is worked out once, and only when something is compiled.
once = $(eval $(1) := $(shell $(2)))$($(1))
# The emulation is many small functions in many files, and x86 string instructions are slow to
# start for blocks as short as these. Each flag is used if the compiler can link with it.
TUNING = $(call once,TUNING,for flag in -flto=auto -mstringop-strategy=libcall; do \
	echo 'int main(void) { return 0; }' | $(CC) -Werror $$flag -x c -o /dev/null - 2>/dev/null && \
	echo $$flag; done)
INCLUDES = $(call once,INCLUDES,$(PKG_CONFIG) --cflags $(LIBRARIES) | sed 's/-I/-isystem /g')
LIBS = $(call once,LIBS,$(PKG_CONFIG) --libs $(LIBRARIES) && echo -lbz2 -lcsv -lm -pthread)
LANGUAGE = -std=c11 -I. $(INCLUDES) -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DFUSE_USE_VERSION=35 -DREELFS_VERSION='"$(VERSION)"'

SOURCES := $(sort $(shell find formats engine fs -name '*.c'))
FUSE_SOURCES := fs/main.c $(wildcard fs/fuse/*.c)
SUITE_SOURCES := $(sort $(wildcard tests/*.c) $(shell find tests/formats tests/engine tests/fs -name '*.c'))
FUZZERS := $(filter-out rig,$(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c)))
ARCHIVE_FORMATS := $(shell sed -n 's/.*\.name = "\([^"]*\)".*/\1/p' formats/archives/*/*.c)
FUZZERS += $(ARCHIVE_FORMATS:%=archive-%)
C_FILES := $(shell find formats engine fs tests -name '*.[ch]')
SCRIPTS := $(wildcard .ci/run .ci/*.sh tools/*.sh mnt-examples/*.sh docs/*.bash tests/*/*.sh \
	tests/mount/*.bats tests/mount/*.bash)

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
CORE := $(call objects,$(filter-out $(FUSE_SOURCES),$(SOURCES)))

.PHONY: all demo check test sanitize lint format fuzz fuzzers bench install uninstall dist deb clean
.SECONDARY:

all: $(BUILD)/reelfs

$(BUILD)/reelfs: $(CORE) $(call objects,$(FUSE_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) $(LDLIBS)

$(BUILD)/%.o: %.c Makefile | $(BUILD)/.libraries
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/.libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo "Libraries are missing. On Debian or Ubuntu: tools/packages.sh build" >&2; exit 1; }
	@mkdir -p $(@D) && touch $@

$(BUILD)/suites: $(CORE) $(call objects,$(SUITE_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) $$($(PKG_CONFIG) --libs check) $(LDLIBS)

$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(BUILD)/tests/fuzz/rig.o $(CORE)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBS)

# One program serves every format, and knows which by its name.
$(BUILD)/fuzz-archive-%: $(BUILD)/fuzz-archive
	ln -f $< $@

$(BUILD)/bench-%: $(BUILD)/tests/bench/%.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

demo:
	@tools/packages.sh build
	@$(MAKE) -s $(JOBS) all
	@tools/demo.sh $(BUILD)/reelfs

check:
	@tools/packages.sh build test
	@$(MAKE) -s $(JOBS) test

test: $(BUILD)/reelfs $(BUILD)/suites
	$(BUILD)/suites
	tests/mount/run.sh $(BUILD)/reelfs $(MOUNT_TESTS)

# Without TZ, glibc sets the zone up again at every call, under a lock that TSan cannot see.
sanitize:
	$(MAKE) -s $(JOBS) test BUILD=$(BUILD)/asan CC=clang \
		CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
	TZ=UTC $(MAKE) -s $(JOBS) test BUILD=$(BUILD)/tsan CC=clang \
		CFLAGS='-O1 -g -fsanitize=thread' MOUNT_TESTS='concurrency durability'

lint:
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck -x $(SCRIPTS)
	tools/layers.sh
	$(MAKE) -s $(JOBS) all BUILD=$(BUILD)/strict CFLAGS='-O2 $(STRICT)'
	printf '%s\n' $(filter %.c,$(C_FILES)) | \
		xargs -P $$(nproc) -I {} clang-tidy --quiet {} -- $(LANGUAGE) 2>$(BUILD)/tidy.log

format:
	@clang-format -i $(C_FILES)

fuzzers: $(FUZZERS:%=$(BUILD)/fuzz-%)

fuzz:
	@tools/packages.sh build test lint
	$(MAKE) -s $(JOBS) fuzzers BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='-O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all'
	$(MAKE) -s $(JOBS) $(BUILD)/suites
	mkdir -p $(BUILD)/fuzz/corpus
	REELFS_SEEDS=$$(realpath $(BUILD)/fuzz/corpus) $(BUILD)/suites >/dev/null
	tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZERS)

bench:
	@tools/packages.sh build test
	@$(MAKE) -s $(JOBS) all $(patsubst tests/bench/%.c,$(BUILD)/bench-%,$(wildcard tests/bench/*.c))
	@tests/bench/run.sh $(BUILD) '$(ROWS)'

install: $(BUILD)/reelfs
	install -D -m 755 $(BUILD)/reelfs '$(DESTDIR)$(BINDIR)/reelfs'
	install -D -m 644 docs/reelfs.1 '$(DESTDIR)$(MANDIR)/man1/reelfs.1'
	install -D -m 644 docs/reelfs.5 '$(DESTDIR)$(MANDIR)/man5/reelfs.5'
	install -D -m 644 docs/completion.bash '$(DESTDIR)$(COMPLETIONDIR)/reelfs'
	install -D -m 644 -t '$(DESTDIR)$(DOCDIR)' README.md
	install -D -m 644 -t '$(DESTDIR)$(DOCDIR)/docs' docs/*.md
	install -D -m 755 -t '$(DESTDIR)$(DOCDIR)/examples' mnt-examples/*.sh
	install -D -m 644 -t '$(DESTDIR)$(DOCDIR)/examples' mnt-examples/*.ini

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/reelfs' '$(DESTDIR)$(MANDIR)/man1/reelfs.1' \
		'$(DESTDIR)$(MANDIR)/man5/reelfs.5' '$(DESTDIR)$(COMPLETIONDIR)/reelfs' \
		'$(DESTDIR)$(DOCDIR)/README.md'
	rm -rf '$(DESTDIR)$(DOCDIR)/docs' '$(DESTDIR)$(DOCDIR)/examples'
	[ ! -d '$(DESTDIR)$(DOCDIR)' ] || rmdir --ignore-fail-on-non-empty '$(DESTDIR)$(DOCDIR)'

DISTRIBUTED = Makefile README.md LICENSE .clang-format .clang-tidy .ci debian docs engine formats \
	fs mnt-examples tests tools

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --sort=name --owner=0 --group=0 --transform 's,^,reelfs-$(VERSION)/,' \
		--file $(BUILD)/reelfs-$(VERSION).tar.gz $(DISTRIBUTED)

deb: dist
	@tools/packages.sh build package
	rm -rf $(BUILD)/deb && mkdir $(BUILD)/deb
	tar -C $(BUILD)/deb -xf $(BUILD)/reelfs-$(VERSION).tar.gz
	cd $(BUILD)/deb/reelfs-$(VERSION) && env -u MAKEFLAGS dpkg-buildpackage --no-sign
	cp $(BUILD)/deb/reelfs_$(VERSION)_*.deb $(BUILD)/

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/formats $(BUILD)/engine $(BUILD)/fs $(BUILD)/tests -name '*.d' 2>/dev/null)
