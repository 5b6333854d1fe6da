/* A setting beats a label, and a label beats a guess unless the blocks show it to be untrue. */
#include "tests/formats/records/rig.h"

/* Loads one data set. `second` is its HDR2 from the fifth character, or NULL for none. */
static void load_labelled(const char *second, const char *blocks, const char *settings)
{
	load(text("e'VOL1V:80 e'HDR1DATA_____________V_____00010001:80 %s * %s * "
		  "e'EOF1DATA_____________V_____00010001:80 * *",
		  second ? text("e'HDR2%s:80", second) : "", blocks),
	     settings);
}

/* The columns of `index` from code to content, for a file. */
static const char *decided(unsigned file)
{
	const char *row = strstr(cat("./index"), text("\n%u\t", file));
	char cells[6][32];

	EQUAL(sscanf(row, "%*s%*s%*s%*s%*s%*s%*s%31s%31s%31s%31s%31s%31s", cells[0], cells[1],
		     cells[2], cells[3], cells[4], cells[5]),
	      6);
	return text("%s %s, %s %s %s, %s", cells[0], cells[1], cells[2], cells[3], cells[4],
		    cells[5]);
}

#define VARIABLE "x0009000000050000C1"
#define UNTRUE	 "not in the record format that the label gives"

TEST(the_format_of_a_label_holds_unless_the_blocks_deny_it)
{
	static const struct {
		const char *second, *blocks, *format;
		bool untrue;
	} cases[] = {
		{ "F0000400001", "e'TEXT", "fb 1 label", false },
		{ "F0000400004", "e'TEXT_A", "f 4 label", false },
		{ "F0000900009", VARIABLE, "f 9 label", false },
		{ "F0000400004", VARIABLE, "v 0 guess", true },
		{ "F0000000000", "e'TEXT", "f 4 guess", true },
		{ "F0000000000", "", "u 0 guess", false },
		{ "V0000900005", VARIABLE " e'TEXT", "v 5 label", false },
		{ "V0000900005", VARIABLE " e'TEXT e'MORE", "u 0 guess", true },
		{ "V0000900005", "", "v 5 label", false },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load_labelled(cases[i].second, cases[i].blocks, "");
		HAS(decided(2), cases[i].format);
		EQUAL(strstr(cat("./errors"), UNTRUE) != NULL, cases[i].untrue);
	}
}

TEST(a_setting_beats_the_label_of_the_data_and_leaves_the_labels_readable)
{
	load_labelled("F0000400004", "e'TEXT", "lrecl=2");
	SAME(decided(1), "ebcdic label, u 0 label, labels");
	SAME(decided(2), "ebcdic label, f 2 setting, text");
	load_labelled("V0000900005", VARIABLE, "lrecl=2");
	HAS(decided(2), "v 5 label");
	load_labelled("V0000900005", VARIABLE, "recfm=u code=ascii");
	HAS(decided(2), "ascii setting, u 5 setting");
}

TEST(a_length_alone_means_fixed_records_unless_there_are_descriptors)
{
	load("'ABC * " VARIABLE " *", "lrecl=1");
	SAME(cat("./files/1.txt"), "A\nB\nC\n");
	HAS(decided(2), "v 0 guess");
	load(text("e'%s *", copies("A_CARD______________", 12)), "lrecl=1");
	HAS(decided(1), "fb 1 setting");
}

TEST(binary_data_keeps_the_code_of_its_labels_and_other_text_does_not)
{
	load_labelled(NULL, "#300", "");
	HAS(decided(2), "ebcdic label, f 300 guess, binary");
	load_labelled(NULL, text("#3000 '%s", copies("some_words_among_the_bytes_", 4)), "");
	HAS(decided(2), "ebcdic label");
	load_labelled(NULL, "'the", "");
	HAS(decided(2), "ebcdic label");
	load_labelled(NULL, "'This_is_plain_text_and_not_in_that_code", "");
	HAS(decided(2), "ascii guess");
	HAS(cat("./errors"), "not in the code of its labels");
}

TEST(an_empty_file_is_not_binary_and_one_control_character_is)
{
	load("* x01 *", "code=ascii tracks=9");
	HAS(decided(2), "binary");
	ck_assert(!strstr(decided(1), "binary"));
}

TEST(a_guessed_prefix_leaves_the_text_and_stays_in_the_data)
{
	const char *block = text("e'\2%s ", copies(text("A_CARD%s", copies("_", 74)), 3));

	load_labelled(NULL, copies(block, 2), "");
	SAME(cat("./datasets/1-DATA.txt"), copies("A CARD\n", 6));
	EQUAL(strlen(cat("./datasets/1-DATA.bin")), 482);
	OK(panel("set lrecl=80"));
	SAME(cat("./datasets/1-DATA.txt"), copies("A CARD\n", 6));
	OK(panel("set prefix=1"));
	EQUAL(strlen(cat("./datasets/1-DATA.bin")), 480);
}

TEST(a_stream_that_is_stated_may_still_end_its_lines_with_returns)
{
	load("x410D420D *", "recfm=stream code=ascii");
	SAME(cat("./files/1.txt"), "A\nB\n");
}

TEST(a_packing_does_not_apply_to_gcos_records)
{
	load(word_block("000001000002 000001000200 302543434620", 3, false), "packing=core-dump");
	SAME(cat("./files/1.txt"), "HELLO\n");
}

TEST(pdp10_text_with_nothing_legible_is_taken_for_core_dump)
{
	load("x0000000001 *", "code=ascii7 tracks=9");
	SAME(cat("./files/1.oct"), "000000000001\n");
}

TEST(a_dos11_header_is_known_only_before_nine_track_blocks_of_512)
{
	static const struct {
		const char *blocks, *settings;
		bool shown;
	} cases[] = {
		{ "'A:512 'B:512", "", false },
		{ "'A:512 'B:1024", "", true },
		{ "'A:512 'B:256", "", true },
		{ "'A:512 'B:512", "recfm=u", true },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load(text("'HEADER:14 %s *", cases[i].blocks),
		     text("code=ascii tracks=9 %s", cases[i].settings));
		EQUAL(strstr(cat("./files/1.txt"), "HEADER") != NULL, cases[i].shown);
	}
	use("mts500", 13);
	load("#14 #512 #512 *", "tracks=7");
	HAS(decided(1), "u 0 guess");
}

TEST(one_block_of_record_descriptors_is_recognised_in_a_dump_and_none_is_not)
{
	save_hex("dump", "00050000C1 00050000C2");
	OK(panel("load dump container=raw"));
	HAS(decided(1), "rdw 0 guess");
	OK(panel("set prefix=10"));
	ck_assert(!strstr(decided(1), "rdw"));
}

TEST(a_layout_does_not_change_a_format_that_is_set)
{
	const char *copybook = "01 R. 05 NAME PIC XX. 05 PAY PIC S9(5) COMP-3.";

	save("layout", copybook, strlen(copybook));
	load(text("x%s *", copies("C1C201234C", 16)), "layout=layout recfm=f");
	HAS(decided(1), "f 80 setting");
	OK(panel("set recfm=fb"));
	HAS(decided(1), "fb 5 setting");
}

TEST(a_word_or_two_is_ascii_on_an_ebcdic_reel_but_a_number_follows_the_reel)
{
	load(text("e'%s * 'some_words * x4B4B4B4B6060 *", copies("THE_TEXT_OF_THE_REEL_", 20)), "");
	HAS(decided(2), "ascii guess");
	HAS(decided(3), "ebcdic guess");
}
