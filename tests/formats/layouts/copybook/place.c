/* The sizes, places and names that a copybook's items get. */
#include "tests/formats/layouts/trials.h"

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
	SAME(ascii_values("01 R LEADING SEPARATE. 05 A PIC S9. 05 B PIC 99. 05 C PIC S99 TRAILING.",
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
	SAME(ascii_values("01 R. 05 A PIC 99. 05 B REDEFINES A PIC XX. 05 C PIC 9.", "XYZ"),
	     "~|XY|BAD");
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

TEST(tables_nest_sixteen_deep)
{
	const char *groups = "";

	for (int level = 1; level <= 16; level++)
		groups = text("%s%02d G OCCURS 1.\n", groups, level);
	SAME(places(text("%s20 A PIC X.", groups)), text("A(1%s):0+1 /1", times(",1", 15)));
	HAS(refusal(text("%s20 A PIC X OCCURS 1.", groups)),
	    "line 17, column 1: over the limit of 16 tables");
}

/* The boundaries are IBM's, and GnuCOBOL's for the usages that IBM lacks. */
TEST(sync_puts_each_usage_on_its_boundary)
{
	static const struct {
		const char *clauses;
		unsigned offset, size;
	} examples[] = {
		{ "PIC 9(4)", 1, 4 },
		{ "PIC G(2) DISPLAY-1", 1, 4 },
		{ "PIC N(2) NATIONAL", 1, 4 },
		{ "PIC 9(4) COMP-6", 1, 2 },
		{ "PIC 9(5) COMP-X", 1, 3 },
		{ "PIC 9(4) COMP-5", 2, 2 },
		{ "PIC 9(18) COMP-5", 4, 8 },
		{ "COMP-1", 4, 4 },
		{ "COMP-2", 8, 8 },
		{ "INDEX", 4, 4 },
		{ "POINTER", 4, 4 },
		{ "PROCEDURE-POINTER", 4, 8 },
		{ "BINARY-CHAR", 1, 1 },
		{ "BINARY-SHORT", 2, 2 },
		{ "BINARY-SHORT UNSIGNED", 2, 2 },
		{ "BINARY-LONG", 4, 4 },
		{ "BINARY-LONG UNSIGNED", 4, 4 },
		{ "BINARY-DOUBLE", 8, 8 },
		{ "BINARY-DOUBLE UNSIGNED", 8, 8 },
		{ "FLOAT-SHORT", 4, 4 },
		{ "FLOAT-LONG", 8, 8 },
	};

	for (size_t i = 0; i < COUNT(examples); i++)
		SAME(places(text("01 R. 05 PIC X. 05 F %s SYNC.", examples[i].clauses)),
		     text("F:%u+%u /%u", examples[i].offset, examples[i].size,
			  examples[i].offset + examples[i].size));
}

TEST(a_record_that_is_one_field_is_told_from_its_namesake)
{
	SAME(places("01 N PIC X. 01 R. 05 N PIC X."), "N:0+1 R.N:0+1 /1");
	SAME(places("01 R. 05 G. 10 A PIC X. 05 H. 10 A PIC X. 05 Z PIC X."),
	     "G.A:0+1 H.A:1+1 Z:2+1 /3");
}

TEST(pictures_reach_their_limits)
{
	SAME(places("01 A PIC 9(100)."), "A:0+100 /100");
	SAME(places("01 A PIC VP(98)9."), "A:0+1 /1");
	SAME(places("01 A PIC VP(98)9-."), "A:0+2 /2");
	SAME(places("01 A PIC X(67108864)."), "A:0+67108864 /67108864");
	HAS(refusal("01 A PIC X(67108865)."), "column 10: a picture has from 1 to 67108864");
	SAME(places(text("01 A PIC %s.", times("X", 255))), "A:0+255 /255");
	SAME(places(text("78 N VALUE 2. 01 A PIC %s(N).", times("X", 252))), "A:0+253 /253");
	HAS(refusal(text("01 A PIC %s.", times("X", 256))), "over the limit of 255 symbols");
	HAS(refusal(text("01 A PIC %s (2).", times("X", 253))), "over the limit of 255 symbols");
	HAS(refusal(text("78 N VALUE 1000. 01 A PIC %s(N).", times("X", 252))),
	    "over the limit of 255 symbols");
}

TEST(a_long_name_in_a_copybook_is_refused_and_never_cut)
{
	SAME(places(text("01 %s PIC X.", times("N", 255))), text("%s:0+1 /1", times("N", 255)));
	HAS(refusal(text("01 %s PIC X.", times("N", 256))), "a name is over the limit of 255");
	HAS(refusal(text("01 R. 05 G. 10 %s PIC X. 10 B PIC X.", times("N", 999))),
	    "column 13: a name is over the limit of 255");
}
