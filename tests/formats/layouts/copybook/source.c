/* A copybook's margins, comments and continuations, and the words between them. */
#include "tests/formats/layouts/trials.h"

TEST(a_copybook_reads_the_same_in_any_source_form)
{
	const char *const forms[] = {
		"        05 AB PIC XX.\n   05 DATE PIC S9(5) COMP-3.\n",
		"01 R.\n 05 AB PIC X(2).\n 05 DATE PIC S9(5) COMP-3.\n",
		"   05 AB PIC XX.\n   05 DATE PIC S9(5)\n  COMP-3",
		"000100 01  R.\n000200*    05 X PIC X.\n1.006A     05 AB PIC XX.\n      /PAGE\n"
		"      D    05 Y PIC X.\n    20     05 DATE PIC S9(5) COMP-3.\r\n\x1A",
		"* From column 1\n\t01 R.\n\t * 05 X PIC X.\n\t05\tAB\tpic xx. *> 05 Y PIC X.\n"
		"*RV01*     05 DATE pic is s9(005), usage is packed-decimal; value 0.\n****** 05 Z "
		"PIC X.",
		text("%-72s00000100\n%72s00000200\n", "       01 R. 05 AB PIC XX.",
		     "05 DATE PIC S9(5) COMP-3."),
		text("%-72sé 1\n%72s.X\n", "01 R. 05 AB PIC XX.",
		     "05 DATE PIC S9(5) VALUE 'é' COMP-3 "),
		text("       01 R. 05 AB PIC XX.\n%-74sCOMP-3\n           VALUE 0.",
		     "       05 DATE PIC S9(5)"),
		"       01 R.\n           05 A   \n      *\n      -       B PIC XX VALUE 'one. 05 "
		"X PIC X\n"
		"      -    'two. 05 Y PIC X. '.\n           05 DATE PIC S9 (5) COMP-\n      -    "
		"3.",
		">>SOURCE FREE\n01 R.\n000200 05 AB PIC XX VALUE “*>”.\n05\u00A0DATE COMP-3 PIC "
		"S9(5). .\n EJECT",
	};

	for (size_t i = 0; i < COUNT(forms); i++)
		SAME(places(forms[i]), "AB:0+2 DATE:2+3 /5");
}

TEST(marks_and_slips_in_the_margins_lose_no_entry)
{
	const char *const forms[] = {
		"       01 R.\n**NEW      05 A PIC X.\n/NEW/      05 B PIC 9(3)\n*RV01*        "
		"COMP-3.",
		"       01 R.\n*NOTE  unused\n       05 A PIC X.\n*      05 X PIC X.\n"
		"       05 B PIC 9(3)\n*      SYNC\n       COMP-3.",
		"        05 A PIC X VALUE 'one\n       -  'two'.\n        05 B PIC XX.",
		"05 A PIC X VALUE 'one\n-  'two'.\n05 B PIC XX.",
	};

	for (size_t i = 0; i < COUNT(forms); i++)
		SAME(places(forms[i]), "A:0+1 B:1+2 /3");
}

TEST(a_picture_ends_where_its_writer_meant)
{
	SAME(places("05 A PIC X(3),VALUE 'A'. 05 B;PIC 999;COMP-3. 05 C PIC S9(5)COMP-3."),
	     "A:0+3 B:3+2 C:5+3 /8");
	SAME(places("05 A PIC X( 3 ). 05 B PIC X(2).. 05 C PIC 9.9.. 05 D PIC 99.."),
	     "A:0+3 B:3+2 C:5+3 D:8+3 /11");
	SAME(values_in("CP1252", "05 A PIC £(3)9.99. 05 B PIC €€9.", "' £12.50 €7"), "12.50|7");
}

TEST(a_mistake_in_free_form_is_not_cut_away_as_a_left_margin)
{
	static const char *const mistakes[][2] = {
		{ "01 R.\n   05 DATE PIC Q.", "line 2, column 16" },
		{ "01 R.\n 05 G.\nBLAH", "line 3, column 1" },
		{ "01 R\n 05 G.", "line 2, column 2" },
		{ "01 R.\n      5 PIC Q.\n50 G.", "line 2, column 13" },
		{ "01 R.  05 A PIC X.\n   05 DATE PIC Q.", "line 2, column 16" },
		{ "*      05 OLD PIC X.\n   05 DATE PIC Q.", "line 2, column 16" },
		{ "000100 05 A PIC X.\n   05 DATE PIC Q.", "line 2, column 16" },
		{ " 05 ÄND PIC Q.", "line 1, column 13" },
		{ " 05 :ID: PIC Q.", "line 1, column 14" },
		{ " 05 (ID) PIC Q.", "line 1, column 14" },
	};

	for (size_t i = 0; i < COUNT(mistakes); i++)
		HAS(refusal(text("%s\n        05 Z PIC X.", mistakes[i][0])), mistakes[i][1]);
}

TEST(a_mark_that_looks_like_an_entry_is_passed_over_among_other_marks)
{
	SAME(places("    10 01 R.\n    20     05 A PIC 9(3)\n    30        COMP-3."), "A:0+2 /2");
	SAME(places("       01 R.\n10 JAN     05 A PIC X."), "A:0+1 /1");
	SAME(places("00010  01 R.\n1 FEB      EJECT\n           05 A PIC X."), "A:0+1 /1");
	HAS(refusal("    10 01 R.\n    20     05 A PIC 9(3)\n    30        COMP3."),
	    "line 3, column 15");
}

/* An entry of two lines, of which the first has something from column 73 on. */
static const char *overhanging(const char *indent, const char *ending, const char *overhang)
{
	return text("%-72s%s\n%s%s", text("%s05 A PIC 9(3)%s", indent, ending), overhang, indent,
		    *ending ? "" : "VALUE 0.");
}

TEST(the_right_margin_holds_identifications_and_remarks_but_hides_no_mistake)
{
	static const char fixed[] = "       ";

	SAME(places(overhanging(fixed, "", "PAY00010   ")), "A:0+3 /3");
	SAME(places(overhanging(fixed, "", "PAY")), "A:0+3 /3");
	SAME(places(overhanging(fixed, ".", "1 TO 3")), "A:0+3 /3");
	SAME(places(overhanging("", "", "PAY00010")), "A:0+3 /3");
	SAME(places(overhanging(fixed, ".", "the rate, in cents")), "A:0+3 /3");
	SAME(places(overhanging(fixed, ".", "100 is the most")), "A:0+3 /3");
	SAME(places(text("%72s%s\n%s05 A PIC X.", "", "a remark on its own", fixed)), "A:0+1 /1");
	HAS(refusal(overhanging(fixed, "", "OCURS 100")), "line 1, column 73");
	HAS(refusal(overhanging("", "", "OCURS 2")), "line 1, column 73");
	HAS(refusal(overhanging(fixed, ".", "05 B PIC Q.")), "line 1, column 82");
	HAS(refusal(text("05 A PIC X\n%72sOCURS 2\nVALUE 'A'.", "")), "line 2, column 73");
}

TEST(either_left_margin_goes_with_long_lines_or_with_identifications)
{
	static const char *const heads[] = { "       01 R.", "10 JAN 01 R.", "01 R.", "01 1ST." };

	for (size_t i = 0; i < COUNT(heads); i++) {
		SAME(places(text("%s\n%-72sCOMP-3.", heads[i], "       05 A PIC 9(3)")),
		     "A:0+2 /2");
		SAME(places(text("%-72sPAY00010\n       05 A PIC XX.", heads[i])), "A:0+2 /2");
	}
}

TEST(a_mistake_is_reported_under_the_margins_that_explain_the_most)
{
	static const char mistake[] = "\nCHG01      05 B PIC Q.";

	HAS(refusal(text("%-72sPAY00010%s", "CHG01      05 A PIC X.", mistake)),
	    "line 2, column 21");
	HAS(refusal(text("%-72sCOMP-3.%s", "CHG01      05 A PIC 9", mistake)), "line 2, column 21");
}

TEST(a_tab_reaches_the_next_of_every_eight_columns)
{
	SAME(places(text("       05 A PIC X.%sPAY00010", times("\t", 7))), "A:0+1 /1");
	SAME(places(text("\t05 A PIC 9(3)%sCOMP-3. PAY00010", times("\t", 6))), "A:0+2 /2");
	SAME(places(text("\t05 A PIC 9(3)%sPAY00010\n\tCOMP-3.", times("\t", 7))), "A:0+2 /2");
}

TEST(a_comment_does_not_begin_inside_a_literal)
{
	SAME(places("05 A PIC X(4) VALUE \"'*>\". 05 B PIC X VALUE 'A'. *> 05 C PIC X."),
	     "A:0+4 B:4+1 /5");
}

TEST(a_continuation_may_begin_straight_after_its_hyphen)
{
	SAME(places("       05 A PIC X(1\n      -2)."), "A:0+12 /12");
}

TEST(a_starred_word_in_the_margin_is_a_mark_only_before_some_of_an_entry)
{
	SAME(places("       05 A PIC 9.\n*OLD*      PIC X.\n       05 B PIC X."), "A:0+1 B:1+1 /2");
	SAME(places("       05 A PIC 9\n*NOTE COMP\n       VALUE 0."), "A:0+1 /1");
	SAME(places("05 A PIC X.\n      /PAGE\n05 B PIC X."), "A:0+1 B:1+1 /2");
}

TEST(an_entry_may_begin_in_column_7)
{
	SAME(places("      1 A PIC X."), "A:0+1 /1");
	HAS(refusal("      05 A PIC Q."), "line 1, column 16");
}

TEST(up_to_two_letters_may_say_how_a_literal_is_written)
{
	SAME(places("05 A PIC N VALUE NX'0041'."), "A:0+2 /2");
	HAS(refusal("05 A PIC XXX'A'."), "column 13: expected a clause");
}
