/* Telling how 36-bit words lie in eight-bit frames. */
#include "tests/formats/records/rig.h"

static enum packing packing_of(const char *objects)
{
	return guess_packing(sample_of_tape(objects));
}

TEST(a_packing_fits_blocks_that_leave_its_spare_bits_alone)
{
	static const struct {
		const char *block;
		bool core_dump, ansi_ascii;
	} cases[] = {
		{ "x7F7F7F7F0F", true, true },	{ "xFFFFFFFF0F", true, false },
		{ "x7F7F7F7FFF", false, true }, { "x8000000000", true, false },
		{ "x0080000000", true, false }, { "x0000800000", true, false },
		{ "x0000008000", true, false }, { "x0000000010", false, true },
		{ "x000000073F", true, true },	{ "x000000022F", true, true },
		{ "x000000021F", false, true }, { "x00000000008000000080", false, false },
		{ "x00000000", false, false },	{ "x000000000000", false, false },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const struct sample *sample = sample_of_tape(cases[i].block);

		ck_assert_msg(packing_fits(PACKING_CORE_DUMP, sample) == cases[i].core_dump &&
				      packing_fits(PACKING_ANSI_ASCII, sample) ==
					      cases[i].ansi_ascii,
			      "%s", cases[i].block);
	}
}

TEST(a_quarter_of_the_sample_may_be_labels)
{
	ck_assert(packing_fits(PACKING_CORE_DUMP, sample_of_tape("'HDR1:5 #15")));
	ck_assert(!packing_fits(PACKING_CORE_DUMP, sample_of_tape("'HDR1:6 #15")));
}

TEST(core_dump_words_use_every_bit_that_they_are_given)
{
	EQUAL(packing_of("x8080808000808080800180808080028080808003"), PACKING_CORE_DUMP);
	EQUAL(packing_of("x8080808000808080800180808080028080808002"), PACKING_AUTO);
	EQUAL(packing_of("x7F80808000808080800180808080028080808003"), PACKING_AUTO);
	EQUAL(packing_of("x8080807F00808080800180808080028080808003"), PACKING_AUTO);
	EQUAL(packing_of("x80808080008080808001808080800280808080F3"), PACKING_AUTO);
	EQUAL(packing_of(text("x%0200d", 0)), PACKING_AUTO);
}

TEST(ansi_ascii_shows_by_two_line_numbers)
{
	EQUAL(packing_of("x30303130B030303230B0"), PACKING_ANSI_ASCII);
	EQUAL(packing_of("x30303130B03030323030"), PACKING_AUTO);
	EQUAL(packing_of("x30303130B041303230B0"), PACKING_AUTO);
	EQUAL(packing_of("x30303130B030303230C1"), PACKING_AUTO);
}

static const char *words_ending_from(unsigned first, unsigned count)
{
	const char *block = "x";

	while (count-- > 0)
		block = text("%s41424344%02X", block, first + count);
	return block;
}

TEST(ansi_ascii_shows_by_bit_35_in_many_different_words)
{
	EQUAL(packing_of(words_ending_from(0x80, 16)), PACKING_ANSI_ASCII);
	EQUAL(packing_of(words_ending_from(0xF0, 16)), PACKING_ANSI_ASCII);
	EQUAL(packing_of(words_ending_from(0x80, 15)), PACKING_AUTO);
	EQUAL(packing_of(words_ending_from(0x40, 64)), PACKING_AUTO);
}
