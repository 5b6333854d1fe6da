/* Every character of every built-in code. */
#include <iconv.h>

#include "formats/base/unicode.h"
#include "formats/codes/text.h"
#include "tests/support.h"

/* From the makers' charts, in order of code. */
static const char *const charts[][2] = {
	{ "fieldata", "@[]#Δ ABCDEFGHIJKLMNOPQRSTUVWXYZ)-+<=>&$*(%:?!,\\0123456789';/.⌑≠" },
	{ "fieldata-1469", "|↑₈[] ABCDEFGHIJKLMNOPQRSTUVWXYZ)-+<=>≤{☆(≥:}∨,≠0123456789∧;/.→×" },
	{ "xs3", "␀ -0123456789'&(␍,.;ABCDEFGHI#¢@␉\"!)JKLMNOPQR$*?Σβ:+/STUVWXYZ%=�" },
	{ "xs3-1004", " ]-0123456789\\;[&:.?ABCDEFGHI#<='*$!JKLMNOPQR(@Δ≠%,+/STUVWXYZ⌑>)" },
	{ "gbcd", "0123456789[#@:>? ABCDEFGHI&.](<\\^JKLMNOPQR-$*);'+/STUVWXYZ_,%=\"!" },
	{ "ibm-bcd",
	  "␀1234567890#@:>√ /STUVWXYZ‡,%γ\\⧻-JKLMNOPQR!$*];Δ&ABCDEFGHI?.⌑[<⯒" },
	{ "ibm-fortran",
	  "␀1234567890=':>√ /STUVWXYZ‡,(γ\\⧻-JKLMNOPQR!$*];Δ+ABCDEFGHI?.)[<⯒" },
	{ "cdc", ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;" },
	{ "sixbit", " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_" },
	{ "bic", "0123456789#@?:>≥+ABCDEFGHI.[&(<←×JKLMNOPQR$*-);≤ /STUVWXYZ,%≠=]\"" },
	{ "bcl", "?1234567890#@:>≥ /STUVWXYZ≠,%=]\"-JKLMNOPQR×$*);≤&ABCDEFGHI+.[(<←" },
};

TEST(each_six_bit_code_is_its_chart_both_ways)
{
	struct buffer out = { 0 };
	uint8_t all[64];

	for (size_t i = 0; i < sizeof(all); i++)
		all[i] = (uint8_t)i;
	for (size_t i = 0; i < COUNT(charts); i++) {
		const struct code *code = code_named(charts[i][0]);

		buffer_clear(&out);
		text_decode(&out, code, all, sizeof(all), false);
		SAME(buffer_text(&out), charts[i][1]);
		EQUAL(code->bits, 6);
		for (int c = 0; c < 64; c++)
			EQUAL(code_encode(code, code->points[c]),
			      code->points[c] == NO_CHARACTER ? -1 : c);
		EQUAL(code_encode(code, 'a'), code_encode(code, 'A'));
		EQUAL(code_encode(code, 'z'), code_encode(code, 'Z'));
		EQUAL(code_encode(code, '`'), -1);
	}
	buffer_free(&out);
}

TEST(the_controls_of_a_chart_are_controls_and_not_their_pictures)
{
	EQUAL(code_named("xs3")->points[000], 0);
	EQUAL(code_named("xs3")->points[020], '\r');
	EQUAL(code_named("xs3")->points[040], '\t');
	EQUAL(code_named("ibm-bcd")->points[000], 0);
	EQUAL(code_named("ibm-fortran")->points[000], 0);
}

TEST(no_built_in_code_lacks_its_chart_here)
{
	for (size_t i = 0; code_source_at(i); i++) {
		const struct code_source *source = code_source_at(i);
		bool held = !source->chart || strcmp(source->name, "ibm-7090") == 0;

		for (size_t j = 0; j < COUNT(charts); j++)
			held |= strcmp(charts[j][0], source->name) == 0;
		ck_assert_msg(held, "%s", source->name);
		for (size_t c = 64; source->chart && c < 256; c++)
			EQUAL(code_named(source->name)->points[c], NO_CHARACTER);
	}
}

TEST(every_byte_of_a_code_page_is_as_iconv_gives_it_both_ways)
{
	static const char *const pages[][2] = {
		{ "ebcdic", "IBM037" },		{ "cp500", "IBM500" },	{ "1047", "IBM1047" },
		{ "IBM273", "IBM273" },		{ "KOI8-R", "KOI8-R" }, { "L2", "ISO-8859-2" },
		{ "ISO-8859-1", "ISO-8859-1" }, { "CP1252", "CP1252" },
	};

	for (size_t i = 0; i < COUNT(pages); i++) {
		const struct code *code = code_named(pages[i][0]);
		iconv_t converter = iconv_open("WCHAR_T", pages[i][1]);

		EQUAL(code->bits, 8);
		for (int byte = 0; byte < 256; byte++) {
			wchar_t point = NO_CHARACTER;

			iconv(converter, &(char *){ &(char){ (char)byte } }, &(size_t){ 1 },
			      &(char *){ (char *)&point }, &(size_t){ sizeof(point) });
			EQUAL(code->points[byte], point);
			EQUAL(code_encode(code, (uint32_t)point),
			      point == NO_CHARACTER ? -1 : byte);
		}
		iconv_close(converter);
	}
}

TEST(the_7090_exchanges_two_zones_of_the_tape_code)
{
	const struct code *tape = code_named("ibm-fortran");
	const struct code *memory = code_named("ibm-7090");

	for (unsigned c = 1; c < 64; c++)
		EQUAL(memory->points[c == 012 ? 0 : c & 020 ? c ^ 040 : c], tape->points[c]);
	EQUAL(memory->points[012], NO_CHARACTER);
}

TEST(ascii_comes_in_four_widths)
{
	for (uint32_t c = 0; c < 256; c++) {
		const uint32_t plain = c < 128 ? c : NO_CHARACTER;

		EQUAL(code_named("ascii")->points[c], plain);
		EQUAL(code_named("ascii7")->points[c], plain);
		EQUAL(code_named("ascii9")->points[c], plain);
		EQUAL(code_named("ascii-mark")->points[c], c == 0    ? 0
							   : c < 128 ? NO_CHARACTER
								     : c - 128);
	}
	EQUAL(code_encode(code_named("ascii"), 0x7F), 0x7F);
	EQUAL(code_encode(code_named("ascii"), 0x80), -1);
	EQUAL(code_encode(code_named("ISO-8859-1"), 0x80), 0x80);
	EQUAL(code_encode(code_named("ISO-8859-1"), 0xFF), 0xFF);
	ck_assert(code_named("KOI8-R") == code_named("KOI8-R"));
}

TEST(a_code_that_cannot_be_used_is_refused_with_advice)
{
	static const char *const refusals[][2] = {
		{ "utf-8", "use code=ascii" },
		{ "UTF8", "use code=ascii" },
		{ "cp930", "not a single-byte code; convert" },
		{ "SHIFT_JIS", "not a single-byte code" },
		{ "ISO-2022-JP", "not a single-byte code" },
		{ "bcd", "did you mean 'ibm-bcd'?" },
		{ "fortran", "did you mean 'ibm-fortran'?" },
		{ "feildata", "did you mean 'fieldata'?" },
		{ "asci", "did you mean 'ascii'?" },
		{ "hollerith", "--help lists them" },
		{ "-", "no code is named" },
	};
	struct error error;

	for (size_t i = 0; i < COUNT(refusals); i++) {
		ck_assert(!code_find(refusals[i][0], &error));
		HAS(error.text, refusals[i][1]);
	}
	EQUAL(code_named("CP1258")->points['a'], 'a');
}
