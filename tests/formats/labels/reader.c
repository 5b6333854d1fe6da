/* The kinds of field in a label. */
#include "formats/labels/reader.h"

#include "tests/support.h"

TEST(a_date_is_a_century_a_year_and_a_day)
{
	static const char *const dates[][2] = {
		{ " 85032", "1985-02-01" }, { "000366", "2000-12-31" }, { "101001", "2101-01-01" },
		{ " 50001", "1950-01-01" }, { " 49001", "2049-01-01" }, { " 00001", "2000-01-01" },
		{ " ?9001", "2059-01-01" },
	};
	static const char *const none[] = { " 00000", " 85367", "      ", " @5001",
					    " /5001", " 8A001", " 85A01", " 85000" };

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

TEST(a_field_loses_the_blanks_around_it_and_nothing_else)
{
	static const char *const fields[][2] = {
		{ "A   ", "A" },   { "  A ", "A" }, { "   A", "A" },
		{ " A B", "A B" }, { "    ", "" },  { "ABCDE", "ABCD" },
	};

	for (size_t i = 0; i < COUNT(fields); i++) {
		char found[] = "?????";

		label_text(found, fields[i][0], 4);
		SAME(found, fields[i][1]);
	}
}

TEST(a_number_is_decimal_digits_with_only_blanks_around_them)
{
	static const char *const none[] = { "    ", "1 2 ", "-123", "12A " };
	uint64_t number = 0;

	ck_assert(label_number(" 019", 4, &number));
	EQUAL(number, 19);
	ck_assert(label_number("7   ", 4, &number));
	EQUAL(number, 7);
	for (size_t i = 0; i < COUNT(none); i++)
		ck_assert(!label_number(none[i], 4, &number));
}

TEST(only_printable_ascii_comes_out_of_a_label)
{
	char found[8] = "";

	label_decode(found, code_named("ascii"), (const uint8_t *)"\x1F ~\x7F\xE9Z", 5);
	SAME(found, "? ~??");
}
