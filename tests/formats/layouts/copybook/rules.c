/* What varies from record to record: counted tables, and the views that rules choose. */
#include "tests/formats/layouts/trials.h"

TEST(what_follows_a_counted_table_comes_straight_after_it)
{
	static const char layout[] =
		"01 R. 05 N PIC S9. 05 T PIC XX OCCURS 2 TO 3 DEPENDING ON N. 05 Z PIC 9.";

	SAME(ascii_values(layout, "3aabbcc7"), "3|aa|bb|cc|7");
	SAME(ascii_values(layout, "2aabb7  "), "2|aa|bb|~|7");
	SAME(ascii_values(layout, "07"), "0|~|~|~|7");
	SAME(ascii_values(layout, " 7"), "~|~|~|~|7");
	SAME(ascii_values(layout, "3aab"), "3|aa|b|~|~");
	for (const char *count = "14KX"; *count; count++)
		SAME(ascii_values(layout, text("%c1122334", *count)), "BAD|~|~|~|~");
	SAME(ascii_values("05 N PIC 9V9. 05 PIC X OCCURS 3 DEPENDING N. 05 Z PIC X.", "20abc"),
	     "2.0|c");
}

TEST(counted_tables_nest_with_a_count_in_each_occurrence)
{
	static const char layout[] = "01 R. 05 H. 10 N PIC 9. 05 I. 10 N PIC 9.\n"
				     "05 T OCCURS 2 DEPENDING ON N OF H. 10 M PIC 9.\n"
				     "10 U PIC X OCCURS 2 DEPENDING ON M. 05 Z PIC X.";

	SAME(ascii_values(layout, "201a2bcz"), "2|0|1|a|~|2|b|c|z");
	SAME(ascii_values(layout, "100z"), "1|0|0|~|~|~|~|~|z");
	SAME(ascii_values(layout, "203a2bcz"), "2|0|BAD|~|~|~|~|~|~");
}

TEST(a_counted_table_moves_nothing_outside_its_view)
{
	static const char layout[] = "01 R. 05 N PIC 9. 05 G. 10 T PIC X OCCURS 2 DEPENDING ON N.\n"
				     "05 V REDEFINES G PIC XX. 05 Z PIC X.";

	SAME(ascii_values(layout, "1abz"), "1|a|~|ab|z");
	SAME(ascii_values(layout, "9abz"), "9|~|~|ab|z");
}

TEST(the_record_counts_a_last_table_whose_count_is_elsewhere)
{
	SAME(ascii_values("01 R. 05 T PIC 9 OCCURS 1 TO 3 DEPENDING ON WS-LENGTH.", "12"), "1|2|~");
}

TEST(a_count_in_another_record_is_not_read_from_this_one)
{
	SAME(ascii_values("01 N PIC 9. 01 R. 05 T PIC 9 OCCURS 3 DEPENDING ON N.", "123"),
	     "1|1|2|3");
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

	SAME(ascii_values(layout, "P4210"), "P|~|42|~|1.0");
	SAME(ascii_values(layout, "P4x10"), "P|~|BAD|~|1.0");
	SAME(ascii_values(layout, "Q4210"), "Q|~|42|~|1.0");
	SAME(ascii_values(layout, "Q4211"), "Q|42|~|~|1.1");
	SAME(ascii_values(layout, "Z4x10"), "Z|~|~|~|1.0");
	SAME(ascii_values(layout, "*4210"), "*|~|~|42|1.0");
	SAME(ascii_values(layout, " 4210"), "|~|~|42|1.0");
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

	SAME(ascii_values(records, "a1d"), "a|1|~|~|~");
	SAME(ascii_values(records, "xbc"), "~|~|b|c|~");
	SAME(ascii_values(records, "xbd"), "~|~|b|~|d");
	SAME(ascii_values(table, "7081"), "7|~|0|~|8|1");
}

TEST(only_the_item_itself_answers_to_the_last_part_of_a_name)
{
	SAME(ascii_values("01 R. 05 N PIC 9. 05 G. 10 H. 15 M PIC 9.\n"
			  "05 T PIC X OCCURS 2 DEPENDING ON M IN G.",
			  "21ab"),
	     "2|1|a|~");
	HAS(refusal("01 R. 05 G. 10 M PIC 9. 05 T PIC X OCCURS 2 DEPENDING ON G. 05 Z PIC X."),
	    "no field before this table is named G");
}

TEST(a_count_may_be_elsewhere_in_any_of_several_records)
{
	SAME(ascii_values("01 R. 05 T PIC 9 OCCURS 2 DEPENDING ON WS-N. 01 S PIC X.", "1"),
	     "1|~|1");
}

/* Whether a rule's test chooses a view, in a record that begins with the field K. */
static bool chooses(const char *picture, const char *test, const char *record)
{
	const char *layout = text("01 R. 05 K PIC %s. 01 V PIC X. *> when %s use V", picture, test);

	return strncmp(values_in("ascii", layout, record), "~|", 2) == 0;
}

TEST(a_rule_compares_values_as_cobol_does)
{
	static const struct {
		const char *picture, *test, *holds, *fails;
	} examples[] = {
		{ "X", "K = X'ab'", "xAB", "xAC" },
		{ "XX", "K = ' '", "'  ", "' A" },
		{ "XX", "K = ''", "'  ", "'A " },
		{ "XXX", "K='A=B'", "'A=B", "'A B" },
		{ "XXX", "K=\"A=B\"", "'A=B", "'A B" },
		{ "XXX", "K=\"O'X\" and K='O''X'", "'O'X", "'OX " },
		{ "X(5)", "K = 'SPACE'", "'SPACE", "'     " },
		{ "XX", "K = ZEROS", "'00", "'0 " },
		{ "S9V9", "K = ZERO", "'0{", "'0A" },
		{ "XX", "K = HIGH-VALUES", "xFFFF", "xFFFE" },
		{ "99", "K = low-value", "x0000", "'00" },
		{ "S99", "K = -5", "'0N", "'0E" },
		{ "99", "K = 10", "'10", "'01" },
	};

	for (size_t i = 0; i < COUNT(examples); i++)
		ck_assert_msg(
			chooses(examples[i].picture, examples[i].test, examples[i].holds) &&
				!chooses(examples[i].picture, examples[i].test, examples[i].fails),
			"%s", examples[i].test);
}

TEST(a_rule_may_test_a_field_that_follows_a_counted_table)
{
	static const char layout[] = "01 R. 05 N PIC 9. 05 T PIC X OCCURS 2 DEPENDING ON N.\n"
				     "05 K PIC X. 05 A PIC X. 05 B REDEFINES A PIC X.\n"
				     "*> when K = k use B";

	SAME(ascii_values(layout, "1tkx"), "1|t|~|k|~|x");
	SAME(ascii_values(layout, "1tjk"), "1|t|~|j|k|~");
}

TEST(rules_reach_eight_tests_in_a_line_and_a_thousand_in_all)
{
	static const char views[] = "01 A PIC X. 01 B PIC X.\n";
	const char *eight = text("*> when A = a%s use B\n", times(" and A = a", 7));

	SAME(ascii_values(text("%s%s", views, times(eight, 125)), "a"), "~|a");
	HAS(refusal(text("%s%s*> when A = b use B", views, times(eight, 125))),
	    "line 127, column 1: over the limit of 1000 tests");
	HAS(refusal(text("%s*> when A = a%s use B", views, times(" and A = a", 8))),
	    "over the limit of 8 tests in one line");
}

TEST(rules_and_counts_take_the_longest_names_and_numbers)
{
	const char *name = times("N", 255);
	const char *number = times("7", 100);

	SAME(ascii_values(text("01 A PIC X. 01 %s PIC X. *> when %s = a use %s", name, name, name),
			  "a"),
	     "~|a");
	SAME(ascii_values(text("05 %s PIC 9. 05 T PIC X OCCURS 2 DEPENDING %s.", name, name),
			  "1ab"),
	     "1|a|~");
	HAS(refusal(text("05 T PIC X OCCURS 2 DEPENDING %sN.", name)), "the name of the count");
	ck_assert(chooses("9(100)", text("K = %s", number), text("'%s", number)));
	HAS(refusal(text("01 A PIC 9. 01 B PIC X. *> when A = 7%s use B", number)), "can never be");
}
