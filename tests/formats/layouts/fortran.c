#include "tests/formats/layouts/trials.h"

/* But for blank fields, which FORTRAN takes as 0, these are the values that gfortran reads. */
TEST(a_format_reads_numbers_as_fortran_does)
{
	static const struct {
		const char *format, *field, *value;
	} examples[] = {
		{ "I5", "  -12", "-12" },
		{ "I5", "     ", "~" },
		{ "I5", " 1 2 ", "12" },
		{ "BZ,I5", " 1 2 ", "1020" },
		{ "BZ,BN,I5", " 1 2 ", "12" },
		{ "BZ,I5", " 1", "1000" },
		{ "BZ,I5", "  -12", "-12" },
		{ "BZ,I5", "     ", "~" },
		{ "I5", " ,123", "~" },
		{ "F6.2", "1.5,25", "1.5" },
		{ "Z2", "af", "175" },
		{ "I5", "  1.0", "BAD" },
		{ "I5", "*****", "BAD" },
		{ "I5", "    -", "BAD" },
		{ "I5", "12,34", "12" },
		{ "I5.3", "+0012", "12" },
		{ "I2", "1A", "BAD" },
		{ "F6.2", " 12345", "123.45" },
		{ "F6.2", "1.2345", "1.2345" },
		{ "F6.2", "    -5", "-0.05" },
		{ "F6.2", "  12  ", "0.12" },
		{ "BZ,F6.2", "  12  ", "12.00" },
		{ "F6.2", "     .", "0" },
		{ "F6.2", "      ", "~" },
		{ "F6.2", "******", "BAD" },
		{ "F6.2", "   1.X", "BAD" },
		{ "F3.99", "1E0", "1e-99" },
		{ "F8.2", "  1.5E+2", "150" },
		{ "F8.2", "   15E+2", "15" },
		{ "E8.2", "  1.5+03", "1500" },
		{ "E8.2", " 1.5-103", "1.5e-103" },
		{ "D8.2", " 1.5d 03", "1500" },
		{ "BZ,E7.2", "1.5E2  ", "1.5e+200" },
		{ "E8.2", "    1.5E", "BAD" },
		{ "E8.2", "1.E10000", "BAD" },
		{ "E8.2", " 1.E9999", "1e+9999" },
		{ "G8.2E2", "  0.E+99", "0" },
		{ "ES8.2", "  1.5Q+1", "15" },
		{ "EN8.2", "-1.5E-01", "-0.15" },
		{ "1P,F6.2", " 12.50", "1.250" },
		{ "1PE8.2", "  1.25E1", "12.5" },
		{ "-2P,F6.2", "  1250", "1250" },
		{ "1P,0P,F4.1", " 1.5", "1.5" },
		{ "1P,I2", "15", "15" },
		{ "O4", " 777", "511" },
		{ "O4", " 778", "BAD" },
		{ "Z4", " 1fF", "511" },
		{ "L7", " .TRUE.", "true" },
		{ "L2", " f", "false" },
		{ "L2", " X", "BAD" },
		{ "L2", "  ", "~" },
		{ "4X,TL3,I2", "123456", "23" },
		{ "T3,I2", "123456", "34" },
		{ "TL9,TR1,I2", "123456", "23" },
		{ "A4,A2", " AB ", " AB|~" },
	};

	for (size_t i = 0; i < COUNT(examples); i++) {
		const char *got = values_in("ascii", text("(%s)", examples[i].format),
					    text("'%s", examples[i].field));

		ck_assert_msg(!strcmp(got, examples[i].value), "%s of '%s' is %s",
			      examples[i].format, examples[i].field, got);
	}
	SAME(ascii_values("(F3)", "125"), "125"); /* as F3.0, which some compilers allow */
	SAME(values_in("ibm-bcd", "(E8.1)", "'&1.5E&02"), "150");
}

TEST(descriptors_repeat_and_literals_are_passed_over)
{
	SAME(places("(2I3, 2(1X, 2(A1)), X)"), "1:0+3 2:3+3 3:7+1 4:8+1 5:10+1 6:11+1 /13");
	SAME(places("(4H(,A),i1,'é''s',\"x\",SP,I 1 0:SS,S)"), "1:4+1 2:9+10 /19");
	SAME(places("(99P,I1,2HAB\n)"), "1:0+1 /3");
	SAME(places("(I2/A5,2/I1)"), "1:0+2 2:0+5 3:0+1 /5");
}

TEST(a_format_may_come_as_it_stood_in_its_program)
{
	static const char expected[] = "1:0+4 2:4+6 3:10+2 /12";

	SAME(places("C     READ (5,100)\n  100 FORMAT (I4,\nC\n     1 F6.2,\n     2A2)"), expected);
	SAME(places("! two lines\n10 format(i4, & ! year\n  & f6.2, a2) ! end"), expected);
	SAME(places("\n '(I4,\n     1F6.2,\n     A2)'\n"), expected);
	SAME(places(text("%-72sMAIN0010\n%-72sMAIN0020\n", "  100 FORMAT (I4,", "     *F6.2,A2)")),
	     expected);
	SAME(places("C\n      FORMAT(I4,\n     1F6.2,A2)"), expected);
	SAME(places(text("%-72sF6.2,A2)\n", "      FORMAT (I4,")), expected);
}

TEST(a_line_of_names_may_follow)
{
	SAME(places("(I1,2I2)\nyear  t(1, 2) low"), "year:0+1 t(1, 2):1+2 low:3+2 /5");
	SAME(places("(I1,2I2)\n\n\"the year\" , cost;\ncost\n"),
	     "the year:0+1 cost:1+2 cost~2:3+2 /5");
	SAME(places("(2I1)\na b\tc"), "a b:0+1 c:1+1 /2");
	SAME(places("(2I1)\n(a b) c"), "(a b):0+1 c:1+1 /2");
	SAME(places(text("(I1)\n%s", times("n", 255))), text("%s:0+1 /1", times("n", 255)));
	SAME(refusal("(3I1)\n a b"),
	     "line 2, column 2: there are 2 names for the FORMAT's 3 fields");
	HAS(refusal("(I1)\na b"), "2 names");
	HAS(refusal(text("(I1)\n%s", times("n", 256))),
	    "line 2, column 1: a name is over the limit of 255");
}

TEST(a_mistake_in_a_format_is_refused_with_its_place)
{
	static const char *const mistakes[][2] = {
		{ "(I2,\n  A)", "line 2, column 3: A needs a width" },
		{ "(I0)", "column 2: I needs a width" },
		{ "(F5.)", "column 2: after the point" },
		{ "(F5.100)", "from 0 to 99" },
		{ "(I2, 2(I3)", "column 1: this parenthesis is never closed" },
		{ "(I2,K4)", "column 5: expected a descriptor" },
		{ "(I2,3", "expected a descriptor" },
		{ "(0I2)", "column 2: a repeat count" },
		{ "(-2I2)", "a repeat count" },
		{ "(I1,'AB)", "column 5: this literal" },
		{ "(I1,4HAB)", "the line ends inside 4H" },
		{ "(T0,I1)", "column 2: T, TL and TR" },
		{ "(BX,I1)", "BN or BZ" },
		{ "(5X)", "line 1, column 1: this FORTRAN FORMAT has no field" },
		{ "(I101)", "at most 100 characters" },
		{ "(I1,99999999999X)", "the record is over the limit" },
		{ "(I1,100000/)", "100000 records in a row" },
	};

	for (size_t i = 0; i < COUNT(mistakes); i++)
		HAS(refusal(mistakes[i][0]), mistakes[i][1]);
	SAME(places(text("%sI1%s", times("(", 16), times(")", 16))), "1:0+1 /1");
	HAS(refusal(text("%sI1%s", times("(", 17), times(")", 17))),
	    "column 17: over the limit of 16");
	HAS(refusal("(I1,9999(9999(9999(S))))"), "column 21: the repeats are over the limit");
}

TEST(a_label_and_a_parenthesis_begin_a_format_unless_a_picture_follows)
{
	SAME(places("10 (I4)"), "1:0+4 /4");
	SAME(places("01 (A4) PIC X."), "(A4):0+1 /1");
	SAME(places(" (2I1)\npic picture"), "pic:0+1 picture:1+1 /2");
	SAME(places("10 FORMAT(I1)\npic"), "pic:0+1 /1");
}
