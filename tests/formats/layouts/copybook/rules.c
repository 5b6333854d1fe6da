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
