/* Recognising descriptors and line ends. */
#include "tests/formats/records/rig.h"

static const char *described(const struct sample *sample, unsigned char_bits)
{
	const struct record_format *format = guess_described_format(sample, char_bits);

	return format ? format->name : "none";
}

TEST(a_format_fits_by_the_share_of_blocks_with_no_fault)
{
	const struct recipe recipe = recipe_for("ascii", "d");
	const struct sample *sample = sample_of_text("0005A|0005AX|0005B0005C|X");

	ck_assert(format_fits(&recipe, sample, 50));
	ck_assert(!format_fits(&recipe, sample, 51));
}

TEST(one_block_in_ten_may_have_damaged_descriptors)
{
	SAME(described(sample_of_text(text("%sX", copies("0005A|", 9))), 8), "d");
	SAME(described(sample_of_text(text("%sX", copies("0005A|", 8))), 8), "none");
	SAME(described(sample_of_tape(text("%s'X", copies("x0009000000050000C1 ", 9))), 8), "v");
}

TEST(descriptors_need_eight_bits_and_a_record_to_describe)
{
	SAME(described(sample_of_text("0005A"), 8), "d");
	SAME(described(sample_of_text("0005A"), 6), "none");
	SAME(described(sample_of_text("^^^^"), 8), "none");
	SAME(described(sample_of_text(""), 8), "none");
}

TEST(gcos_blocks_start_at_serial_one_or_are_several_and_full)
{
	static const struct {
		const char *control;
		unsigned words, blocks;
		const char *format;
	} cases[] = {
		{ "000001000002", 9, 1, "gcos" }, { "000002000002", 3, 2, "none" },
		{ "000002000002", 3, 3, "gcos" }, { "000002000002", 4, 3, "gcos" },
		{ "000002000002", 5, 3, "none" }, { "000002000003", 5, 3, "gcos" },
	};

	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		const bool seven = i % 2;
		const char *block = word_block(text("%s 000001000200 1 200", cases[i / 2].control),
					       cases[i / 2].words, seven);

		SAME(described(sample_of_tape(copies(text("%s ", block), cases[i / 2].blocks)),
			       seven ? 6 : 8),
		     cases[i / 2].format);
	}
	SAME(described(sample_of_tape(word_block("000001000001 000000170000", 2, false)), 8),
	     "gcos");
}

static const char *data_sampled(struct recipe recipe, const char *blocks, size_t limit)
{
	struct buffer out = { 0 };

	sample_records(&out, &recipe, sample_of_text(blocks), limit);

	const char *data = text("%s", buffer_text(&out));

	buffer_free(&out);
	return data;
}

TEST(sampled_records_lose_their_descriptors)
{
	SAME(data_sampled(recipe_for("ascii", "d"), "0006AB0005C|0005D", 100), "ABCD");
}

TEST(each_block_gives_its_share_of_a_sample_in_whole_words)
{
	const char *blocks = text("%s|%s", copies("A", 500), copies("B", 500));
	struct recipe recipe = recipe_for("ascii", "u");

	for (size_t limit = 0; limit < 400; limit += 57) {
		for (int padded = 0; padded < 2; padded++) {
			recipe.packing = padded ? PACKING_CORE_DUMP : PACKING_BINARY;

			const char *data = data_sampled(recipe, blocks, limit);
			const size_t share = strspn(data, "A");

			EQUAL(strlen(data), 2 * share);
			EQUAL(share % (padded ? 5 : 18), 0);
			ck_assert(share > limit / 2 && share <= limit / 2 + 20);
		}
	}
}

TEST(a_return_ends_lines_only_in_ascii_with_no_line_feed)
{
	struct recipe ascii = recipe_for("ascii", NULL);
	const struct recipe ebcdic = recipe_for("ebcdic", NULL);
	const struct recipe packed = recipe_for("ascii7", NULL);

	ck_assert(!guess_return_ends_line(&ascii, sample_of_text("")));
	ck_assert(!guess_return_ends_line(&ascii, sample_of_text("A")));
	ck_assert(!guess_return_ends_line(&ascii, sample_of_text("A\r|\n")));
	ck_assert(!guess_return_ends_line(&ebcdic, sample_of_text("\r")));
	ck_assert(!guess_return_ends_line(&packed, sample_of_text("\r")));
	ck_assert(guess_return_ends_line(&ascii, sample_of_text("\r")));
	ascii.char_bits = 6;
	ck_assert(!guess_return_ends_line(&ascii, sample_of_text("\r")));
}

static bool is_stream(const char *code, const char *blocks)
{
	struct recipe recipe = recipe_for(code, NULL);

	recipe.packing = PACKING_ANSI_ASCII;
	return guess_stream(&recipe, sample_of_text(blocks));
}

TEST(a_stream_has_a_line_end_every_few_hundred_characters)
{
	ck_assert(is_stream("ascii", text("%400s\n", "A")));
	ck_assert(!is_stream("ascii", text("%401s\n", "A")));
	ck_assert(is_stream("ascii", "A\rB"));
	ck_assert(is_stream("ebcdic", "\xC1\x15"));
	ck_assert(is_stream("ascii-mark", "\xC1\x8A"));
	ck_assert(!is_stream("ascii", "~~~"));
	ck_assert(!is_stream("gbcd", "\1\n"));
}

TEST(a_stream_is_mostly_text_and_padding_does_not_count)
{
	ck_assert(is_stream("ascii", "AB\1\n~~~~~~"));
	ck_assert(is_stream("ascii", "\t\r\1\n"));
	ck_assert(is_stream("ascii", "A \x7F\n"));
	ck_assert(!is_stream("ascii", "A\x7F\n"));
	ck_assert(is_stream("ebcdic", "\xA1\x15")); /* a tilde */
	ck_assert(!is_stream("ascii", "A\1\n"));
	ck_assert(!is_stream("ascii", "A\xE9\n"));
	ck_assert(is_stream("ISO-8859-1", "\xA0\xE9\1\n"));
	ck_assert(!is_stream("ISO-8859-1", "A\x9F\n"));
}

TEST(ebcdic_must_be_nearly_all_text_since_packed_numbers_hold_line_ends)
{
	ck_assert(is_stream("ebcdic", text("%s\1\x15", copies("\xC1", 20))));
	ck_assert(!is_stream("ebcdic", text("%s\1\x15", copies("\xC1", 19))));
	ck_assert(!is_stream("ebcdic", "\xC1\x51\x25"));
}

TEST(one_line_end_makes_pdp10_text_a_stream)
{
	ck_assert(is_stream("ascii7", "\1\2\3\r\n"));
	ck_assert(is_stream("ascii7", "ABCD\n"));
	ck_assert(!is_stream("ascii7", "\1\2\3\r\4"));
	ck_assert(!is_stream("ascii7", "ABCDE"));
	ck_assert(!is_stream("ascii7", ""));
}

TEST(multics_records_are_recognised_without_a_label)
{
	SAME(described(
		     sample_of_tape(word_block("670314355245 0 0 0 0 0 0 512556146073", 8, false)),
		     8),
	     "multics");
}

TEST(gcos_blocks_may_hold_several_records_and_a_last_one_may_be_longer)
{
	const char *block = word_block("000002000003 000001000200 1 200", 4, false);

	SAME(described(sample_of_tape(text("%s %s %s", block,
					   word_block("000003000001 200", 40, false), block)),
		       8),
	     "gcos");
}
