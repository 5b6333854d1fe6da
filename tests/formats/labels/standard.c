/* Reading IBM and ANSI labels, column by column. */
#include "tests/formats/outline.h"

static const char *info(const char *name)
{
	return cat(text("./datasets/%s.info", name));
}

/* No field has a blank or a zero at either end, so that a slip of one column shows. */
#define FIELDS                                                                                     \
	"ABCDEFGHIJKLMNOPQSET12312345678111111"                                                    \
	"085032"                                                                                   \
	"199365"                                                                                   \
	"9"

TEST(each_field_is_read_from_its_columns)
{
	load("e'VOL1SERIAL1111111111111111111111111111111OWNERSNAME1:80 "
	     "e'HDR1" FIELDS
	     "000000SYSTEMCODE123111:80 e'HDR2V1234512341111111111111111111111A1R1:80 e'UHL1:80 * "
	     "x0009000000050000C1 * "
	     "e'EOV1" FIELDS "123456SYSTEMCODE1231111234 e'UTL1:80 * *",
	     "");
	HAS(cat("./info"), "labels=ibm\nvolume=SERIAL\nowner=OWNERSNAME\n");
	HAS(info("1-ABCDEFGHIJKLMNOPQ"),
	    "section=1234\nsequence=5678\nfile=2\ncreated=2085-02-01\nexpires=2199-12-31\nsystem="
	    "SYSTEMCODE123\n"
	    "recfm=VBSA\nlrecl=12341\nblksize=12345\ntrailer=eov\ntrailer_blocks=1234123456\n");
	load(text("'VOL1SERIAL%027dOWNER_OF_A_SET1:80 'HDR1" FIELDS
		  "000000:80 'HDR2F0000000002%035d121%017d1234567890 * "
		  "'PREFIX_OF_12ABCD * 'EOF1" FIELDS "000001SYSTEMCODE1231111234 * *",
		  1, 1, 1),
	     "");
	HAS(cat("./info"), "labels=ansi\nvolume=SERIAL\nowner='OWNER OF A SET'\n");
	HAS(info("1-ABCDEFGHIJKLMNOPQ"), "blksize=1234567890\ntrailer=eof\ntrailer_blocks=1\n");
	SAME(cat("./datasets/1-ABCDEFGHIJKLMNOPQ.txt"), "AB\nCD\n");
	HAS(cat("./index"), "\tascii\tlabel\tfb\t2\tlabel\t");
}

TEST(dec_records_may_carry_their_own_line_ends)
{
	static const char *const cases[][3] = {
		{ "DECFILE11A", "D0010000020_____________________M", "AB" },
		{ "DECFILE11A", "D0010000020_____________________A", "A\nB\n" },
		{ "OTHER", "D0010000020_____________________M", "A\nB\n" },
		{ "DECFILE11A", "U0010000020_____________________M", "0005A0005B" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load(text("'VOL1V:80 'HDR1" FIELDS "000000%s:80 'HDR2%s:80 * '0005A0005B * *",
			  cases[i][0], cases[i][1]),
		     "carriage=keep");
		SAME(cat("./files/2.txt"), cases[i][2]);
		HAS(cat("./errors"), "no trailer label");
	}
}

TEST(a_freshly_labelled_reel_has_no_data_set)
{
	load(text("e'VOL1V:80 e'HDR1%076d * *", 0), "");
	HAS(cat("./info"), "labels=ibm\nvolume=V\nowner=\ndatasets=0\n");
	load("'VOL1V:80 'UVL1:80 * *", "");
	HAS(cat("./info"), "labels=ansi\n");
}

TEST(only_labels_in_their_order_make_a_group)
{
	static const char *const files[] = {
		"'HDR1" FIELDS "000000:80 'VOL1V:80",
		"'HDR1" FIELDS "000000:80 'EOF1" FIELDS "000000:80",
		"'HDR1" FIELDS "000000:80 'HDR1" FIELDS "000001:80",
		"'HDR1" FIELDS "000000:80 'HDR0:80",
		"'HDR1" FIELDS "000000:80 'HDRX:80",
		"'HDR1" FIELDS "000000:80 'DATA:18",
		"'HDR1" FIELDS "000000:79",
		"'HDR1" FIELDS "00000X:80",
		"'UHL1:80 'HDR1" FIELDS "000000:80",
		"'VOL1V:80 'BOOT:512",
		"'VOL1V:80 'CARD:80 'HDR1" FIELDS "000000:80",
		"'HDR1:80",
	};

	for (size_t i = 0; i < COUNT(files); i++) {
		load(text("%s * 'A * *", files[i]), "");
		ck_assert_msg(!exists("./datasets"), "%s", files[i]);
	}
	load("'HDR1" FIELDS "000000:80 'HDR9:80 'NOISE:17 !'DAMAGED:80 * 'A * *", "");
	SAME(value("./info", "datasets"), "1");
	HAS(cat("./errors"), "no VOL1");
	HAS(cat("./errors"), "a noise block");
}

TEST(an_older_recording_beyond_the_end_makes_no_data_set)
{
	const char *header = "'HDR1" FIELDS "000000:80 *";
	const char *trailer = "'EOF1" FIELDS "000001:80 *";
	const char *rest =
		text("=C1C2C3C4C5C6C7C8C9 'OLD * %s %s 'OLDER * %s *", trailer, header, trailer);

	load(text("'VOL1V:80 %s 'NEW * %s * %s", header, trailer, rest), "");
	SAME(value("./info", "datasets"), "1");
	ck_assert(!strstr(cat("./errors"), "trailer"));

	/* An empty data set has two marks as well, and damage after them ends nothing. */
	load(text("'VOL1V:80 %s * %s", header, rest), "");
	SAME(value("./info", "datasets"), "3");
}

TEST(a_trailer_shows_a_worn_reel_to_be_labelled_by_its_count_or_its_header)
{
	const char *header = "'HDR1" FIELDS "000000:80";
	const char *right = "'EOF1" FIELDS "000002:80";
	const char *wrong = "'EOF1" FIELDS "000007:80";

	load(text("'WORN * 'A 'B * %s * *", right), "");
	SAME(value("./info", "labels"), "ansi");
	load(text("'WORN * %s * 'A 'B * %s * *", header, wrong), "");
	SAME(value("./info", "labels"), "ansi");
	load(text("'WORN * 'A 'B * %s * *", wrong), "");
	ck_assert(!exists("./datasets"));
}

/* HDR1 or the like, with a name, a section and a block count in their columns. */
static const char *first_label(const char *kind, const char *name, const char *section,
			       const char *blocks)
{
	return text("'%s1%s%s%s%s%s:80", kind, name, copies("_", 23 - strlen(name)), section,
		    copies("X", 23), blocks);
}

static bool has_datasets(const char *objects)
{
	load(objects, "");
	return exists("./datasets");
}

TEST(a_header_with_no_volume_label_needs_a_number_and_no_prose_in_its_counts)
{
	static const struct {
		const char *section, *blocks;
		bool label;
	} cases[] = {
		{ "___1", "______", true },  { "____", "_____0", true },
		{ "____", "______", false }, { "A001", "000000", false },
		{ "000A", "000000", false }, { "0001", "A00000", false },
		{ "0001", "00000A", false },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		EQUAL(has_datasets(text("%s * 'A *", first_label("HDR", "A", cases[i].section,
								 cases[i].blocks))),
		      cases[i].label);
	ck_assert(has_datasets("'HDR2F00080X:80 * 'A *"));
	ck_assert(!has_datasets("'HDR2F0008X:80 * 'A *"));
}

TEST(a_group_has_at_most_64_blocks)
{
	ck_assert(has_datasets(text("'VOL1V:80 'HDR1A:80 %s * 'A *", copies("'UHL1:80 ", 62))));
	ck_assert(!has_datasets(text("'VOL1V:80 'HDR1A:80 %s * 'A *", copies("'UHL1:80 ", 63))));
}

TEST(a_boot_block_may_lie_only_between_the_volume_label_and_a_header)
{
	const char *header = first_label("HDR", "A", "0001", "000000");

	ck_assert(has_datasets(text("'VOL1V:80 'BOOT:81 %s * 'A *", header)));
	ck_assert(!has_datasets(text("'VOL1V:80 %s 'BOOT:81 * 'A *", header)));
	ck_assert(!has_datasets(text("'BOOT:81 %s * 'A *", header)));
}

TEST(a_repeated_label_is_noted_and_a_clean_group_is_not)
{
	load("'VOL1V:80 'VOL2W:80 'HDR1A:80 'HDR5A:80 'HDR5B:80 * 'A * 'EOF1A:80 * *", "");
	SAME(value("./info", "volume"), "V");
	SAME(cat("./errors"), "file\trecord\toffset\tkind\tdetail\n");
	load("'VOL1V:80 'HDR1A:80 'HDR1A:80 * 'A * 'EOF1A:80 * *", "");
	HAS(cat("./errors"), "a repeated label");
}

TEST(the_second_label_gives_the_format_and_the_printer_control)
{
	static const char *const cases[][5] = {
		{ "e", "F0008000080", "___", "F", "f" },
		{ "e", "F0016000080", "___", "F", "fb" },
		{ "e", "F0008000080", "A_B", "FBA", "fb" },
		{ "e", "F0008000080", "__S", "FS", "f" },
		{ "e", "F0008000080", "M_R", "FBSM", "fb" },
		{ "e", "V0016000080", "___", "V", "v" },
		{ "e", "V0016000080", "__S", "VS", "vs" },
		{ "e", "U0016000000", "__R", "U", "u" },
		{ "", "D0016000080", "X_B", "D", "d" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const char *code = cases[i][0];

		load(text("%s'VOL1V:80 %s'HDR1A:80 %s'HDR2%s%s%s:80 * * %s'EOF1A:80 * *", code,
			  code, code, cases[i][1], copies("_", 21), cases[i][2], code),
		     "");
		SAME(value("./datasets/1-A.info", "recfm"), cases[i][3]);
		HAS(cat("./index"), text("\t%s\t%d\tlabel\t", cases[i][4], i == 7 ? 0 : 80));
	}
}

TEST(only_an_ibm_label_means_machine_control_by_m)
{
	const char *labels =
		"%s'VOL1V:80 %s'HDR1A:80 %s'HDR2U0008000000_____________________M:80 * %s *";

	load(text(labels, "e", "e", "e", "x11C1 x09C2"), "carriage=label");
	SAME(cat("./files/2.txt"), "A\n\nB\n");
	load(text(labels, "", "", "", "x1141"), "carriage=label");
	SAME(cat("./files/2.txt"), "␑A\n");
}

TEST(a_vms_name_goes_on_for_63_characters_in_the_fourth_label)
{
	const char *labels = "'VOL1V:80 'HDR1" FIELDS "000000%s:80 'HDR4%s00:80 * 'A *";
	const char *rest = copies("XYZ", 21);

	load(text(labels, "DECFILE11A", rest), "");
	ck_assert(exists(text("./datasets/1-ABCDEFGHIJKLMNOPQ%s.bin", rest)));
	load(text(labels, "OTHER", rest), "");
	HAS(list("./datasets"), "-ABCDEFGHIJKLMNOPQ.bin");
}

TEST(a_trailer_stands_in_for_what_the_header_lacks)
{
	const char *trailer =
		text("%s 'EOF2F0000400002:80", first_label("EOF", "TAIL", "0001", "000001"));

	load(text("'VOL1V:80 'HDR2F0000400001:80 * 'AB * %s * *", trailer), "");
	SAME(cat("./datasets/1-TAIL.txt"), "A\nB\n");
	HAS(cat("./errors"), "no HDR1");
	load(text("'VOL1V:80 'HDR1HEAD:80 * 'ABCD * %s * *", trailer), "");
	SAME(cat("./datasets/1-HEAD.txt"), "AB\nCD\n");
}

TEST(a_data_set_with_no_trailer_does_not_swallow_the_next)
{
	load(text("'VOL1V:80 'HDR1A:80 * 'ONE * %s * 'TWO * 'EOF1B:80 * 'STRAY * 'EOF1C:80 * %s *",
		  first_label("HDR", "B", "0001", "000000"),
		  first_label("HDR", "D", "0001", "000000")),
	     "");
	SAME(value("./info", "datasets"), "3");
	SAME(cat("./datasets/2-B.bin"), "TWO");
	SAME(cat("./datasets/3-D.bin"), "");
}

TEST(only_a_header_of_nothing_but_zeros_is_a_blank_tape)
{
	load(text("'VOL1V:80 'HDR11%075d * 'A *", 0), "");
	SAME(value("./info", "datasets"), "1");
	load(text("'VOL1V:80 'HDR1%076d * 'A *", 1), "");
	SAME(value("./info", "datasets"), "1");
}

TEST(only_the_first_two_trailers_can_show_that_a_reel_is_labelled)
{
	const char *trailer = first_label("EOF", "A", "0001", "000001");
	const char *uncounted = first_label("EOF", "A", "0001", "000000");
	const char *header = first_label("HDR", "A", "0001", "000000");

	ck_assert(has_datasets(text("'A * %s *", trailer)));
	ck_assert(has_datasets(text("%s %s *", copies("'A * ", 5), trailer)));
	ck_assert(!has_datasets(text("%s %s *", copies("'A * ", 6), trailer)));
	ck_assert(!has_datasets(text("%s * 'A *", trailer)));
	ck_assert(!has_datasets(text("'A * * %s *", uncounted)));
	ck_assert(!has_datasets(text("'A * %s * 'B *", first_label("HDR", "A", "0001", "000001"))));
	ck_assert(has_datasets(text("%s 'DATA:80 * %s *", header, uncounted)));
	ck_assert(!has_datasets(text("'A * %s * 'A * 'A * %s *", header, uncounted)));
	ck_assert(!has_datasets(
		text("'A * %s * 'A * %s *", header, first_label("EOF", "B", "0001", "000000"))));
}

TEST(seven_track_labels_are_in_bcd)
{
	use("mts500", 13);
	load(text("v254643016162%s * *", copies("20", 74)), "");
	HAS(cat("./info"), "labels=ibm\nvolume=AB\n");
}
