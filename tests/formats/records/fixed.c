/* F, FB and U. */
#include "tests/formats/records/rig.h"

static const char *pairs(const char *blocks, bool ansi_padding, bool zero_padding)
{
	return segments_of((struct recipe){ .format = &fb_format,
					    .lrecl = 2,
					    .ansi_padding = ansi_padding,
					    .zero_padding = zero_padding },
			   sample_of_text(blocks));
}

TEST(a_block_is_cut_into_records_and_a_remainder_is_a_fault)
{
	SAME(pairs("ABCDEF|GH|IJK|L", false, false), "[AB] [CD] [EF] [GH] [IJ] ![K] ![L]");
	SAME(pairs("AB^^|^|~", false, false), "[AB] [^^] ![^] ![<00>]");
}

TEST(ansi_padding_is_dropped_only_from_the_end_of_a_block)
{
	SAME(pairs("AB^^^^^|CD^^|^^^^|^", true, false), "[AB] [CD]");
	SAME(pairs("^^A^^B|C^", true, false), "[^^] [A^] [^B] [C^]");
	SAME(pairs("^^X", true, false), "[^^] ![X]");
}

TEST(zeros_are_padding_only_if_they_are_less_than_a_record)
{
	SAME(pairs("AB~|~~|CDE", false, true), "[AB] [<00><00>] [CD] ![E]");
}

TEST(with_no_length_each_block_is_a_record)
{
	SAME(segments_of(recipe_for("ascii", "f"), sample_of_text("ABC||D")), "[ABC] [D]");
	SAME(segments_of(recipe_for("ascii", "u"), sample_of_text("ABC||D")), "[ABC] [D]");
}
