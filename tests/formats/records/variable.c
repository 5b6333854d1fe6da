/* IBM's descriptors. */
#include "tests/formats/records/rig.h"

TEST(a_block_descriptor_has_a_short_and_a_long_form)
{
	static const struct {
		uint8_t word[4];
		size_t length;
	} cases[] = {
		{ { 0x7F, 0xF8, 0, 0 }, 32760 }, { { 0x01, 0x01, 0, 0 }, 257 },
		{ { 0x80, 0, 0, 10 }, 10 },	 { { 0x81, 0x03, 0x05, 0x07 }, 0x01030507 },
		{ { 0, 10, 0, 1 }, 0 },		 { { 0, 10, 1, 0 }, 0 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		EQUAL(variable_block_length(cases[i].word, 4), cases[i].length);
		EQUAL(variable_block_length(cases[i].word, 3), 0);
	}
}

TEST(each_segment_says_where_in_its_record_it_lies)
{
	static const char *const cases[][2] = {
		{ "x0017000000050000410005010042000503004300040200", "[A] [B C ]" },
		{ "x00040000", "" },
		{ "x00040000FFFF", "" },
		{ "x0003000041", "![<00><03><00><00>A]" },
		{ "x0008000000040000FFFFFFFFFFFFFFFFFFFF", "[]" },
		{ "x00050000FF", "![<FF>]" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		SAME(segments_of(recipe_for("ascii", "vbs"), sample_of_tape(cases[i][0])),
		     cases[i][1]);
	SAME(segments_of(recipe_for("ascii", "vb"), sample_of_text("|A")), "![A]");
}

/* The descriptors that a record of so many characters is given. */
static const char *descriptors_for(size_t count)
{
	struct buffer record = { 0 };
	struct buffer out = { 0 };
	const char *words = "";
	size_t done = 0;

	while (record.size <= count)
		buffer_printf(&record, "%zu", record.size);
	variable_put_record(&out, record.data, count);
	for (size_t at = 0, length = 0; at < out.size; at += length) {
		const uint8_t *word = out.data + at;

		length = word[0] * 256U + word[1];
		words = text("%s %zu/%u/%u", words, length, word[2], word[3]);
		ck_assert(at + length <= out.size &&
			  memcmp(word + 4, record.data + done, length - 4) == 0);
		done += length - 4;
	}
	buffer_free(&record);
	buffer_free(&out);
	return words + 1;
}

TEST(a_record_too_long_for_one_descriptor_gets_several)
{
	SAME(descriptors_for(0), "4/0/0");
	SAME(descriptors_for(1), "5/0/0");
	SAME(descriptors_for(32756), "32760/0/0");
	SAME(descriptors_for(32757), "32760/1/0 5/2/0");
	SAME(descriptors_for(65514), "32760/1/0 32760/3/0 6/2/0");
}

TEST(the_letters_of_a_name_say_whether_records_share_blocks_and_span_them)
{
	static const char *const blocks[][2] = {
		{ "x000E000000050000C100050000C2", "vb" },
		{ "x0009000000050100C1", "vs" },
		{ "x000E000000050000C100050100C2", "vbs" },
	};

	for (size_t i = 0; i < COUNT(blocks); i++)
		ck_assert(guess_described_format(sample_of_tape(blocks[i][0]), 8) ==
			  record_format_named(blocks[i][1]));
}
