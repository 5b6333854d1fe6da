/* Character codes, and how they are guessed. */
#include <iconv.h>

#include "tests/support.h"

TEST(ascii_may_have_its_top_bit_set)
{
	const char *prose = "The first line of the report\nand the second one\n";
	const char *block = "x";

	for (const char *c = prose; *c; c++)
		block = text("%s%02X", block, *c | 0x80);
	load(text("%s0000 *", block), "");
	SAME(cat("./files/1.txt"), prose);
	HAS(cat("./index"), "\tascii-mark\t");
	load("e'ABCDEFGHI0123456789 *", "");
	HAS(cat("./index"), "\tebcdic\t");
}

TEST(code_pages_are_as_iconv_gives_them)
{
	static const char *const pages[][2] = { { "ebcdic", "IBM037" },
						{ "cp500", "IBM500" },
						{ "1047", "IBM1047" } };

	for (size_t i = 0; i < COUNT(pages); i++) {
		char bytes[] = "\x4F\x5A\x5F\x6A\xAD\xBA\xBB\xBD\x25";
		char expected[64] = "";
		char *from = bytes;
		char *to = expected;
		iconv_t converter = iconv_open("UTF-8", pages[i][1]);

		iconv(converter, &from, &(size_t){ 9 }, &to, &(size_t){ sizeof(expected) });
		iconv_close(converter);
		load("x4F5A5F6AADBABBBD", text("code=%s", pages[i][0]));
		SAME(cat("./files/1.txt"), expected);
	}
	EQUAL(panel("set code=utf-8"), EINVAL);
}

TEST(each_six_bit_code_has_its_letters_and_digits_in_place)
{
	/* A, J, Z, blank, 0, 9. */
	static const char *const charts[][2] = {
		{ "fieldata", "061737056071" },	   { "fieldata-1469", "061737056071" },
		{ "xs3", "244474010314" },	   { "xs3-1004", "244474000314" },
		{ "gbcd", "214171200011" },	   { "ibm-bcd", "614131201211" },
		{ "ibm-fortran", "614131201211" }, { "ibm-7090", "214171600011" },
		{ "cdc", "011232553344" },	   { "sixbit", "415272002031" },
		{ "bic", "214171600011" },	   { "bcl", "614131201211" },
	};

	use("univac1240", 1);
	for (size_t i = 0; i < COUNT(charts); i++) {
		load(text("o%s", charts[i][1]), text("code=%s", charts[i][0]));
		SAME(cat("./files/1.txt"), "AJZ 09\n");
	}
}

#define PROSE                                                                                      \
	"THE QUARTERLY REPORT SHOWS THAT SALES IN THE NORTHERN REGION ROSE, WHILE COSTS FELL.\n"   \
	"      DO 10 I = 1, N\n      TOTAL = TOTAL + PRICE(I)\n   10 CONTINUE\n"

TEST(the_code_is_guessed_for_each_file)
{
	static const char *const codes[] = { "fieldata", "xs3", "xs3-1004", "gbcd",  "ibm-fortran",
					     "ibm-7090", "cdc", "sixbit",   "ascii9" };

	use("univac1240", 1);
	OK(panel("new all.tap"));
	for (size_t i = 0; i < COUNT(codes); i++) {
		OK(panel(text("set code=%s lrecl=132 recfm=f", codes[i])));
		OK(put("./files/next.txt", PROSE PROSE));
	}
	OK(panel("load all.tap"));
	for (size_t i = 0; i < COUNT(codes); i++)
		SAME(cat(text("./files/%zu.txt", i + 1)), PROSE PROSE);
}

TEST(mirrored_bits_are_noticed)
{
	use("univac1240", 1);
	OK(panel("new mirrored.tap bit_order=reversed"));
	OK(put("./files/next.txt", PROSE PROSE));
	OK(panel("load mirrored.tap"));
	SAME(value("./info", "suggestion"), "bit_order=reversed");
	HAS(cat("./index"), "\tbinary\t");
	OK(panel("set bit_order=reversed"));
	SAME(cat("./files/1.txt"), PROSE PROSE);
}

TEST(a_user_can_bring_a_code_table)
{
	const char table[] =
		"\xEF\xBB\xBFoctal\tcharacter\r\n# ours\r\n01 Å\r\n02\tSP\r\n0x03 U+0394 delta\r\n";

	save("ours.tsv", table, strlen(table));
	use("univac1240", 1);
	load("o01020304", "code=@ours.tsv");
	SAME(cat("./files/1.txt"), "Å Δ\xEF\xBF\xBD\n");
	save("ours.tsv", "01 A\n09 B\n", 10);
	EQUAL(panel("set code=@ours.tsv"), EINVAL);
	HAS(cat("status"), "ours.tsv:2");
}
