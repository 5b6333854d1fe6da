/* The Multics standard record. */
#include "formats/records/multics.h"

#include "tests/formats/records/rig.h"

#define LABEL	  "600000000000"
#define REWRITTEN "000014000000"

static const char *header(unsigned number, unsigned bits, const char *flags)
{
	return text("670314355245 1 2 %06o000001 %06o110000 %s 6 512556146073", number, bits,
		    flags);
}

/* A record with two words of data. */
static const char *record(unsigned number, unsigned bits, const char *flags)
{
	return word_block(text("%s 101102103104 105106107110", header(number, bits, flags)), 10,
			  false);
}

static const char *data_of(const char *objects)
{
	return segments_of(recipe_for("ascii9", "multics"), sample_of_tape(objects));
}

TEST(only_the_bits_that_the_header_counts_are_data)
{
	SAME(data_of(record(0, 18, "0")), "~[101102]");
	SAME(data_of(record(0, 72, "0")), "~[101102103104105106107110]");
	SAME(data_of(record(0, 0, "0")), "");
	HAS(data_of(record(0, 73, "0")), "![670314355245");
	SAME(segments_of(recipe_for("ascii9", "multics"), sample_of_text("|")), "");
}

TEST(of_the_administrative_records_only_the_label_is_shown)
{
	SAME(data_of(text("%s %s", record(0, 9, LABEL), record(1, 9, "500000000000"))), "[101]");
}

TEST(a_bootable_label_has_eight_words_before_its_header)
{
	SAME(data_of(word_block(text("4235000 1 2 3 4 5 6 7 %s 101000000000", header(0, 9, LABEL)),
				18, false)),
	     "[101]");
}

TEST(a_rewritten_record_counts_only_if_its_first_copy_is_missing)
{
	SAME(data_of(text("%s %s %s %s", record(0, 9, "0"), record(0, 18, REWRITTEN),
			  record(1, 27, REWRITTEN), record(1, 36, "0"))),
	     "~[101] ~[101102103] ~[101102103104]");
}

TEST(a_block_without_both_constants_is_no_standard_record)
{
	HAS(data_of(word_block("670314355245 0 0 0 0 0 0 512556146072", 8, false)), "![6703");
	HAS(data_of(word_block("1 0 0 0 0 0 0 0 670314355244 0 0 0 0 0 0 512556146073", 16, false)),
	    "![0000");
	SAME(data_of("xFF"), "![77]");
}

TEST(each_flag_has_its_bit)
{
	for (unsigned bit = 0; bit < 36; bit++) {
		const uint64_t words[MULTICS_FIRST_WORDS] = {
			[0] = 0670314355245, [5] = 0400000000000 >> bit, [7] = 0512556146073
		};
		struct multics_header found;

		ck_assert(multics_decode(words, COUNT(words), &found));
		EQUAL(found.administrative, bit == 0);
		EQUAL(found.label, bit == 1);
		EQUAL(found.end_of_reel, bit == 2);
		EQUAL(found.rewritten, bit == 15);
		EQUAL(found.continues, bit == 19);
	}
}
