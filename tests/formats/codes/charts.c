/* Every character of every built-in code. */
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
	EQUAL(code_named("xs3")->points[020], '\r');
	buffer_free(&out);
}

TEST(the_7090_exchanges_two_zones_of_the_tape_code)
{
	const struct code *tape = code_named("ibm-fortran");
	const struct code *memory = code_named("ibm-7090");

	for (unsigned c = 1; c < 64; c++)
		EQUAL(memory->points[c == 012 ? 0 : c & 020 ? c ^ 040 : c], tape->points[c]);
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
