#include "formats/containers/foreign.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

static const struct signature {
	const char *magic;
	const char *computer;
} cassettes[] = {
	{ "ZXTape!\x1A", "a ZX Spectrum" },
	{ "C64-TAPE-RAW", "a Commodore" },
	{ "C16-TAPE-RAW", "a Commodore" },
	{ "C64 tape image", "a Commodore" },
	{ "C64S tape", "a Commodore" },
	{ "\x16\x16\x16\x24", "an Oric" },
	{ "\x16\x16\x16\x16\x24", "an Oric" },
	{ "\xC3KC-TAPE by AF", "a Robotron KC" },
	{ "\x1F\xA6\xDE\xBA\xCC\x13\x7D\x74", "an MSX" },
	{ "UEF File!", "an Acorn" },
	{ "Compressed Square Wave", "a home-computer" },
};

static bool begins_with(struct probe *probe, const char *magic)
{
	const uint8_t *head = probe_bytes(probe, 0, strlen(magic));

	return head && memcmp(head, magic, strlen(magic)) == 0;
}

/*
 * A Spectrum block is a 16-bit length, a flag, the data and a check byte: so much like TPC that
 * only the check tells. Returns the bytes that it takes in the file, or 0.
 */
static size_t spectrum_block(struct probe *probe, uint64_t offset, uint8_t flag)
{
	enum { LENGTH = 2 };
	const uint8_t *bytes = probe_bytes(probe, offset, LENGTH);
	const size_t length = bytes ? bytes[0] | (size_t)bytes[1] << 8 : 0;
	uint8_t check = 0;
	uint8_t any = 0;

	bytes = length ? probe_bytes(probe, offset + LENGTH, length) : NULL;
	if (!bytes || bytes[0] != flag)
		return 0;
	for (size_t i = 0; i < length; i++) {
		check ^= bytes[i];
		any |= bytes[i];
	}
	return any && !check ? LENGTH + length : 0;
}

/* It opens with a header, or is nothing but blocks of data. */
static bool is_spectrum(struct probe *probe)
{
	enum { HEADER_FLAG = 0, DATA_FLAG = 0xFF, HEADER_BLOCK = 21 };
	uint64_t offset = 0;

	if (spectrum_block(probe, 0, HEADER_FLAG) == HEADER_BLOCK)
		return true;
	for (size_t size = 1; size > 0; offset += size)
		size = spectrum_block(probe, offset, DATA_FLAG);
	return offset > 0 && offset == probe->source->size;
}

static const char *cassette_computer(struct probe *probe)
{
	for (size_t i = 0; i < COUNT(cassettes); i++)
		if (begins_with(probe, cassettes[i].magic))
			return cassettes[i].computer;
	return is_spectrum(probe) ? "a ZX Spectrum" : NULL;
}

/* A DECtape has a fixed number of blocks, and its image is just their words. */
static bool is_like_dectape(const struct probe *probe)
{
	static const struct {
		uint64_t blocks, words, word_bytes;
	} shapes[] = {
		{ 1474, 129, 2 }, /* PDP-8 */
		{ 1474, 128, 2 }, /* the same, less the word that OS/8 leaves unused */
		{ 578, 256, 2 },  /* PDP-11 */
		{ 578, 256, 4 },  /* the 18-bit machines and the PDP-10 */
	};

	for (size_t i = 0; i < COUNT(shapes); i++)
		if (probe->source->size ==
		    shapes[i].blocks * shapes[i].words * shapes[i].word_bytes)
			return true;
	return suffix_is_among(probe->source->path, " dta dectape tu55 tu56 linc ");
}

/* A roll opens with leader: blank tape, or channel 8 alone. One of rubouts passes for SIMH. */
static bool has_leader(const uint8_t *rows, size_t count)
{
	enum { SHORTEST_LEADER = 8, CHANNEL_8 = 0x80 };

	return count > SHORTEST_LEADER && memcmp(rows, rows + 1, SHORTEST_LEADER - 1) == 0 &&
	       (rows[0] == 0 || rows[0] == CHANNEL_8);
}

/* A Teletype punches channel 8 always, or for even parity. Either way its return is 8D. */
static bool is_teletype_text(const uint8_t *rows, size_t count)
{
	bool marked = true;
	bool even = true;

	for (size_t i = 0; i < count; i++) {
		marked = marked && (rows[i] == 0 || rows[i] & 0x80);
		even = even && !__builtin_parity(rows[i]);
	}
	return memmem(rows, count, marked ? "\x8D\x8A" : "\x8D\x0A", 2) && (marked || even);
}

static bool is_like_paper_tape(struct probe *probe)
{
	const size_t longest_roll = 128 * KIB; /* 1,000 feet, at ten rows an inch */
	const size_t count = probe->source->size;
	const uint8_t *rows = count <= longest_roll ? probe_bytes(probe, 0, count) : NULL;

	return suffix_is_among(probe->source->path, " pt ptp ptr ptap rim lda ") ||
	       (rows && (has_leader(rows, count) || is_teletype_text(rows, count)));
}

bool foreign_rule_out(struct probe *probe, int bid, struct error *error)
{
	const char *computer = bid < BID_CONFIRMED ? cassette_computer(probe) : NULL;

	if (computer)
		return FAIL(error, EINVAL,
			    "%s cassette file, not a tape image of the reel-to-reel kind; an "
			    "emulator of that computer reads it",
			    computer);
	if (bid > BID_NONE)
		return true;
	if (is_like_dectape(probe))
		return FAIL(error, EINVAL,
			    "not a tape image that reelfs reads: it looks like a DECtape, which is "
			    "laid out as a disk is; attach it to a simulator such as SIMH");
	if (is_like_paper_tape(probe))
		return FAIL(error, EINVAL,
			    "not a tape image that reelfs reads: it looks like paper tape, which "
			    "has no blocks; each byte of the file is a row of holes");
	return true;
}
