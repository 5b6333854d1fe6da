#include "tests/formats/layouts/trials.h"

TEST(starts_count_from_one_only_if_the_first_is_one)
{
	SAME(places("column,start,length\nA,0,2\nB,1,3"), "A:0+2 B:1+3 /4");
	SAME(places("column,start,length\nA,1,2\nB,5,3\nC,1,1"), "A:0+2 B:4+3 C:0+1 /7");
	SAME(places("column,start,length\nA,2,2\nB,1,1"), "A:2+2 B:1+1 /4");
	SAME(places("column,bit,bits,count\nA,1,8,2\nB,0,8,1"), "A(1):1+8 A(2):9+8 B:0+8 /17");
}

TEST(a_list_reads_the_same_however_a_spreadsheet_saved_it)
{
	static const char *const lists[] = {
		"\xEF\xBB\xBFLength;Note;Column;START\r\n2;\"a;\r\nb\";née;0\r\n;;;\r\n3.0;;B;"
		"2\r\n",
		"Payroll, 1974\n\n column \t start\tlength\n\" née \"\t0\t2\n\nB\t 2\t3\t\tmore",
		"sep=|\rcolumn|start|length|type\rn\xE9"
		"e|0|2|TEXT\rB|2.00|3\r\x1A",
	};

	for (size_t i = 0; i < COUNT(lists); i++)
		SAME(places(lists[i]), "née:0+2 B:2+3 /5");
}

TEST(every_name_is_on_one_line_and_is_given_once)
{
	SAME(places("column,start,length\n\"a\nb\",0,1\nA B,0,1\na b~2,0,1\na b,0,1"),
	     "a b:0+1 A B~2:0+1 a b~2~2:0+1 a b~3:0+1 /1");
}

TEST(a_mistake_in_a_list_is_refused_with_its_place)
{
	static const char *const mistakes[][2] = {
		{ "é,x,2", "line 2, column 3: start is a whole number from 0" },
		{ "A,0,0", "line 2, column 5: length is a whole number from 1" },
		{ "A,0", "line 2, column 4: length is" },
		{ "A,0,2.5", "not '2.5'" },
		{ "A,0,.0", "not '.0'" },
		{ "A,1,1\nB,0,1", "line 3, column 3: start is a whole number from 1" },
		{ ",0,1", "line 2, column 1: this column has no name" },
		{ "A,0,1,pakced", "column 7: no type is named 'pakced'; did you mean 'packed'?" },
		{ "A,0,1,,0", "column 8: count is" },
		{ "A,0,1,,,2", "type text has no scale" },
		{ "A,0,1,hex,,*2", "type hex has no scale" },
		{ "A,0,1,twos,,100", "column 13: scale is" },
		{ "A,0,1,twos,,-100", "scale is" },
		{ "A,0,1,twos,,*0", "scale is" },
		{ "A,0,1,twos,,2^73", "scale is" },
		{ "A,0,1,twos,,2^", "scale is" },
		{ "A,0,1,twos,,1.5.5", "scale is" },
		{ "A,0,1,twos,,1.0", "scale is" },
		{ "A,0,1,twos,,2x", "scale is" },
		{ "A,0,1,twos,,*1000000000000000000", "scale is" },
		{ "A,0,1\n\"B,1,1", "line 3, column 1: this cell lacks its closing quote" },
		{ "A,0,101,zoned", "at most 100 characters, not 101" },
		{ "", "has no field" },
		{ "A,67108864,1", "the record is over the limit" },
		{ "A,0,67108864\nB,0,1", "the fields together" },
	};

	for (size_t i = 0; i < COUNT(mistakes); i++)
		HAS(refusal(text("column,start,length,type,count,scale\n%s", mistakes[i][0])),
		    mistakes[i][1]);
	HAS(refusal("column,bit,bits,type\nA,0,32,univac"), "type univac takes 36 bits, not 32");
	HAS(refusal("column,bit,bits,type\nA,0,6,packed"), "a multiple of 4 bits, not 6");
	HAS(refusal("title\ncolumn,start,width\nA,0,1"), "line 2, column 1: the header needs");
	HAS(refusal("name,start,length\nA,0,1"), "line 1, column 1: the header needs");
	HAS(refusal("\n  Dear Sir,"), "line 2, column 3: this is no COBOL copybook");
	HAS(refusal(""), "this is no COBOL copybook");
}

TEST(a_title_may_hold_one_word_that_is_a_heading)
{
	SAME(places("Type,payroll\ncolumn,start,length\nA,0,1"), "A:0+1 /1");
	HAS(refusal("column,start\nA,0"), "line 1, column 1: the header needs");
}

TEST(a_quoted_cell_of_blanks_is_empty)
{
	SAME(places("column,start,length,type\nA,0,1,\" \"\nB,1,1,\"   \""), "A:0+1 B:1+1 /2");
}

TEST(a_row_with_only_a_name_is_not_passed_over)
{
	HAS(refusal("column,start,length\nA,0,1\nB,,"), "line 3, column 3: start is");
	HAS(refusal("column,start,length\nA,.0,1"), "not '.0'");
}

TEST(a_long_name_in_a_list_is_refused_and_never_cut)
{
	static const char list[] = "column,start,length,count\n%s,0,1,%d";

	SAME(places(text(list, times("n", 255), 1)), text("%s:0+1 /1", times("n", 255)));
	HAS(refusal(text(list, times("n", 256), 1)), "a name is over the limit of 255");
	HAS(refusal(text(list, times("n", 999), 1)), "a name is over the limit of 255");
	HAS(refusal(text(list, times("n", 253), 2)), "a name is over the limit of 255");
}
