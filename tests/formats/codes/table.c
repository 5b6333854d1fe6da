#include "formats/base/unicode.h"
#include "formats/codes/code.h"
#include "tests/support.h"

/* The width and the characters of a table, or why it is refused. */
static const char *read_table(const char *content)
{
	struct error error;

	save("table", content, strlen(content));

	const struct code *code = code_find("@table", &error);
	const char *listed = code ? text("%u", code->bits) : text("%s", error.text);

	for (unsigned c = 0; code && c < 256; c++) {
		char shown[5] = "";

		utf8_encode((uint8_t *)shown, code->points[c]);
		if (code->points[c] != NO_CHARACTER)
			listed = text("%s %o=%s", listed, c, shown);
	}
	return code && !code_is_whole(code, &error) ? text("%s; %s", listed, error.text) : listed;
}

TEST(a_table_is_read_however_its_columns_are_parted)
{
	static const char *const forms[] = {
		"20 SP\n21 A\n22\n73 ,\n",
		"  20\t sp\n21 \tA first\n22\t\tnone\n73\t,\tcomma\n\x1A",
		"code,character\r\n20, \r\n21,A,first\r\n22,,none\r\n73,\",\"\r\n,\r\n",
		"sep=;\nOur code;;\n20; ;blank\n21; A\n22;\n73;,\n",
		"\"code\"\t\"char\"\n\"20\"\t\" \"\n\"21\"\t\"A\"\n\"22\"\t\"\"\n\"73\"\t\",\"\n",
		"20\t \tblank\n21\t'A'\n\n# ours\n73 U+2c\n",
		"0x10\t0x0020\t#SPACE\n0X11\t0x0041\n0x12\t    \t#UNDEFINED\n0x3B\t0x002C\n",
	};

	for (size_t i = 0; i < COUNT(forms); i++)
		SAME(read_table(forms[i]), "6 20=  21=A 73=,");
}

TEST(a_sign_that_could_be_syntax_is_still_a_character)
{
	SAME(read_table("1 \"\n2\t\"\t\"quote\"\n3 ' it's\n4 #\n5 ;\n6,\"\"\"\"\n7 U\n"),
	     "6 1=\" 2=\" 3=' 4=# 5=; 6=\" 7=U");
	SAME(read_table("1 ,\n2 ;\n"), "6 1=, 2=;");
	SAME(read_table("77 e\u0301\n"), "6 77=é");
	SAME(read_table("100 U+D7FF\n101 U+E000\n377 U+10FFFF\n"),
	     "8 100=\uD7FF 101=\uE000 377=\U0010FFFF");
}

TEST(a_table_that_would_mislead_is_refused)
{
	static const char *const mistakes[][2] = {
		{ "C1 A\n40 SP\n", "table:1: 'C1' is not octal; write 0xC1" },
		{ "40 SP\n4B\n", "table:2: '4B' is not octal; write 0x4B" },
		{ "A 21\nB 22\n", "table:1: the code comes first" },
		{ "21\n22\n", "defines no character" },
		{ "", "defines no character" },
		{ "21 , A\n22 , B\n23 ; C\n", "take out the blank" },
		{ "21 A\n0x11 B\n", "table:2: code 0x11 is given twice" },
		{ "code,char\n２０,SP\n", "table:2: a line starts with a code" },
		{ "400 A\n", "table:1: a line starts with a code" },
		{ "0x A\n", "table:1: a line starts with a code" },
		{ "21 A\nthe end\n", "table:2: a line starts with a code" },
		{ "21 A\n,B\n", "table:2: a line starts with a code" },
		{ "21 AB\n", "one character" },
		{ "21 \xE9\n", "one character" },
		{ "21 U+D800\n", "one character" },
		{ "21 U+DFFF\n", "one character" },
		{ "21 U+110000\n", "one character" },
		{ "21 U+G1\n", "one character" },
	};

	for (size_t i = 0; i < COUNT(mistakes); i++)
		HAS(read_table(mistakes[i][0]), mistakes[i][1]);
}

TEST(a_skipped_line_that_may_be_an_entry_is_named_and_the_table_still_opens)
{
	static const char *const doubtful[] = {
		"n/a",	       "N/A,",	     "n/a A",  "n/a,A",	   "n/a;n/a", "\"n/a\"\t\"A\"",
		"n/a, ",       "NULL,,none", "-",      "O1 A",	   "l2\tSP",  "x11,U+0041",
		"not known,A", "Table 1",    "#N/A,A", "#REF!\tA",
	};

	for (size_t i = 0; i < COUNT(doubtful); i++) {
		HAS(read_table(text("%s\n22 B\n", doubtful[i])),
		    "6 22=B; table:1: the line has no code");
		HAS(read_table(text("code,char\n%s\nn/a\n22 B\n", doubtful[i])),
		    "6 22=B; table:2: ");
		SAME(read_table(text("# %s\n22 B\n", doubtful[i])), "6 22=B");
	}
	HAS(read_table("22 B\n#N/A C\n"), "6 22=B; table:2: the line has no code");
	HAS(read_table("22 B\nn/a C\n"), "table:2: a line starts with a code");
}

TEST(plain_headers_and_comments_draw_no_warning)
{
	static const char *const headers[] = {
		"code",
		"octal code,character",
		"Our code;;",
		"sep=,",
		"#21 A",
		"#",
		"1 \t#none",
		"ABC DEF",
		"de,char",
		"Código\tCarácter",
		"(octal)\t(glyph)",
	};

	for (size_t i = 0; i < COUNT(headers); i++)
		SAME(read_table(text("%s\n22 B\n", headers[i])), "6 22=B");
}

TEST(a_skipped_line_has_one_row_in_errors_until_it_is_mended)
{
	use("univac1107", 1);
	read_table("n/a A\n22 B\n");
	load("p222222222222 * p222222222222 * p222222222222 *", "");
	OK(panel("set file=2-3 code=@table"));
	SAME(cat("./files/2.txt"), "BBBBBB\n");
	HAS(cat("./errors"), "\n2\t-\t18\tcode\t");
	HAS(cat("./errors"), "table:1: the line has no code");
	ck_assert(!strstr(cat("./errors"), "\n3\t"));
	read_table("# n/a A\n22 B\n");
	OK(panel("set file=2-3 code=@table"));
	ck_assert(!strstr(cat("./errors"), "no code"));
}

TEST(a_table_that_is_edited_is_read_afresh)
{
	SAME(read_table("21 A\n"), "6 21=A");
	SAME(read_table("21 B\n"), "6 21=B");
	SAME(read_table("21 B\n100\n"), "8 21=B");
}

TEST(the_panel_shows_all_of_a_long_path_to_a_table)
{
	const char *name = text("%0100d.tsv", 0);

	save(name, "21 A\n", 5);
	load("'A *", text("code=@%s", name));
	HAS(value("./panel", "code"), name);
}

TEST(text_is_written_with_the_first_code_that_a_table_has_for_it)
{
	read_table("0 a\n1 b\n2 A\n3 B\n4 C\n5 C\n");
	EQUAL(code_encode(code_named("@table"), 'a'), 0);
	EQUAL(code_encode(code_named("@table"), 'b'), 1);
	EQUAL(code_encode(code_named("@table"), 'c'), 4);
	read_table("0 Å\n1 Å\n");
	EQUAL(code_encode(code_named("@table"), 0xC5), 0);
	EQUAL(code_encode(code_named("@table"), 0xC6), -1);
}

TEST(a_quote_does_not_reach_into_the_next_cell_or_a_long_note)
{
	SAME(read_table("1\t\"\t\"\tditto\n"), "6 1=\"");
	SAME(read_table(text("1 \" %0500d\"\n", 0)), "6 1=\"");
	SAME(read_table("0x1 A\n"), "6 1=A");
	SAME(read_table("0 A\n1 ,\n2 ;\n3 ,\n"), "6 0=A 1=, 2=; 3=,");
}
