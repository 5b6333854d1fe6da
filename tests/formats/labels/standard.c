/* Labels, column by column, as the IBM and ANSI standards lay them out. */
#include "formats/labels/standard.h"

#include "formats/codes/text.h"
#include "formats/labels/reader.h"
#include "tests/support.h"

enum { FEBRUARY_1985 = 476107200 /* the first, at noon */ };

static const char *shown(struct buffer *labels, const char *code)
{
	struct buffer out = { 0 };

	for (size_t at = 0; at < labels->size; at += LABEL_LENGTH) {
		const uint8_t *label = labels->data + at;

		text_decode(&out, code_named(code), label,
			    text_trimmed(code_named(code), label, LABEL_LENGTH), false);
		buffer_puts(&out, "\n");
	}

	const char *lines = text("%s", buffer_text(&out));

	buffer_free(&out);
	buffer_free(labels);
	return lines;
}

static const char *composed(const char *code, struct dataset dataset)
{
	struct buffer labels = { 0 };

	compose_dataset_labels(&labels, code_named(code), "EOF", &dataset);
	return shown(&labels, code);
}

TEST(new_labels_have_each_field_in_its_columns)
{
	struct dataset dataset = {
		.name = "PAY",
		.set = "V1",
		.sequence = 10012,
		.created = FEBRUARY_1985,
		.claimed_blocks = 2000034,
		.recipe = { .format = &vbs_format, .lrecl = 100000, .blksize = 32761 },
	};
	struct buffer labels = { 0 };

	SAME(composed("ebcdic", dataset),
	     text("EOF1%-17sV1    00010012%6s 85032 "
		  "000000000034%-16s0002\nEOF2V000009999930%-21sR%31s0000032761\n",
		  "PAY", "", "REELFS", "REELFS  /REELFS", ""));
	dataset.recipe = (struct recipe){ .format = &d_format, .lrecl = 99999, .blksize = 99999 };
	dataset.created = 946728000;
	SAME(composed("ascii", dataset),
	     text("EOF1%-17sV1    00010012000100000001 00000 000034REELFS\nEOF2D9999999999%35s00\n",
		  "PAY", ""));
	dataset.recipe = (struct recipe){ .format = &u_format, .lrecl = 80, .blksize = 32760 };
	dataset.claimed_blocks = 1000000;
	HAS(composed("ebcdic", dataset), " 0001\nEOF2U327600000030REELFS  /REELFS\n");
	compose_volume_labels(&labels, code_named("ebcdic"), "V1");
	SAME(shown(&labels, "ebcdic"), text("VOL1V1    0\nHDR1%076d\n", 0));
	compose_volume_labels(&labels, code_named("ascii"), "V1");
	SAME(shown(&labels, "ascii"), text("VOL1V1%74s\n", "3"));
}

TEST(a_name_must_fit_its_label)
{
	char name[8];
	struct error error;

	ck_assert(label_accept_name(name, "a.-_#$", 6, &error));
	SAME(name, "A.-_#$");
	ck_assert(!label_accept_name(name, "seven77", 6, &error));
	ck_assert(!label_accept_name(name, "", 6, &error));
	ck_assert(!label_accept_name(name, "a b", 6, &error));
}

TEST(a_date_is_a_century_a_year_and_a_day)
{
	static const char *const dates[][2] = {
		{ " 85032", "1985-02-01" }, { "000366", "2000-12-31" }, { "101001", "2101-01-01" },
		{ " 50001", "1950-01-01" }, { " 49001", "2049-01-01" }, { " ?9001", "2059-01-01" },
	};
	static const char *const none[] = { " 00000", " 85367", "      ", " @5001",
					    " /5001", " 8A001", " 85A01" };

	for (size_t i = 0; i < COUNT(dates); i++) {
		const time_t when = label_date(dates[i][0]);
		char day[32];
		struct tm date;

		strftime(day, sizeof(day), "%F %T", gmtime_r(&when, &date));
		SAME(day, text("%s 12:00:00", dates[i][1]));
	}
	for (size_t i = 0; i < COUNT(none); i++)
		EQUAL(label_date(none[i]), NO_DATE);
}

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

TEST(a_count_of_six_digits_may_have_wrapped)
{
	struct dataset part = { .name = "A",
				.set = "S",
				.section = 1,
				.counted = true,
				.claimed_blocks = 5,
				.continues = true };
	struct dataset next = { .name = "A", .set = "S", .section = 2 };

	ck_assert(dataset_count_agrees(&part, 5) && dataset_count_agrees(&part, 1000005));
	ck_assert(!dataset_count_agrees(&part, 6) && dataset_count_agrees(&next, 6));
	ck_assert(dataset_is_continued_by(&part, &next));
	next.name[0] = 'B';
	ck_assert(!dataset_is_continued_by(&part, &next));
	next = (struct dataset){ .name = "A", .set = "T", .section = 2 };
	ck_assert(!dataset_is_continued_by(&part, &next));
	ck_assert(!dataset_is_continued_by(&part, &part));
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
