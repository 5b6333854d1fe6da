/* From a saved file to a layout. */
#include "tests/formats/layouts/trials.h"

static const struct record_layout *saved(const char *path, const char *source)
{
	struct error error;

	save(path, source, strlen(source));

	const struct record_layout *layout = layout_find(path, &error);

	ck_assert_msg(layout, "%s", error.text);
	return layout;
}

static const char *doubt(const char *source)
{
	struct error error;

	return layout_is_legible(saved("layout", source), &error) ? "" : text("%s", error.text);
}

/* The bytes are iconv's: Имя in cp1251, 姓名 in GBK, 氏名 in cp932 and 이름 in cp949. */
TEST(a_name_in_a_code_page_draws_a_warning)
{
	static const char *const names[] = { "\xC8\xEC\xFF", "\xD0\xD5\xC3\xFB", "\x8E\x81\x96\xBC",
					     "\xC0\xCC\xB8\xA7" };

	for (size_t i = 0; i < COUNT(names); i++)
		HAS(doubt(text("column,start,length\nA,0,1\n%s,1,1", names[i])),
		    "is not UTF-8, and was read as Windows-1252");
	HAS(doubt("(A1)\nn\xE9"), "if 'né' is not what it says, save it as UTF-8");
	SAME(doubt("(A1)\nné"), "");
	HAS(doubt("01 A PIC X. 01 B PIC X. *> when A = '\xC4' use B"), "if 'Ä' is not");
	SAME(doubt("01 A PIC X. 01 B PIC X. *> when A = 'A' use B\n*> \xC8\xEC\xFF"), "");
}

/* 日付 in cp932 begins with the byte of a curly quote. */
TEST(a_refusal_says_if_a_code_page_may_be_the_cause)
{
	HAS(refusal("column,start,length\n\x93\xFA\x95\x74,0,1"),
	    "lacks its closing quote (the file is not UTF-8");
	ck_assert(!strstr(refusal("column,start,length\né,0"), "UTF-8"));
}

TEST(a_layout_is_found_again_only_under_its_own_path_and_content)
{
	const struct record_layout *first = saved("one", "(A1)");

	SAME(saved("other", "(A1)")->path, "other");
	EQUAL(saved("one", "(A2)")->length, 2);
	ck_assert(saved("one", "(A1)") == first);
}

TEST(a_layout_in_a_code_page_has_a_row_in_errors)
{
	load_table("(A1)\nn\xE9", "'A *", "code=ascii");
	HAS(cat("./errors"), "\tlayout\tthe layout is not UTF-8");
	SAME(cat("./files/1.csv"), "né\nA\n");
}

TEST(a_layout_may_have_a_hundred_thousand_fields_and_no_more)
{
	HAS(refusal("(100000A1)\nname"), "1 names for the FORMAT's 100000 fields");
	HAS(refusal("(100001A1)"), "over the limit of 100000 fields");
}

TEST(one_field_may_fill_the_longest_record)
{
	SAME(places("(A67108864)"), "1:0+67108864 /67108864");
	HAS(refusal("(A67108865)"), "the record is over the limit of 67108864");
}

TEST(the_first_of_several_namesakes_keeps_the_name)
{
	SAME(places("(4A1)\nz a Z z"), "z:0+1 a:1+1 Z~2:2+1 z~3:3+1 /4");
}

TEST(curly_quotes_are_plain_ones)
{
	SAME(places("(‘ab’,“c”,I1)"), "1:3+1 /4");
}
