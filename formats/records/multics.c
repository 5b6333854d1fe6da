#include "formats/records/multics.h"

#include "formats/records/word36.h"

#define HEADER_START UINT64_C(0670314355245)
#define HEADER_END   UINT64_C(0512556146073)

enum { HEADER_WORDS = 8, BOOT_WORDS = 8 };
enum { NUMBER_WORD = 3, LENGTH_WORD = 4, FLAGS_WORD = 5, END_WORD = 7 };

static bool flag(uint64_t flags, unsigned bit)
{
	return flags >> (35 - bit) & 1;
}

bool multics_decode(const uint64_t *words, size_t count, struct multics_header *header)
{
	/* A bootable label has a transfer vector before its header. */
	const size_t start = words[0] == HEADER_START ? 0 : BOOT_WORDS;
	const uint64_t flags = words[start + FLAGS_WORD];

	*header = (struct multics_header){
		.first_data_word = start + HEADER_WORDS,
		.data_bits = words[start + LENGTH_WORD] >> 18,
		.number = words[start + NUMBER_WORD],
		.administrative = flag(flags, 0),
		.label = flag(flags, 1),
		.end_of_reel = flag(flags, 2),
		.rewritten = flag(flags, 15),
		.continues = flag(flags, 19),
	};
	return words[start] == HEADER_START && words[start + END_WORD] == HEADER_END &&
	       header->first_data_word * WORD_BITS + header->data_bits <= count * WORD_BITS;
}

bool multics_parse(const uint8_t *chars, size_t count, unsigned char_bits,
		   struct multics_header *header)
{
	uint64_t words[MULTICS_FIRST_WORDS];

	for (size_t i = 0; i < COUNT(words); i++)
		words[i] = bits_field(chars, count, char_bits, i * WORD_BITS, WORD_BITS);
	return multics_decode(words, count * char_bits / WORD_BITS, header);
}

static bool next(struct deblocker *deblocker, struct segment *segment)
{
	struct multics_header header;

	if (deblocker->at > 0 || deblocker->size == 0)
		return false;
	deblocker->at = 1;
	if (!multics_parse(deblocker->chars, deblocker->size, deblocker->recipe->char_bits,
			   &header))
		return give_up_words(deblocker, segment, 0, "not a Multics standard record");

	/* After a write error the record is written again, and the first copy may read well. */
	const bool repeated = header.rewritten && deblocker->memo == header.number + 1;

	deblocker->memo = header.number + 1;
	if (repeated || header.data_bits == 0 || (header.administrative && !header.label))
		return false;
	return yield_bits(deblocker, segment, header.first_data_word, header.data_bits,
			  header.label ? SEGMENT_WHOLE : SEGMENT_WHOLE | SEGMENT_STREAM);
}

const struct record_format multics_format = {
	.name = "multics",
	.describes_itself = true,
	.own_code = "ascii9",
	.next = next,
};
