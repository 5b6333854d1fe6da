/* Text, and numbers that are written out in characters. */
#include "tests/formats/layouts/trials.h"

TEST(edited_numbers_give_the_value_that_they_show)
{
	static const struct picture_example examples[] = {
		{ "$$,$$9.99CR", "'$4,321.09CR", "-4321.09" },
		{ "$$,$$9.99DB", "'    $1.09DB", "-1.09" },
		{ "$$,$$9.99CR", "'£4,321.09  ", "4321.09" },
		{ "$***,**9.99", "'$******5.00", "5.00" },
		{ "ZZ9.99-", "'  0.50-", "-0.50" },
		{ "ZZ9.99-", "'  0.50", "0.50" },
		{ "ZZ9.99-", "'  0.5", "~" },
		{ "Z9CR", "' 7", "7" },
		{ "+9(3)V99", "'-12345", "-123.45" },
		{ "Z(3)VZZ-", "'  123-", "-1.23" },
		{ "***V**-", "'*1234-", "-12.34" },
		{ "$**V**-", "'$1234-", "-12.34" },
		{ "**,***-", "'*1,234-", "-1234" },
		{ "+(3)V+(2)", "'-1234", "-12.34" },
		{ "---V--", "'-1234", "-12.34" },
		{ "PP99-", "'12-", "-0.0012" },
		{ "-99PP", "'-12", "-1200" },
		{ "9,999V99", "'1,23456", "1234.56" },
		{ "99,99,999", "'12,34,567", "1234567" },
		{ "ZZZZ.ZZ", "'       ", "0" },
		{ "**.**", "'**.**", "0" },
		{ "ZZZ9", "'    ", "~" },
		{ "ZZZ9", "'****", "BAD" },
		{ "ZZZ9", "'1 23", "BAD" },
		{ "-ZZ9", "'-12-", "BAD" },
		{ "-ZZZ9", "'-12CR", "BAD" },
		{ "9.99", "'1.2.", "BAD" },
		{ "+9.99E+99", "'-1.25E+03", "-1250" },
		{ "+9V9E+99", "'+15E 01", "15" },
		{ "+9.9E+99", "'+1.5E+XX", "BAD" },
	};

	try_pictures("ebcdic", examples, COUNT(examples));
	SAME(column("ascii", "6,number,2", "'  1.5 "), "1.5");
	SAME(column("ascii", "6,number,2", "'   15 "), "0.15");
	SAME(column("ascii", "6,number", "'1.5d-9"), "1.5e-9");
	SAME(column("ascii", "6,number", "'0.00E0"), "0");
	SAME(column("ascii", "6,number", "'12CR  "), "-12");
	SAME(column("ascii", "6,number", "'DB12  "), "-12");
	SAME(column("ascii", "6,number", "'12CRX "), "BAD");
	SAME(column("ascii", "7,number", "'1E99991"), "BAD");
	SAME(column("ascii", "7,number", "'1E10000"), "BAD");
	SAME(column("ascii", "100,number", text("'%s", times("9", 100))), times("9", 100));
}

TEST(a_decimal_comma_is_never_dropped_as_if_it_parted_thousands)
{
	SAME(column("ascii", "9,number", "'-1,234.50"), "-1234.50");
	SAME(column("ascii", "9,number", "'1,234,567"), "1234567");
	SAME(column("ascii", "3,number", "'1,5"), "BAD");
	SAME(column("ascii", "2,number", "'1,"), "BAD");
	SAME(column("ascii", "6,number", "'3,1416"), "BAD");
	SAME(column("ascii", "8,number", "'1.234,50"), "BAD");
	SAME(column("ascii", "9,number", "'1.234,500"), "BAD");
	SAME(column("ascii", "5,number", "'1,5.0"), "BAD");
	SAME(column("ascii", "3,number,2", "'1,5"), "BAD");
	SAME(column("ascii", "3,number,1", "'1,5"), "1.5");
}

TEST(pictures_of_dates_and_of_decimal_commas_stay_text)
{
	static const struct picture_example examples[] = {
		{ "99/99/99", "'01/02/03", "01/02/03" },    { "99.99.99", "'01.02.03", "01.02.03" },
		{ "999-99", "'012-34", "012-34" },	    { "99B99", "'01 02", "01 02" },
		{ "Z.ZZ9,999", "'1.234,567", "1.234,567" }, { "ZZ9,99", "'  1,50", "  1,50" },
	};

	try_pictures("ascii", examples, COUNT(examples));
}

TEST(text_loses_its_padding_and_shows_its_controls)
{
	SAME(cobol("PIC X(6)", "xC1C200004000"), "AB");
	SAME(cobol("PIC X(4)", "x40C1254A"), " A␊¢");
	SAME(cobol("PIC X(4)", "xC1C2"), "AB");
	SAME(cobol("PIC X(2)", "x4040"), "");
	SAME(column("ascii", "5", "x20C3A920"), "é");
	SAME(column("ascii", "2", "'  "), "");
	SAME(cobol("PIC N(6)", "x03A9 D83DDE00 000A 0020 0000"), "Ω😀␊");
	SAME(cobol("PIC N(2)", "xDBFFDFFF"), "\U0010FFFF");
	SAME(cobol("PIC N(2)", "xD8000041"), "BAD");
	SAME(cobol("PIC N", "xD83D DE00"), "BAD");
	SAME(cobol("PIC N(2)", "x00200020"), "");
	SAME(values_in("ascii", "01 R. 05 A PIC XX. 05 B PIC N.", "x0020 0020"), "|");
	SAME(cobol("PIC N(2)", "x0041DFFF"), "BAD");
	SAME(cobol("PIC 99 USAGE NATIONAL", "x00300037"), "07");
	SAME(cobol("PIC G(2) DISPLAY-1", "x42C142C2"), "42C142C2");
	SAME(bit_column("0,10,hex", "xFFC0"), "3FF");
	SAME(bit_column("0,36,octal", "o001234567000"), "001234567000");
}

TEST(bits_and_utf16_are_strings_in_json)
{
	load_table("column,bit,bits,type\nH,0,16,hex\nO,0,16,octal\nU,0,16,utf-16", "x0031 *",
		   "code=ascii recfm=u");
	HAS(cat("./files/1.jsonl"), "{\"H\":\"0031\",\"O\":\"000061\",\"U\":\"1\"}");
}
