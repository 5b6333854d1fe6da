/* New labels, column by column, as the IBM and ANSI standards lay them out. */
#include "formats/codes/text.h"
#include "formats/labels/standard.h"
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
	char name[8] = "???????";
	struct error error;

	ck_assert(label_accept_name(name, "a.-_#$", 6, &error));
	SAME(name, "A.-_#$");
	ck_assert(!label_accept_name(name, "seven77", 6, &error));
	ck_assert(!label_accept_name(name, "", 6, &error));
	ck_assert(!label_accept_name(name, "a b", 6, &error));
}

TEST(the_second_label_says_how_records_are_blocked_and_printed)
{
	static const struct {
		const char *code, *name, *columns_36_to_38;
	} cases[] = {
		{ "ebcdic", "f", "   " },      { "ebcdic", "fba", "A B" },
		{ "ebcdic", "vsm", "M S" },    { "ebcdic", "ua", "A  " },
		{ "ebcdic", "stream", "   " }, { "ascii", "fb", "   " },
		{ "ascii", "vb", "  B" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct dataset dataset = { .recipe.blksize = 100000 };

		ck_assert(recipe_take_name(&dataset.recipe, cases[i].name));

		const char *second = strstr(composed(cases[i].code, dataset), "EOF2");

		SAME(text("%.3s", second + 36), cases[i].columns_36_to_38);
		SAME(text("%.5s", second + 5), "00000");
		SAME(second + 70, "0000100000\n");
	}
}

TEST(a_date_has_a_blank_for_the_twentieth_century_and_a_digit_after_it)
{
	static const struct {
		time_t when;
		const char *field;
	} dates[] = {
		{ 946684799, " 99365" },  { 946684800, "000001" }, { 4102444799, "099365" },
		{ 4102444800, "100001" }, { NO_DATE, " 00000" },
	};

	for (size_t i = 0; i < COUNT(dates); i++) {
		const struct dataset dataset = { .created = dates[i].when,
						 .recipe.format = &u_format };

		SAME(text("%.6s", composed("ascii", dataset) + 41), dates[i].field);
	}
}

TEST(a_count_below_a_million_leaves_the_high_digits_blank)
{
	HAS(composed("ebcdic",
		     (struct dataset){ .claimed_blocks = 999999, .recipe.format = &u_format }),
	    "999999REELFS\n");
}
