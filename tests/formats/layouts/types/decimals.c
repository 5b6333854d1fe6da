/* Zoned and packed decimal numbers. */
#include "tests/formats/layouts/trials.h"

TEST(zoned_numbers_in_ebcdic_go_by_their_nibbles)
{
	static const struct picture_example examples[] = {
		{ "S9(5)", "xF0F0F1F2D3", "-123" },
		{ "S99", "xF1B9", "-19" },
		{ "S99", "xF1A0", "10" },
		{ "S99", "xF1E0", "10" },
		{ "S99", "xF0D0", "0" },
		{ "S9V9", "xF0D0", "0.0" },
		{ "9", "xC4", "4" },
		{ "9", "xD4", "BAD" },
		{ "S99", "xF1CA", "BAD" },
		{ "S99", "xF1FA", "BAD" },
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

	try_pictures("ebcdic", examples, COUNT(examples));
	SAME(values_in("273", "01 F PIC S99.", "xF1C0"), "10");
}

TEST(zoned_numbers_in_ascii_have_either_kind_of_sign)
{
	static const struct picture_example examples[] = {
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

	try_pictures("ascii", examples, COUNT(examples));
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
	static const struct picture_example examples[] = {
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

	try_pictures("ebcdic", examples, COUNT(examples));
	SAME(bit_column("4,12,packed", "xF12D"), "-12");
	SAME(bit_column("0,68,packed", "x1234567890123456D0"), "-1234567890123456");
	SAME(bit_column("0,16,packed,*2", "x012D"), "-24");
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

TEST(a_packed_number_has_up_to_a_hundred_nibbles)
{
	SAME(bit_column("0,400,packed", text("x%sD", times("9", 99))), text("-%s", times("9", 99)));
	SAME(bit_column("0,400,packed-unsigned", text("x%s", times("9", 100))), times("9", 100));
	HAS(refusal("column,bit,bits,type\nN,0,404,packed"), "at most 400 bits");
	HAS(refusal("column,bit,bits,type\nN,0,404,packed-unsigned"), "at most 400 bits");
}
