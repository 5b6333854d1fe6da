#include <math.h>

#include "formats/base/words.h"
#include "tests/formats/layouts/trials.h"

/* Words from the makers' own software and from emulators, each with the double nearest to it. */
static const struct vector {
	const char *type, *word;
	double value;
} vectors[] = {
	{ "univac", "o214404340000", 2083.5 },
	{ "univac", "o201400000000", 1 },
	{ "univac", "o576377777777", -1 },
	{ "univac", "o570045377777", -118.625 },
	{ "univac", "o777777777777", 0 },
	{ "univac-double", "o201440434000 000000000000", 2083.5 },
	{ "univac-double", "o577637777777 777777777777", -1 },
	{ "honeywell", "o000400000000", 0.5 },
	{ "honeywell", "o220400000000", 2.3611832414348226e+21 },
	{ "honeywell", "o002400000000", 1 },
	{ "honeywell", "o001000000000", -1 },
	{ "honeywell", "o017045400000", -118.625 },
	{ "honeywell", "o400000000000", 0 },
	{ "honeywell-double", "o002622077325 042055060432", 1.5707963267948966 },
	{ "honeywell-double", "o602611431424 270033407150", 8.333742918520879e-20 },
	{ "ibm-7090", "o201400000000", 1 },
	{ "ibm-7090", "o607732400000", -118.625 },
	{ "ibm-7090", "o177525252525", 0.3333333320915699 },
	{ "ibm-7094-double", "o177525252525 144252525252", 0.3333333333333333 },
	{ "pdp10", "o576400000000", -1 },
	{ "pdp10", "o570045400000", -118.625 },
	{ "pdp10", "o200542710300", 0.6931471824645996 },
	{ "pdp10", "o577225754146", -0.7071067839860916 },
	{ "pdp10-double", "o177525252525 125252525253", 0.3333333333333333 },
	{ "pdp10-double", "o600252525252 252525252525", -0.3333333333333333 },
	{ "pdp10-ka-double", "o202622077325 147042055061", 3.141592653589793 },
	{ "pdp10-ka-double", "o570276502107 154076375544", -80.3427056102166 },
	{ "cdc", "o17204000000000000000", 1 },
	{ "cdc", "o17164000000000000000", 0.25 },
	{ "cdc", "o20000000000000000001", 1 },
	{ "cdc", "o60573777777777777777", -1 },
	{ "b5500", "o1154000000000000", 0.5 },
	{ "b5500", "o3154000000000000", -0.5 },
	{ "b5500", "o1143110375524210", 3.1415926535846666 },
	{ "b5500", "o1045753604000000", 100000000 },
	{ "b5500", "o0000000000000144", 100 },
	{ "ibm-hex", "xC1180000", -1.5 },
	{ "ibm-hex", "x434D2000", 1234 },
	{ "ibm-hex", "x4463571F", 25431.12109375 },
	{ "ibm-hex", "x61100000", 3.402823669209385e+38 },
	{ "ibm-hex-double", "x413243F6 A8885A31", 3.141592653589793 },
	{ "vax-f", "x80400000", 1 },
	{ "vax-f", "xEDC30040", -118.625 },
	{ "vax-f", "xAA3FABAA", 0.3333333432674408 },
	{ "vax-d", "xAA3FAAAAAAAAABAA", 0.3333333333333333 },
	{ "vax-g", "x7DC000A800000000", -118.625 },
	{ "vax-g", "xF53F555555555555", 0.3333333333333333 },
};

static unsigned bits_of(const char *word)
{
	unsigned bits = 0;

	for (const char *c = word + 1; *c; c++)
		bits += *c == ' ' ? 0 : *word == 'x' ? 4 : 3;
	return bits;
}

static const char *number(const char *type, const char *word)
{
	return values_in("ascii", text("column,bit,bits,type\nN,0,%u,%s", bits_of(word), type),
			 word);
}

/* The word after three bits of ones, in frames of either width. */
static const char *shifted(const char *word, unsigned frame_bits)
{
	const unsigned digit_bits = *word == 'x' ? 4 : 3;
	const char *record = frame_bits == 8 ? "x" : "o";
	struct buffer bits = { 0 };
	struct buffer frames = { 0 };

	buffer_fill(&bits, 1, 3);
	for (const char *c = word + 1; *c; c++)
		for (unsigned bit = digit_bits; *c != ' ' && bit-- > 0;)
			buffer_fill(&bits, strtoul((char[]){ *c, '\0' }, NULL, 16) >> bit & 1, 1);
	bits_append(&frames, frame_bits, bits.data, 1, 0, bits.size);
	for (size_t i = 0; i < frames.size; i++)
		record = text(frame_bits == 8 ? "%s%02X" : "%s%02o", record, frames.data[i]);
	buffer_free(&bits);
	buffer_free(&frames);
	return record;
}

TEST(each_machine_gives_its_published_values_on_seven_tracks_and_nine)
{
	for (const struct vector *v = vectors; v < vectors + COUNT(vectors); v++) {
		const unsigned bits = bits_of(v->word);
		const char *layout = text("column,bit,bits,type\nN,3,%u,%s", bits, v->type);
		const char *got = number(v->type, v->word);
		const double half_step = bits <= 32   ? 0x1p-21
					 : bits <= 36 ? 0x1p-27
					 : bits <= 48 ? 0x1p-37
						      : 0x1p-51;

		ck_assert_msg(fabs(strtod(got, NULL) - v->value) <= fabs(v->value) * half_step,
			      "%s %s gives %s", v->type, v->word, got);
		SAME(values_in("fieldata", layout, shifted(v->word, 6)), got);
		SAME(values_in("ebcdic", layout, shifted(v->word, 8)), got);
	}
}

TEST(a_float_ends_with_its_word)
{
	for (const struct vector *v = vectors; v < vectors + COUNT(vectors); v++) {
		const char *layout =
			text("column,bit,bits,type\nN,0,%u,%s", bits_of(v->word), v->type);
		const char *ones = *v->word == 'x' ? "FF" : "77";

		SAME(values_in("ascii", layout, text("%s%s", v->word, ones)),
		     number(v->type, v->word));
	}
}

/* The word after 1 is 1 + 2^(1 - the bits of the mantissa), or 1 + 16^-13 for IBM's double. */
TEST(the_last_bit_of_a_word_counts)
{
	SAME(number("honeywell", "o002400000001"), "1.00000001");
	SAME(number("ibm-7090", "o201400000001"), "1.00000001");
	SAME(number("univac-double", "o200140000000 000000000001"), "1.000000000000000002");
	SAME(number("honeywell-double", "o002400000000 000000000001"), "1.0000000000000000002");
	SAME(number("pdp10-double", "o201400000000 000000000001"), "1.0000000000000000004");
	SAME(number("ibm-hex-double", "x41100000 00000001"), "1.0000000000000002");
	SAME(number("vax-f", "x80400100"), "1.0000001");
	SAME(number("vax-d", "x8040000000000100"), "1.00000000000000003");
	SAME(number("vax-g", "x1040000000000100"), "1.0000000000000002");
}

TEST(a_negative_double_is_exact)
{
	SAME(number("ibm-7094-double", "o601400000000 546000000000"), "-1");
	SAME(number("ibm-7094-double", "o600400000000 545000000000"), "-0.5");
	SAME(number("ibm-7094-double", "o201400000000 146000000000"), "1");
	SAME(number("ibm-7094-double", "o577400000000 544000000000"), "-0.25");
	SAME(number("pdp10-double", "o576400000000 000000000000"), "-1");
	SAME(number("pdp10-ka-double", "o576400000000 000000000000"), "-1");
}

TEST(a_float_has_the_fewest_digits_that_identify_its_word)
{
	SAME(number("univac", "o570045377777"), "-118.625");
	SAME(number("univac", "o777777777777"), "0");
	SAME(number("pdp10", "o200542710300"), "0.69314718");
	SAME(number("pdp10", "o577225754146"), "-0.707106784");
	SAME(number("ibm-7090", "o177525252525"), "0.333333332");
	SAME(number("honeywell-double", "o002622077325 042055060432"), "1.5707963267948966191");
	SAME(number("b5500", "o1045753604000000"), "100000000");
	SAME(number("ibm-hex", "x45543AE9"), "345006.56");
	SAME(number("ibm-hex", "x4019999A"), "0.1");
	SAME(number("vax-f", "xAA3FABAA"), "0.33333334");
}

TEST(an_unnormalised_word_keeps_its_whole_value)
{
	SAME(number("ibm-hex", "x45000004"), "0.25");
	SAME(number("cdc", "o17750000000000000001"), "0.25");
	SAME(number("b5500", "o1010000000000001"), "0.125");
	SAME(number("ibm-7090", "o233000000000"), "0");
}

/* The word below a power of 16 is 16 times nearer than the word above. */
TEST(the_digits_of_a_power_of_the_radix_are_not_those_of_the_word_below)
{
	SAME(number("ibm-hex", "x48100000"), "268435500");
	SAME(number("ibm-hex", "x47100000"), "16777220");
	SAME(number("ibm-hex", "x46100000"), "1048576");
	SAME(number("ibm-hex", "x49100000"), "4294968000");
}

TEST(exponents_reach_beyond_a_double)
{
	/* 2^47 × 2^1022, and 2^47 × 2^-1023 */
	SAME(number("cdc", "o37764000000000000000"), "6.32507041585346e+321");
	SAME(number("cdc", "o00004000000000000000"), "1.56575653125701e-294");
}

TEST(the_b5500_keeps_the_sign_of_its_exponent_apart)
{
	ck_assert(fabs(strtod(number("b5500", "o0400000000000001"), NULL) / 0x1p96 - 1) < 0x1p-37);
	ck_assert(fabs(strtod(number("b5500", "o1400000000000001"), NULL) * 0x1p96 - 1) < 0x1p-37);
}

TEST(words_that_stand_for_no_number_are_null)
{
	SAME(number("cdc", "o37770000000000000000"), "~");
	SAME(number("cdc", "o40007777777777777777"), "~");
	SAME(number("cdc", "o17770000000000000000"), "~");
	SAME(number("vax-f", "x00800000"), "~");
	SAME(number("vax-f", "x12003456"), "0");
	SAME(number("ieee", "x7F800000"), "~");
	SAME(number("ieee", "xFFF8000000000000"), "~");
}

TEST(ieee_is_written_as_javascript_writes_it)
{
	SAME(number("ieee", "x3DCCCCCD"), "0.1");
	SAME(number("ieee-le", "x0000C0BF"), "-1.5");
	SAME(number("ieee-le", "x182D4454FB210940"), "3.141592653589793");
	SAME(number("ieee", "x0000000000000001"), "5e-324");
	SAME(number("ieee", "x0010000000000000"), "2.2250738585072014e-308");
	SAME(number("ieee", "x0020000000000000"), "4.450147717014403e-308");
	SAME(number("ieee", "x7FEFFFFFFFFFFFFF"), "1.7976931348623157e+308");
	SAME(number("ieee", "x44B52D02C7E14AF6"), "1e+23");
	SAME(number("ieee", "x4415AF1D78B58C40"), "100000000000000000000");
	SAME(number("ieee", "x444B1AE4D6E2EF50"), "1e+21");
	SAME(number("ieee", "x3EB0C6F7A0B5ED8D"), "0.000001");
	SAME(number("ieee", "x3E7AD7F29ABCAF48"), "1e-7");
	SAME(number("ieee", "x8000000000000000"), "0");
}

static int significant_digits(const char *digits)
{
	int count = 0;
	int zeros = 0;

	for (; *digits && *digits != 'e'; digits++) {
		if (*digits >= '1' && *digits <= '9') {
			count += zeros + 1;
			zeros = 0;
		}
		zeros += *digits == '0' && count > 0;
	}
	return count;
}

TEST(the_c_library_reads_a_double_back_and_cannot_with_a_digit_fewer)
{
	for (int i = 0; i < 300; i++) {
		const uint64_t high = (uint64_t)roll(0x7FF) << 52;
		const uint64_t word = i % 4 ? high | (uint64_t)roll(1 << 13) << 39 |
						      (uint64_t)roll(1 << 13) << 20 | roll(1 << 13)
					    : high + (high == 0);
		const char *got = number("ieee", text("x%016llX", (unsigned long long)word));
		const int digits = significant_digits(got);
		double value = 0;

		memcpy(&value, &word, sizeof(value));
		ck_assert_msg(strtod(got, NULL) == value, "%a gives %s", value, got);
		ck_assert_msg(digits == 1 || strtod(text("%.*e", digits - 2, value), NULL) != value,
			      "%a gives %s", value, got);
	}
}

TEST(a_float_takes_a_scale)
{
	SAME(values_in("ascii", "column,bit,bits,type,scale\nA,0,32,ibm-hex,2\nB,0,32,ibm-hex,*3",
		       "xC1180000"),
	     "-0.015|-4.5");
}
