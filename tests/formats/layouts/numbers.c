/* Decimal and binary numbers, and text. */
#include "tests/formats/layouts/trials.h"

struct example {
	const char *clauses, *record, *value;
};

static void try_examples(const char *code, const struct example *examples, size_t count)
{
	for (const struct example *e = examples; e < examples + count; e++) {
		const char *got = values_in(code, text("01 F PIC %s.", e->clauses), e->record);

		ck_assert_msg(!strcmp(got, e->value), "%s of %s is %s, not %s", e->clauses,
			      e->record, got, e->value);
	}
}

static const char *column(const char *code, const char *cells, const char *record)
{
	return values_in(code, text("column,start,length,type,scale\nN,0,%s", cells), record);
}

static const char *bits(const char *cells, const char *record)
{
	return values_in("ascii", text("column,bit,bits,type,scale\nN,%s", cells), record);
}

TEST(zoned_numbers_in_ebcdic_go_by_their_nibbles)
{
	static const struct example examples[] = {
		{ "S9(5)", "xF0F0F1F2D3", "-123" },
		{ "S99", "xF1B9", "-19" },
		{ "S99", "xF1A0", "10" },
		{ "S99", "xF1E0", "10" },
		{ "S99", "xF0D0", "0" },
		{ "S9V9", "xF0D0", "0.0" },
		{ "9", "xC4", "4" },
		{ "9", "xD4", "BAD" },
		{ "S99", "xF1CA", "BAD" },
		{ "S99", "xF191", "BAD" },
		{ "S99", "xC1F1", "BAD" },
		{ "S99 LEADING", "xD1F2", "-12" },
		{ "9(6)", "xF940F0F0F0F0", "BAD" },
		{ "9(4)", "x404040F4", "4" },
		{ "99", "xF440", "BAD" },
		{ "9(3)PP", "xF1F2F3", "12300" },
		{ "PPP999", "xF1F2F3", "0.000123" },
		{ "VPPP999", "xF1F2F3", "0.000123" },
		{ "9PP", "xF0", "0" },
		{ "SV9(3)", "xF0F1D2", "-0.012" },
		{ "9(3)V99", "x4040404040", "~" },
		{ "99", "x0000", "~" },
		{ "99", "xFFFF", "~" },
		{ "99", "x4000", "BAD" },
		{ "99", "x0101", "BAD" },
		{ "9V9 BLANK WHEN ZERO", "x4040", "0.0" },
		{ "99 BLANK ZERO", "x0000", "~" },
	};

	try_examples("ebcdic", examples, COUNT(examples));
	SAME(values_in("273", "01 F PIC S99.", "xF1C0"), "10");
}

TEST(zoned_numbers_in_ascii_have_either_kind_of_sign)
{
	static const struct example examples[] = {
		{ "S9(5)", "'0000{", "0" },
		{ "S99", "'1A", "11" },
		{ "S99", "'1I", "19" },
		{ "S99", "'1J", "-11" },
		{ "S99", "'1R", "-19" },
		{ "S99", "'1S", "BAD" },
		{ "S99", "'1@", "BAD" },
		{ "S9(4)", "'432q", "-4321" },
		{ "S99", "'1p", "-10" },
		{ "S99", "'1y", "-19" },
		{ "S99", "'1?", "BAD" },
		{ "S9(5)V99 LEADING", "'}001234", "-12.34" },
		{ "S999 LEADING SEPARATE", "'-012", "-12" },
		{ "S999 LEADING SEPARATE", "'- 12", "-12" },
		{ "S999 LEADING SEPARATE", "' 012", "12" },
		{ "S99 TRAILING SEPARATE", "'12+", "12" },
		{ "S99 SIGN SEPARATE", "'12 ", "12" },
		{ "S99 TRAILING SEPARATE", "'123", "BAD" },
		{ "S99 TRAILING SEPARATE", "'12&", "BAD" },
		{ "S99 TRAILING SEPARATE", "'  -", "BAD" },
		{ "99", "'1:", "BAD" },
		{ "99", "':1", "BAD" },
		{ "S9(37)", "'123456789012345678901234567890123456P",
		  "-1234567890123456789012345678901234567" },
	};

	try_examples("ascii", examples, COUNT(examples));
}

TEST(six_bit_codes_have_their_own_signed_zeros)
{
	static const char layout[] = "01 R. 05 N PIC S99 OCCURS 4.";

	SAME(values_in("ibm-bcd", layout, "o0172 0152 0161 0151"), "10|-10|11|-19");
	SAME(values_in("fieldata", layout, "'1?1!1A1R"), "10|-10|11|-19");
	SAME(values_in("gbcd", layout, "o0160 0140 0121 0151"), "10|-10|11|-19");
	SAME(values_in("bcl", layout, "o0172 0152 0161 0151"), "10|-10|11|-19");
	SAME(values_in("cdc", layout, "'1<1!1?  "), "10|-10|BAD|~");
	SAME(values_in("ibm-bcd", "01 N PIC S9 LEADING SEPARATE.", "'&5"), "5");
	SAME(values_in("fieldata", layout, "o7777 0000 7700"), "~|~|BAD|~");
}

TEST(packed_numbers_are_exact)
{
	static const struct example examples[] = {
		{ "S9(7) COMP-3", "x0131441F", "131441" },
		{ "S9(6) COMP-3", "x0050324C", "50324" },
		{ "S99V999 COMP-3", "x12345D", "-12.345" },
		{ "S9(11)V99 COMP-3", "x00000000000C0C", "BAD" },
		{ "SVPP9(5) COMP-3", "x06547C", "0.0006547" },
		{ "S9(7)PPPV COMP-3", "x0000012C", "12000" },
		{ "S9V99 COMP-3", "x000D", "0.00" },
		{ "S999 COMP-3", "x1239", "BAD" },
		{ "999 COMP-3", "x123D", "BAD" },
		{ "S999 COMP-3", "x4040", "~" },
		{ "S999 COMP-3", "x0000", "~" },
		{ "S999 COMP-3", "xFFFF", "~" },
		{ "S9(17) COMP-3", "x1234567890123456AC", "BAD" },
		{ "S999 COMP-3", "xA00C", "BAD" },
		{ "SVP(15)9 COMP-3", "x1C", "0.0000000000000001" },
		{ "9(3) COMP-6", "x0123", "123" },
		{ "99 COMP-6", "x1A", "BAD" },
		{ "S99 COMP-6", "x012D", "-12" },
	};

	try_examples("ebcdic", examples, COUNT(examples));
	SAME(bits("4,12,packed", "xF12D"), "-12");
	SAME(bits("0,68,packed", "x1234567890123456D0"), "-1234567890123456");
	SAME(bits("0,16,packed,*2", "x012D"), "-24");
}

TEST(a_packed_number_reads_as_its_digits_do_in_characters)
{
	for (int i = 0; i < 300; i++) {
		const int count = 1 + 2 * (int)roll(12);
		const int zeros = (int)roll((unsigned)count + 1);
		const int scale = (int)roll(22) - 2;
		const bool negative = roll(2);
		char digits[32] = "";

		for (int at = 0; at < count; at++)
			digits[at] = (char)('0' + (at < zeros ? 0 : roll(10)));
		SAME(column("ascii", text("%d,packed,%d", count / 2 + 1, scale),
			    text("x%s%c", digits, "CD"[negative])),
		     column("ascii", text("%d,number,%d", count + 1, scale),
			    text("'%c%s", "+-"[negative], digits)));
	}
}

TEST(binary_numbers_are_never_cut_to_their_picture)
{
	static const struct example examples[] = {
		{ "S9(9) COMP", "x40404040", "1077952576" },
		{ "S9(4) COMP", "xFC5C", "-932" },
		{ "9(4) BINARY", "xFFFF", "65535" },
		{ "S9(9)V99 COMP", "x000000000001824B", "988.91" },
		{ "S9(18) COMP-5", "x8000000000000000", "-9223372036854775808" },
		{ "9(18) COMP-4", "xFFFFFFFFFFFFFFFF", "18446744073709551615" },
		{ "S9(38) COMP", "x80000000000000000000000000000000",
		  "-170141183460469231731687303715884105728" },
		{ "XXX COMP-X", "x010000", "65536" },
		{ "X COMP-5", "xFF", "255" },
		{ "9V9 COMP-1", "x45543AE9", "345006.56" },
	};

	try_examples("ebcdic", examples, COUNT(examples));
}

TEST(each_machine_has_its_own_minus)
{
	SAME(bits("0,36,ones", "o777777777772"), "-5");
	SAME(bits("0,36,ones", "o777777777777"), "0");
	SAME(bits("0,60,ones", "o77777777777777777772"), "-5");
	SAME(bits("0,36,twos", "o777777777773"), "-5");
	SAME(bits("0,36,twos", "o377777777777"), "34359738367");
	SAME(bits("0,36,sign-magnitude", "o400000000005"), "-5");
	SAME(bits("0,36,sign-magnitude", "o400000000000"), "0");
	SAME(bits("0,72,twos", "o777777777777 777777777773"), "-5");
	SAME(bits("7,1,twos", "x01"), "-1");
	SAME(bits("5,9,unsigned", "xFC03"), "256");
	SAME(bits("0,32,twos-le", "xFBFFFFFF"), "-5");
	SAME(bits("0,16,unsigned-le", "x0180"), "32769");
}

TEST(a_scale_is_decimal_places_or_an_exact_factor)
{
	SAME(bits("0,8,twos,2", "xFB"), "-0.05");
	SAME(bits("0,8,twos,-2", "xFB"), "-500");
	SAME(bits("0,8,twos,0.25", "x05"), "1.25");
	SAME(bits("0,8,twos,\"0,25\"", "x05"), "1.25");
	SAME(bits("0,8,twos,*10", "x05"), "50");
	SAME(bits("0,8,twos,2^3", "x05"), "40");
	SAME(bits("0,16,twos,*2^-15", "xC000"), "-0.5");
	SAME(bits("0,16,twos,2^-15", "x0000"), "0");
	SAME(bits("0,36,twos,2^-35", "o000000000001"), "0.00000000002910383045673370361328125");
}

TEST(edited_numbers_give_the_value_that_they_show)
{
	static const struct example examples[] = {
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

	try_examples("ebcdic", examples, COUNT(examples));
	SAME(column("ascii", "6,number,2", "'  1.5 "), "1.5");
	SAME(column("ascii", "6,number,2", "'   15 "), "0.15");
	SAME(column("ascii", "6,number", "'1.5d-9"), "1.5e-9");
}

TEST(pictures_of_dates_and_of_decimal_commas_stay_text)
{
	static const struct example examples[] = {
		{ "99/99/99", "'01/02/03", "01/02/03" },    { "99.99.99", "'01.02.03", "01.02.03" },
		{ "999-99", "'012-34", "012-34" },	    { "99B99", "'01 02", "01 02" },
		{ "Z.ZZ9,999", "'1.234,567", "1.234,567" }, { "ZZ9,99", "'  1,50", "  1,50" },
	};

	try_examples("ascii", examples, COUNT(examples));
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
	SAME(cobol("PIC N(2)", "x0041DFFF"), "BAD");
	SAME(cobol("PIC 99 USAGE NATIONAL", "x00300037"), "07");
	SAME(cobol("PIC G(2) DISPLAY-1", "x42C142C2"), "42C142C2");
	SAME(bits("0,10,hex", "xFFC0"), "3FF");
	SAME(bits("0,36,octal", "o001234567000"), "001234567000");
}

TEST(fields_are_found_in_words_of_any_code_and_packing)
{
	static const char list[] = "column,start,length,type\nA,0,3,\nB,3,2,zoned\nC,5,5,twos";
	static const char by_bits[] = "column,bit,bits,type\nA,28,15,text\nB,36,36,twos";

	/* "ABC12", then the word -5 */
	SAME(values_in("ascii7/core-dump", list, "x830A1B1604 FFFFFFFF0B"), "ABC|12|-5");
	SAME(values_in("ascii7/ansi-ascii", list, "x4142433132 7F7F7F7FFD"), "ABC|12|-5");
	SAME(values_in("ascii7/core-dump", list, "x830A1B1604 FFFFFFFF"), "ABC|12|~");
	SAME(values_in("ascii7/ansi-ascii", list, "x41424331"), "ABC|~|~");
	SAME(values_in("ascii7/core-dump", by_bits, "x830A1B1604 8200000000"), "2A|-33822867456");
	SAME(values_in("ascii/core-dump", "column,bit,bits,type\nA,0,36,univac", "xBC095FFF0F"),
	     "-118.625");
	SAME(values_in("ascii9", "01 R. 05 A PIC XX. 05 B PIC S99.", "o101102061112"), "AB|-11");
	SAME(values_in("fieldata", "column,start,length,type\nA,0,2,\nB,2,6,univac",
		       "x187BC095FFFF"),
	     "AB|-118.625");
}

TEST(a_field_that_the_code_gives_the_wrong_width_is_bad)
{
	SAME(column("ascii", "5,univac", "x0102030405"), "BAD");
	SAME(values_in("gbcd", "01 R. 05 A PIC 99. 05 B PIC 999 COMP-3.", "o0102 0417"), "12|BAD");
	SAME(bits("0,7,text", "x41"), "BAD");
}
