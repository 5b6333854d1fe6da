/* How a layout settles what is guessed, and what is said where it does not fit. */
#include "formats/layouts/fit.h"
#include "tests/formats/layouts/trials.h"

#define PAY "01 R. 05 NAME PIC XX. 05 PAY PIC S9(5) COMP-3."

TEST(a_copybook_settles_the_code_and_length_of_an_unlabelled_file)
{
	load_table(PAY, text("x%s x%s *", times("C1C201234C", 16), times("C3C400005D", 2)), "");
	SAME(cat("./files/1.csv"),
	     text("NAME,PAY\n%s%s", times("AB,1234\n", 16), times("CD,-5\n", 2)));
	load_table(PAY, text("x%s *", times("414291919C", 16)), "recfm=fb");
	SAME(cat("./files/1.csv"), text("NAME,PAY\n%s", times("AB,91919\n", 16)));
}

TEST(a_setting_beats_what_a_layout_suggests)
{
	load_table(PAY, text("x%s *", times("C1C201234C", 4)), "lrecl=10 code=ISO-8859-1");
	SAME(cat("./files/1.csv"), "NAME,PAY\nÁÂ,1234\nÁÂ,1234\n");
}

TEST(a_layout_of_part_of_a_card_does_not_cut_the_card_up)
{
	static const char *const layouts[] = { "01 R. 05 N PIC 9(40).", "01 R. 05 N PIC X(40).",
					       "column,start,length,type\nN,0,40,zoned" };

	for (size_t i = 0; i < COUNT(layouts); i++) {
		load_table(layouts[i],
			   text("'%s%s *", times("1", 40), times(i == 2 ? "2" : "_", 40)),
			   "code=ascii");
		SAME(cat("./files/1.csv"), text("N\n%s\n", times("1", 40)));
	}
}

TEST(a_new_layout_is_consulted_afresh)
{
	load_table("(A1)", text("x%s *", times("C1C201234C", 2)), "");
	HAS(cat("./files/1.csv"), "1\n");
	save("layout", PAY, strlen(PAY));
	OK(panel("set layout=layout"));
	SAME(cat("./files/1.csv"), "NAME,PAY\nAB,1234\nAB,1234\n");
}

TEST(a_layout_that_does_not_fit_is_in_errors_with_both_lengths)
{
	static const char *const misfits[][3] = {
		{ PAY, "lrecl=10",
		  "1\t-\t0\tlayout\tthe layout is 5 bytes long, but the records are 10\n" },
		{ "(A15)", "code=ascii recfm=fb lrecl=10",
		  "is 15 bytes long, but the records are 10\n" },
		{ "(A19)", "code=ebcdic",
		  "is 19 bytes long, but the blocks are up to 20; if a block" },
		{ "(A6)", "code=ascii7 packing=core-dump lrecl=5",
		  "is 10 bytes long, but the records are 5" },
		{ "column,bit,bits,type\nA,0,33,twos", "lrecl=10", "is 5 bytes long" },
		{ "column,start,length,type\nA,0,5,univac", "code=ascii",
		  "field A cannot be read: type univac takes 36 bits, not 40" },
		{ PAY, "code=gbcd",
		  "field PAY cannot be read: its size is known only for eight-bit codes" },
		{ "(A1)", "code=ascii9 recfm=stream", "lines in code ascii9 are not records" },
	};
	const char *objects = text("x%s x%s *", times("0182", 10), times("0182", 5));

	for (size_t i = 0; i < COUNT(misfits); i++) {
		load_table(misfits[i][0], objects, misfits[i][1]);
		HAS(cat("./errors"), misfits[i][2]);
	}
	load_table("(A20)", objects, "code=ebcdic");
	ck_assert(!strstr(cat("./errors"), "layout"));
	load_table("(A5)", objects, "code=ebcdic recfm=u");
	ck_assert(!strstr(cat("./errors"), "layout"));
	load_table("(A10)", objects, "code=ebcdic lrecl=10");
	ck_assert(!strstr(cat("./errors"), "layout"));
}

static struct recipe first_guess(const char *layout, const char *code_name)
{
	struct error error;

	save("layout", layout, strlen(layout));
	return (struct recipe){ .code = code_named(code_name),
				.format = &u_format,
				.layout = layout_find("layout", &error),
				.char_bits = 8 };
}

/* What a layout makes of a first guess, for a file of one block. */
static struct recipe second_guess(struct recipe recipe, const char *block)
{
	struct sample sample = { 0 };

	sample_add(&sample, (const uint8_t *)block, strlen(block));
	layout_guess_code(&recipe, &sample);
	layout_guess_length(&recipe, &sample, strlen(block));
	buffer_free(&sample.chars);
	return recipe;
}

TEST(a_code_gives_way_only_to_one_that_finds_more_letters_in_the_text_fields)
{
	static const struct {
		const char *first, *block, *second;
	} examples[] = {
		{ "ascii", "\xC1@@", "ebcdic" },
		{ "ebcdic", "A@@", "ascii" },
		{ "ascii",
		  "\xC1"
		  "A@",
		  "ascii" },
		{ "ebcdic",
		  "\xC1"
		  "A@",
		  "ebcdic" },
		{ "CP1252", "ABC", "CP1252" },
		{ "273", "\xC1\xC2\xC3", "273" },
		{ "ebcdic", "A@@\xC1\xC1\xC1", "ascii" },
		{ "ascii",
		  "\xC1\xC2"
		  "A",
		  "ebcdic" },
	};

	for (size_t i = 0; i < COUNT(examples); i++) {
		const struct recipe first =
			first_guess("01 R. 05 A PIC XXX. 05 N PIC XXX COMP-X.", examples[i].first);

		ck_assert_msg(second_guess(first, examples[i].block).code ==
				      code_named(examples[i].second),
			      "example %zu", i);
	}
}

TEST(blocks_are_cut_to_a_copybook_if_nine_records_in_ten_have_good_decimals)
{
	static const char good[] = "AB\x11\x23\x4C";
	static const char bad[] = "AB\x11\x23\x45";
	const struct recipe packed = first_guess(PAY, "ascii");
	const struct recipe zoned = first_guess("01 N PIC 99.", "ascii");

	EQUAL(second_guess(packed, good).lrecl, 5);
	EQUAL(second_guess(packed, text("%s%s", bad, times(good, 9))).lrecl, 5);
	EQUAL(second_guess(packed, text("%s%s", bad, times(good, 8))).lrecl, 0);
	EQUAL(second_guess(packed, text("%sAB", times(good, 20))).lrecl, 0);
	EQUAL(second_guess(zoned, "010203").lrecl, 2);
	EQUAL(second_guess(zoned, "01    ").lrecl, 0);
	EQUAL(second_guess(first_guess("01 N PIC 99 COMP.", "ascii"), "010203").lrecl, 0);
}

TEST(a_copybook_overrules_a_guessed_prefix_and_padding_but_not_a_prefix_that_was_set)
{
	struct recipe first = first_guess("01 N PIC 99.", "ascii");

	first.prefix = 2;
	EQUAL(second_guess(first, "HH0102").prefix, 2);
	EQUAL(second_guess(first, "HH0102").lrecl, 2);
	first.prefix_guessed = first.zero_padding = true;

	const struct recipe second = second_guess(first, "000102");

	EQUAL(second.lrecl, 2);
	EQUAL(second.prefix, 0);
	ck_assert(!second.prefix_guessed && !second.zero_padding);
}

TEST(a_guess_that_has_the_copybooks_length_stands)
{
	struct recipe first = first_guess("01 N PIC 99.", "ascii");

	first.format = &fb_format;
	first.lrecl = first.prefix = 2;
	first.prefix_guessed = true;
	EQUAL(second_guess(first, "000102").prefix, 2);
}
