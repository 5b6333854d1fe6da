/* The entries of a copybook, their clauses, and the program text around them. */
#include "tests/formats/layouts/trials.h"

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

TEST(under_a_decimal_comma_punctuated_numbers_stay_as_they_are_written)
{
	static const char data[] = "DATA DIVISION. 01 R. 05 A PIC 99.999. 05 B PIC 9,999. "
				   "05 C PIC Z99. 05 D PIC 9V9.";
	static const char record[] = "01.5001,250 0712";

	SAME(ascii_values(
		     text("ENVIRONMENT DIVISION. SPECIAL-NAMES. DECIMAL-POINT IS COMMA.\n%s", data),
		     record),
	     "01.500|1,250|7|1.2");
	SAME(ascii_values(text("ENVIRONMENT DIVISION.\n%s", data), record), "1.500|1250|7|1.2");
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
		{ "05 A PIC SS9.", "column 11: a picture has only one S" },
		{ "05 A PIC S.", "column 10: a picture has from 1 to" },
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
		{ "005 A PIC X.", "expected a level" },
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
		{ "05 A PIC X OCCURS 1 TO UNBOUNDED.", "column 24: expected the number" },
		{ "05 A PIC X OCCURS 2 DEPENDING ON.", "expected the name of the count" },
		{ "78 N VALUE 'A'. 05 A PIC X OCCURS N.", "expected the number" },
		{ "05 A PIC 9 COMP-1 UNSIGNED.", "not 'UNSIGNED'" },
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

TEST(a_copybook_needs_an_entry_that_takes_storage)
{
	HAS(refusal("77 A PIC X."), "expected an entry of level 01 to 49, but the text ends");
}

TEST(levels_run_to_49_and_a_tables_bounds_may_be_equal)
{
	SAME(places("01 R. 48 N PIC 9. 48 G. 49 T PIC X OCCURS 1 TO 1 DEPENDING ON N."),
	     "N:0+1 T(1):1+1 /2");
}

TEST(a_credit_or_debit_sign_takes_two_places_wherever_it_stands)
{
	SAME(places("05 A PIC 9CR. 05 B PIC 9DBB. 05 C PIC 9CRB."), "A:0+3 B:3+4 C:7+4 /11");
	SAME(ascii_values("01 A PIC 99CR.", "12"), "12");
	SAME(ascii_values("01 A PIC 99CR.", "1"), "~");
}
