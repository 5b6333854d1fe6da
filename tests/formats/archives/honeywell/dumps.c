#include "tests/formats/archives/honeywell/dumps.h"

#include <sys/param.h>

#include "formats/base/words.h"

#define Z_LINE " z z z z z z z z z z z z z z z z"

static uint64_t words[16 * RECORD];
size_t mx_count;
unsigned mx_frame_bits = 8;

void mx_put_text(uint64_t *to, const char *string)
{
	for (size_t i = 0; string[i]; i++)
		to[i / 4] |= (uint64_t)string[i] << (27 - 9 * (i % 4));
}

void mx_put_clock(uint64_t *to, uint64_t clock)
{
	to[0] = clock >> 36;
	to[1] = clock & MASK;
}

void mx_put_names(uint64_t *preamble, size_t field, size_t offset, const char *names)
{
	char *rest = text("%s", names);

	preamble[field] |= offset;
	for (const char *name = NULL; (name = strsep(&rest, " ")); offset += 9) {
		preamble[offset] = (uint64_t)strlen(name) << 19;
		mx_put_text(preamble + offset + 1, name);
		preamble[field + 1]++;
	}
}

uint64_t *mx_entry(unsigned type, const char *directory, const char *names, size_t pages)
{
	uint64_t *preamble = words + mx_count + 32;
	const char *name = text("%.*s", (int)strcspn(names, " "), names);

	mx_put_text(words + mx_count,
		    Z_LINE "This is the beginning of a backup logical record.       " Z_LINE);
	preamble[-2] = pages * PAGE - 32;
	preamble[0] = strlen(directory);
	mx_put_text(preamble + 1, directory);
	preamble[43] = strlen(name);
	mx_put_text(preamble + 44, name);
	preamble[53] = type;
	mx_put_clock(preamble + 54, CLOCK + DAY);
	preamble[64] = BRANCH << 18;
	preamble[65] = 1;
	mx_put_clock(preamble + BRANCH + 4, CLOCK);
	mx_put_names(preamble, BRANCH + 17, 130, names);
	mx_count += pages * PAGE;
	return preamble;
}

uint64_t *mx_segment(const char *names, const char *contents, size_t size)
{
	uint64_t *preamble = mx_entry(SEGMENT, ">d", names, 1);

	preamble[-1] = size;
	preamble[52] = 9 * strlen(contents);
	mx_put_text(words + mx_count, contents);
	mx_count += roundup(size, PAGE);
	return preamble;
}

static uint64_t checksum(const uint64_t *record)
{
	uint64_t sum = 0;
	uint64_t carry = 0;

	for (size_t i = 0; i < 1040; i = i == 5 ? 7 : i == 7 ? 1032 : i + 1) {
		sum += record[i] + carry;
		carry = sum > MASK;
		sum &= MASK;
		sum = (sum * 2 & MASK) + (sum >> 35);
	}
	return sum + carry;
}

void mx_record(size_t index, uint64_t flags, enum fault fault)
{
	const size_t used = flags & FLAG(0) ? 1 : MIN(RECORD, mx_count - index * RECORD);
	uint64_t block[8 + RECORD + 8] = {
		fault == NOISE ? 1 : 0670314355245,
		roll(1 << 18) * UINT64_C(01000001), /* the unique id */
		[3] = index % 2 << 18 | (1 + index / 2),
		used * 36 << 18 | (size_t)RECORD * 36,
		flags,
		[7] = 0512556146073,
		[1032] = 0107463422532,
		[1035] = 01540 + 36 * (MIN(index * RECORD, mx_count) + used),
		MASK,
		[1039] = 0265221631704,
	};
	struct buffer sixes = { 0 };

	memcpy(block + 8, words + index * RECORD, used * sizeof(*words));
	block[1035] += fault == WRONG_TOTAL ? 3600 : 0;
	block[6] = fault == NO_CHECKSUM ? 0 : checksum(block);
	words_split(&sixes, SHAPE_SIX_BIT, block, COUNT(block) - (fault == SHORT_TRAILER));
	bits_append(&draft, mx_frame_bits, sixes.data, 6, 0, 6 * sixes.size);
	buffer_free(&sixes);
	if (fault == BAD || fault == NOISE)
		end_bad_block();
	end_block();
}

void mx_records(size_t first, size_t end)
{
	for (size_t index = first; index < end && index * RECORD < mx_count; index++) {
		mx_record(index, 0, SOUND);
		if (index % 2)
			end_file();
	}
}

void mx_end_reel(void)
{
	mx_records(0, SIZE_MAX);
	mx_record(howmany(mx_count, RECORD), FLAG(0) | FLAG(2), SOUND);
	memset(words, 0, sizeof(words));
	mx_count = 0;
}

void mx_reload(void)
{
	mx_end_reel();
	SAME(shelve(mx_frame_bits == 8 ? 9 : 7), "multics-backup");
}

void mx_three_segments(void)
{
	mx_segment("a", text("%4000s", "A"), 1024);
	mx_segment("b", text("%8000s", "B"), 2048);
	mx_segment("c", "C", 1);
}
