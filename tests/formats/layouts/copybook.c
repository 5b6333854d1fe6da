#include "tests/formats/layouts/trials.h"

static const char *values(const char *layout, const char *record)
{
	return values_in("ascii", layout, text("'%s", record));
}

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

TEST(the_text_around_a_record_is_passed_over)
{
	static const char *const forms[] = {
		"PROCESS LIB\nCBL APOST\nID DIVISION. PROGRAM-ID. P. DATA DIVISION.\n01 A PIC X.",
		"TITLE 'ONE. TWO'.\n01 R.\nTITLE 'THREE'\n05 A PIC X.",
		"SELECT F ASSIGN TO TAPE.\nFD F.\n01 A PIC X.",
		"RECORDING MODE F BLOCK CONTAINS 10 RECORDS.\n01 A PIC X.",
		"EXEC SQL INCLUDE SQLCA END-EXEC.\n01 A PIC X.\nSCREEN SECTION.\n01 S LINE 1.",
	};

	for (size_t i = 0; i < COUNT(forms); i++)
		SAME(places(forms[i]), "A:0+1 /1");
}

TEST(a_constant_serves_as_a_count)
{
	SAME(places("78 WIDTH VALUE IS 12. 78 W VALUE 3. 01 TWO CONSTANT AS 2. 78 S VALUE 'A'.\n"
		    "01 R. 05 A PIC 9(width)V9(W). 05 B PIC X OCCURS TWO."),
	     "A:0+15 B(1):15+1 B(2):16+1 /17");
}

/* The bytes are those that GnuCOBOL writes on x86. */
TEST(usages_that_ibm_lacks_are_read_as_a_pc_writes_them)
{
	SAME(cobol("BINARY-CHAR", "xFE"), "-2");
	SAME(cobol("BINARY-CHAR UNSIGNED", "xFE"), "254");
	SAME(cobol("BINARY-SHORT SIGNED", "xFEFF"), "-2");
	SAME(cobol("USAGE BINARY-SHORT UNSIGNED", "xFEFF"), "65534");
	SAME(cobol("BINARY-LONG", "xFEFFFFFF"), "-2");
	SAME(cobol("BINARY-LONG UNSIGNED", "xFEFFFFFF"), "4294967294");
	SAME(cobol("BINARY-DOUBLE", "x00000000FFFFFFFF"), "-4294967296");
	SAME(cobol("BINARY-DOUBLE UNSIGNED", "x00000000FFFFFFFF"), "18446744069414584320");
	SAME(cobol("FLOAT-SHORT", "x0000C0BF"), "-1.5");
	SAME(cobol("FLOAT-LONG", "x000000000000F8BF"), "-1.5");
}

TEST(n_is_not_utf16_under_display_1)
{
	SAME(cobol("PIC N DISPLAY-1", "x42C1"), "42C1");
}

TEST(what_takes_no_storage_is_passed_over)
{
	SAME(places("77 LONE PIC X(9).\n"
		    "01 R IS EXTERNAL.\n"
		    " 05 A PIC X VALUE ALL '''. ' JUSTIFIED RIGHT.\n"
		    "  88 OK VALUES ARE 'A' THRU 'F', '. 05'.\n"
		    " 05 PIC X(3) VALUE X'00' & Z'A'.\n"
		    " 05 FILLER. 10 B PIC 9.99 VALUE 1.5. SKIP1\n"
		    " 05 T OCCURS 2 TIMES ASCENDING KEY IS T INDEXED BY I J PIC X.\n"
		    "66 ALIAS RENAMES A THRU B.\n"),
	     "A:0+1 B:4+4 T(1):8+1 T(2):9+1 /10");
}

TEST(a_whole_program_gives_its_files_or_else_its_data)
{
	static const char head[] = "IDENTIFICATION DIVISION. PROGRAM-ID. DATA.\nDATA DIVISION.\n";
	static const char tail[] =
		"WORKING-STORAGE SECTION.\nEXEC SQL DECLARE T TABLE (A CHAR(1)) END-EXEC.\n"
		"01 W PIC XX.\nPROCEDURE DIVISION.\n10 MOVE 1 TO W.";

	SAME(places(text("%sFILE SECTION. FD F RECORD 80.\n01 A PIC X.\n%s", head, tail)),
	     "A:0+1 /1");
	SAME(places(text("%sFILE SECTION.\n%s", head, tail)), "W:0+2 /2");
}

TEST(reserved_words_and_patterns_serve_as_names)
{
	SAME(places("01 R. 05 VALUE PIC X. 05 SIGN. 10 INDEX PIC X. 05 COMP PIC 9. 05 INDEX. 05 "
		    "VALUE 'A' PIC X.\n"
		    "05 :TAG:-1 PIC X. 05 2ND_ PIC X."),
	     "VALUE:0+1 INDEX:1+1 :TAG:-1:9+1 2ND_:10+1 /11");
	SAME(places("01 (TAG)-R. 05 (TAG)COMPANY PIC X. 05 'TAG'-B PIC X VALUE '-'."),
	     "(TAG)COMPANY:0+1 'TAG'-B:1+1 /2");
}

TEST(each_usage_has_ibms_size)
{
	static const struct {
		const char *clauses;
		unsigned size;
	} examples[] = {
		{ "PIC 9(4) COMP", 2 },
		{ "PIC 9(5) COMP", 4 },
		{ "PIC 9(9) BINARY", 4 },
		{ "PIC 9(10) COMP-4", 8 },
		{ "PIC 9(18) COMPUTATIONAL-5", 8 },
		{ "PIC 9(19) COMP", 8 },
		{ "PIC S9(19) COMP", 9 },
		{ "PIC S9(4)PPP COMP", 2 },
		{ "PIC 9(6) COMP-3", 4 },
		{ "PIC S9(7) COMP-3", 4 },
		{ "PIC 9(6) COMP-6", 3 },
		{ "PIC 9(3) COMP-0", 2 },
		{ "PIC 9(5) COMP-N", 3 },
		{ "PIC 99 COMP-X", 1 },
		{ "PIC 9(5) COMP-X", 3 },
		{ "COMP-1", 4 },
		{ "USAGE COMP-2", 8 },
		{ "POINTER", 4 },
		{ "USAGE INDEX", 4 },
		{ "PIC N(3)", 6 },
		{ "PIC S99 LEADING SEPARATE NATIONAL", 6 },
		{ "PIC $Z,ZZ9.99CR", 11 },
		{ "PIC A(2)9", 3 },
		{ "PIC S9V9 SIGN TRAILING SEPARATE CHARACTER", 3 },
	};

	for (size_t i = 0; i < COUNT(examples); i++)
		SAME(places(text("01 F %s.", examples[i].clauses)),
		     text("F:0+%u /%u", examples[i].size, examples[i].size));
}

TEST(a_group_hands_down_its_usage_and_its_sign)
{
	SAME(places("01 R COMP-3. 05 G. 10 A PIC 9(5). 10 B PIC 9(5) DISPLAY."), "A:0+3 B:3+5 /8");
	SAME(places("01 R COMP. 05 A PIC XXX. 05 B PIC 9."), "A:0+3 B:3+2 /5");
	SAME(values("01 R LEADING SEPARATE. 05 A PIC S9. 05 B PIC 99. 05 C PIC S99 TRAILING.",
		    "-11B1J"),
	     "-1|12|-11");
}

TEST(levels_need_not_match)
{
	SAME(places("05 G OCCURS 2. 15 A PIC X. 10 B PIC X. 03 C PIC X."),
	     "A(1):0+1 B(1):1+1 A(2):2+1 B(2):3+1 C:4+1 /5");
}

TEST(sync_aligns_as_ibm_does)
{
	SAME(places("01 R. 05 PIC X. 05 T OCCURS 2. 10 A PIC X. 10 B PIC S9(4)V99 COMP SYNC.\n"
		    "10 C PIC S999 COMP SYNCHRONIZED LEFT. 10 D PIC X(5)."),
	     "A(1):1+1 B(1):4+4 C(1):8+2 D(1):10+5 A(2):17+1 B(2):20+4 C(2):24+2 D(2):26+5 /33");
	SAME(places("01 R SYNC. 05 A PIC X. 05 B PIC 9(3) COMP-3. 05 C PIC 9(18) COMP. 05 D "
		    "COMP-2."),
	     "A:0+1 B:1+2 C:4+8 D:16+8 /24");
	SAME(places("01 R. 05 PIC X. 05 T OCCURS 2. 10 A PIC 9(9) COMP SYNC. 10 PIC XXX."),
	     "A(1):4+4 A(2):12+4 /20");
}

TEST(views_begin_together_and_the_area_is_the_longest)
{
	SAME(places("01 R. 05 A PIC XX. 05 B REDEFINES a PIC X(4). 05 FILLER REDEFINES B. 10 C PIC "
		    "X. 05 D PIC X."),
	     "A:0+2 B:0+4 C:0+1 D:4+1 /5");
	SAME(places("01 A PIC XXX.\n01 R.\n       05 B PIC X."), "A:0+3 B:0+1 /3");
	SAME(places("05 A REDEFINES ELSEWHERE PIC X. 05 B REDEFINES ELSEWHERE PIC XX."),
	     "A:0+1 B:0+2 /2");
	SAME(values("01 R. 05 A PIC 99. 05 B REDEFINES A PIC XX. 05 C PIC 9.", "XYZ"), "~|XY|BAD");
}

TEST(a_name_that_repeats_gets_as_many_groups_as_it_needs)
{
	SAME(places("01 R. 05 G. 10 FILLER. 15 N PIC X. 05 H OCCURS 1. 10 n PIC X OCCURS 2. 05 G "
		    "PIC X."),
	     "G.N:0+1 H.n(1,1):1+1 H.n(1,2):2+1 G:3+1 /4");
	SAME(places("01 A. 05 G. 10 N PIC X. 01 B. 05 G. 10 N PIC X. 05 N PIC X."),
	     "A.G.N:0+1 B.G.N:0+1 B.N:1+1 /2");
	SAME(places("05 N PIC X. 05 N PIC X."), "N:0+1 N~2:1+1 /2");
}

TEST(what_follows_a_counted_table_comes_straight_after_it)
{
	static const char layout[] =
		"01 R. 05 N PIC S9. 05 T PIC XX OCCURS 2 TO 3 DEPENDING ON N. 05 Z PIC 9.";

	SAME(values(layout, "3aabbcc7"), "3|aa|bb|cc|7");
	SAME(values(layout, "2aabb7  "), "2|aa|bb|~|7");
	SAME(values(layout, "07"), "0|~|~|~|7");
	SAME(values(layout, " 7"), "~|~|~|~|7");
	SAME(values(layout, "3aab"), "3|aa|b|~|~");
	for (const char *count = "14KX"; *count; count++)
		SAME(values(layout, text("%c1122334", *count)), "BAD|~|~|~|~");
	SAME(values("05 N PIC 9V9. 05 PIC X OCCURS 3 DEPENDING N. 05 Z PIC X.", "20abc"), "2.0|c");
}

TEST(counted_tables_nest_with_a_count_in_each_occurrence)
{
	static const char layout[] = "01 R. 05 H. 10 N PIC 9. 05 I. 10 N PIC 9.\n"
				     "05 T OCCURS 2 DEPENDING ON N OF H. 10 M PIC 9.\n"
				     "10 U PIC X OCCURS 2 DEPENDING ON M. 05 Z PIC X.";

	SAME(values(layout, "201a2bcz"), "2|0|1|a|~|2|b|c|z");
	SAME(values(layout, "100z"), "1|0|0|~|~|~|~|~|z");
	SAME(values(layout, "203a2bcz"), "2|0|BAD|~|~|~|~|~|~");
}

TEST(a_counted_table_moves_nothing_outside_its_view)
{
	static const char layout[] = "01 R. 05 N PIC 9. 05 G. 10 T PIC X OCCURS 2 DEPENDING ON N.\n"
				     "05 V REDEFINES G PIC XX. 05 Z PIC X.";

	SAME(values(layout, "1abz"), "1|a|~|ab|z");
	SAME(values(layout, "9abz"), "9|~|~|ab|z");
}

TEST(the_record_counts_a_last_table_whose_count_is_elsewhere)
{
	SAME(values("01 R. 05 T PIC 9 OCCURS 1 TO 3 DEPENDING ON WS-LENGTH.", "12"), "1|2|~");
}

TEST(a_count_in_another_record_is_not_read_from_this_one)
{
	SAME(values("01 N PIC 9. 01 R. 05 T PIC 9 OCCURS 3 DEPENDING ON N.", "123"), "1|1|2|3");
}

TEST(under_a_decimal_comma_punctuated_numbers_stay_as_they_are_written)
{
	static const char data[] = "DATA DIVISION. 01 R. 05 A PIC 99.999. 05 B PIC 9,999. "
				   "05 C PIC Z99. 05 D PIC 9V9.";
	static const char record[] = "01.5001,250 0712";

	SAME(values(text("ENVIRONMENT DIVISION. SPECIAL-NAMES. DECIMAL-POINT IS COMMA.\n%s", data),
		    record),
	     "01.500|1,250|7|1.2");
	SAME(values(text("ENVIRONMENT DIVISION.\n%s", data), record), "1.500|1250|7|1.2");
}

TEST(a_rule_leaves_the_other_views_null)
{
	static const char layout[] = "*> when in doubt, use the first\n"
				     "*> when KIND = 'P ' use AGE\n"
				     "*> WHEN KIND=Q AND V OF R = 01.0 USE PERSON\n"
				     "*> when KIND = X'2a' use NOTE\n"
				     "*> when KIND = SPACES use NOTE.\n"
				     "01 R. 05 KIND PIC X. 05 OTHER PIC 99.\n"
				     "05 PERSON REDEFINES OTHER. 10 AGE PIC 99.\n"
				     "05 NOTE REDEFINES OTHER PIC XX. 05 V PIC 9V9.";

	SAME(values(layout, "P4210"), "P|~|42|~|1.0");
	SAME(values(layout, "P4x10"), "P|~|BAD|~|1.0");
	SAME(values(layout, "Q4210"), "Q|~|42|~|1.0");
	SAME(values(layout, "Q4211"), "Q|42|~|~|1.1");
	SAME(values(layout, "Z4x10"), "Z|~|~|~|1.0");
	SAME(values(layout, "*4210"), "*|~|~|42|1.0");
	SAME(values(layout, " 4210"), "|~|~|42|1.0");
}

TEST(rules_choose_among_records_and_in_each_occurrence)
{
	static const char records[] =
		"01 A. 05 K PIC X. 05 N PIC 9. *> when K = a use A\n"
		"01 B. 05 PIC X. 05 K PIC X. 05 C PIC X. *> when K = b use B\n"
		"05 D REDEFINES C PIC X. *> when C = d use D";
	static const char table[] =
		"01 R. 05 T OCCURS 2. 10 X PIC X. 10 N REDEFINES X PIC 9. 10 K PIC 9.\n"
		"*> when K = 1 use N";

	SAME(values(records, "a1d"), "a|1|~|~|~");
	SAME(values(records, "xbc"), "~|~|b|c|~");
	SAME(values(records, "xbd"), "~|~|b|~|d");
	SAME(values(table, "7081"), "7|~|0|~|8|1");
}

TEST(a_mistake_in_a_copybook_is_refused_with_its_place)
{
	static const char *const mistakes[][2] = {
		{ "05 A PIC X\n05 B PIC X.",
		  "line 3, column 1: expected a period before the next entry, not '05'" },
		{ "05 A PIC X(2)Q.",
		  "line 2, column 14: 'Q' does not begin with a picture symbol" },
		{ "05 A PIC X(0).", "column 10: a picture's count" },
		{ "05 A PIC X(2.", "a picture's count" },
		{ "05 A PIC 9V9V9.", "column 13: a picture has only one V" },
		{ "05 A PIC S.", "from 1 to" },
		{ "05 A PIC VP(99)9.", "99 decimal places" },
		{ "05 A PIC X PIC X.", "has a picture already" },
		{ "05 A PIC", "column 9: expected a picture, but the text ends" },
		{ "05 A PIC 9 COMP3.",
		  "column 12: expected a clause, such as PIC, or a period, not 'COMP3'" },
		{ "05 A PIC 9 USAGE COMP3.", "expected a usage" },
		{ "05 A PIC X COMP.", "column 1: A: its USAGE needs" },
		{ "05 A PIC Z9 COMP-3.", "its USAGE needs" },
		{ "05 A PIC 9(101).", "at most 100" },
		{ "05 A PIC 9(39) COMP.", "at most 128 bits" },
		{ "05 A.", "A has no picture" },
		{ "05 A PIC X. 10 B PIC X.", "column 13: A has a picture" },
		{ "50 A PIC X.", "expected a level" },
		{ "00 A PIC X.", "expected a level" },
		{ "A PIC X.", "column 1: expected a level number" },
		{ "COPY OTHER.", "COPY is not followed" },
		{ "05 A COPY OTHER.", "COPY is not followed" },
		{ "EXEC SQL INCLUDE OTHER END-EXEC.", "INCLUDE is not followed" },
		{ ">>IF WIDE\n05 A PIC XX.\n>>ELSE\n05 A PIC X.\n>>END-IF", "not worked out" },
		{ "05 A PIC X. TITLE 05 B PIC X.", "a title in quotes" },
		{ "78 N VALUE 1 + 1. 05 A PIC X(N).", "a picture's count" },
		{ "05 A PIC 9 COMP UNSIGNED.", "not 'UNSIGNED'" },
		{ "05 G. 88 B VALUE 1 10 T OCCURS 2. 15 A PIC X.", "a period before this entry" },
		{ "05 A PIC X SIGN X.", "LEADING or TRAILING" },
		{ "05 A PIC X VALUE.", "expected a value" },
		{ "05 A PIC 9 BLANK.", "expected ZERO" },
		{ "05 A PIC X. 88 B VALUE 1\n05 C PIC X.", "a period before this entry" },
		{ "05 A PIC X OCCURS N.", "column 19: expected the number" },
		{ "05 A PIC X OCCURS 0.", "at least 1" },
		{ "05 A PIC X OCCURS 3 TO 2.", "its bounds rise" },
		{ "05 A PIC X DEPENDING N.", "needs OCCURS" },
		{ "05 A PIC X OCCURS 2 DEPENDING N. 05 N PIC 9.",
		  "column 31: no field before this table is named N" },
		{ "05 T OCCURS 2. 10 A PIC X OCCURS 2 DEPENDING N.", "no field before" },
		{ "05 N PIC 9 OCCURS 2. 05 A PIC X OCCURS 2 DEPENDING N.",
		  "N is in another table" },
		{ "05 A PIC X. 05 B PIC X. 05 C REDEFINES A PIC X.",
		  "column 40: A is not the item just before" },
		{ "05 A. 10 B REDEFINES A PIC X.", "nothing comes before" },
		{ "05 A PIC X REDEFINES.", "expected the name" },
		{ "05 PIC X.", "no field with a name" },
		{ "05 A PIC X OCCURS 100001.", "limit of 100000 fields" },
		{ "05 A PIC X. 05 PIC X(9999) OCCURS 9999.", "the record is over the limit" },
		{ "05 A PIC X. *> when A = 1 use A",
		  "column 13: nothing that redefines or is redefined is named A" },
		{ "05 A PIC 9. 05 B REDEFINES A PIC X. *> when C = 1 use B",
		  "no field outside other tables is named C" },
		{ "05 A PIC 9. 05 B REDEFINES A PIC X. *> when A = x use B", "A can never be 'x'" },
		{ "05 A PIC 9. 05 B REDEFINES A PIC X. *> when A = X'0102' use B",
		  "A can never be" },
	};

	for (size_t i = 0; i < COUNT(mistakes); i++)
		HAS(refusal(text("01 R.\n%s", mistakes[i][0])), mistakes[i][1]);
	HAS(refusal(text("%-72s00000100\n%-72s00000200\n", "000100 01 R.",
			 "000200     05 A PIC Y.")),
	    "line 2, column 21: 'Y'");
}

TEST(tables_nest_sixteen_deep)
{
	const char *groups = "";

	for (int level = 1; level <= 16; level++)
		groups = text("%s%02d G OCCURS 1.\n", groups, level);
	SAME(places(text("%s20 A PIC X.", groups)), text("A(1%s):0+1 /1", times(",1", 15)));
	HAS(refusal(text("%s20 A PIC X OCCURS 1.", groups)),
	    "line 17, column 1: over the limit of 16 tables");
}
