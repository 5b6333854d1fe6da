/* Text that has its own line ends. */
#include "tests/formats/records/rig.h"

TEST(a_line_goes_on_across_blocks_until_its_end_or_padding)
{
	struct recipe ascii = recipe_for("ascii", "stream");

	SAME(segments_of(ascii, sample_of_text("A\nB|C\r\n\n|D~|~E")),
	     "~A<0A>] ~B ~C<0D><0A>] ~<0A>] ~D<00>] ~<00>E");
	ascii.return_ends_line = true;
	SAME(segments_of(ascii, sample_of_text("A\rB\n")), "~A<0D>] ~B<0A>");
}

TEST(ebcdic_has_two_line_ends)
{
	SAME(segments_of(recipe_for("ebcdic", "stream"), sample_of_tape("x25C115C20A x15")),
	     "~%] ~<C1><15>] ~<C2><0A> ~<15>]");
}

TEST(a_line_of_64_kib_ends_with_its_block)
{
	const char *shown = segments_of(recipe_for("ascii", "stream"),
					sample_of_text(text("%065534d|A|B|C", 0)));

	SAME(strchr(shown, ' '), " ~A ~B] ~C");
}

TEST(pdp10_text_waits_for_the_line_feed_after_a_return)
{
	struct recipe recipe = recipe_for("ascii7", "stream");

	recipe.packing = PACKING_ANSI_ASCII;
	SAME(segments_of(recipe, sample_of_text("ABCDEFGHI\r|ABCD\rFGHI\f|ABCD\rF")),
	     "~ABCDEFGHI<0D> ~ABCD<0D>FGHI<0C>] ~ABCD<0D>F]");
}
