/* ANSI D and S. */
#include "tests/formats/records/rig.h"

TEST(a_count_field_gives_each_record_and_padding_ends_the_block)
{
	static const char *const cases[][3] = {
		{ "d", "0006AB00040005^", "[AB] [] [^]" },
		{ "d", "0014ABCDEFGHIJ", "[ABCDEFGHIJ]" },
		{ "d", "0005A^0005B|^|0004~|0005C~~", "[A] [] [C]" },
		{ "d", "0005A~B", "[A] ![<00>B]" },
		{ "d", "0005AB~", "[A] ![B<00>]" },
		{ "d", "~~~~", "![<00><00><00><00>]" },
		{ "d", "004|4", "![004] ![4]" },
		{ "d", "4ABC", "![4ABC]" },
		{ "s", "00006A10006B|20006C|30006D00005", "[A] [B C D] []" },
		{ "s", "00004|40005", "![00004] ![40005]" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		SAME(segments_of(recipe_for("ascii", cases[i][0]), sample_of_text(cases[i][1])),
		     cases[i][2]);
}
