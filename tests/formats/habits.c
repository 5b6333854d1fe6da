/* What a reel as a whole suggests. */
#include "formats/habits.h"

#include "tests/formats/outline.h"

TEST(latin1_is_suggested_and_then_read)
{
	load("x6C276574E920E9746169742064E96AE0206CE00A6C6520636166E90A *", "");
	SAME(value("./info", "suggestion"), "code=ISO-8859-1");
	OK(panel("set code=ISO-8859-1"));
	SAME(cat("./files/1.txt"), "l'eté était déjà là\nle café\n");
	ck_assert(!strstr(cat("./info"), "suggestion"));
	load("'plain_text *", "");
	ck_assert(!strstr(cat("./info"), "suggestion"));
}

/* Text as a block with the bits of each frame in reverse order. */
static const char *mirrored(const char *line)
{
	const char *block = "x";

	for (; *line; line++) {
		unsigned frame = 0;

		for (unsigned bit = 0; bit < 8; bit++)
			frame = frame * 2 + (*line >> bit & 1);
		block = text("%s%02X", block, frame);
	}
	return block;
}

#define PROSE "the tracks of this reel were wired the wrong way round\n"

TEST(mirrored_tracks_are_suggested_only_on_more_than_a_word)
{
	load(copies(text("%s ", mirrored(PROSE)), 4), "");
	SAME(value("./info", "suggestion"), "bit_order=reversed");
	OK(panel("set bit_order=reversed"));
	SAME(cat("./files/1.txt"), copies(PROSE, 4));
	ck_assert(!strstr(cat("./info"), "suggestion"));
	load(text("%s #200", mirrored("the reel")), "");
	ck_assert(!strstr(cat("./info"), "suggestion"));
	load(copies("'a_reel_that_reads_well_as_it_is_and_needs_no_help_at_all ", 4),
	     "bit_order=reversed");
	SAME(value("./info", "suggestion"), "bit_order=normal");
}

TEST(each_parity_of_a_reel_lends_its_code_to_files_with_no_text)
{
	/* READ THE NEXT CARD, in display code and in BCD. */
	const char *odd = copies("22050104552410055516053024550301220455", 9);
	const char *even = copies("51656164202370652045652723206361516420", 4);

	use("mts500", 13);
	load(text("p%s * v%s * p7777 * v7777 *", odd, even), "");
	SAME(value("./info", "code"), "cdc");
	HAS(cat("./index"), "\n3\t1\t2\t2\t2\t0\todd\tcdc\t");
	HAS(cat("./index"), "\n4\t1\t2\t2\t2\t0\teven\tibm-bcd\t");
	load(text("p7777 * v%s *", even), "");
	SAME(value("./info", "code"), "ibm-bcd");
}

TEST(a_reel_of_pdp10_words_is_known_by_their_packing)
{
	struct reel_habits habits = { 0 };
	struct error error;

	tape("words.tap", "x8080808000808080800180808080028080808003 *");

	struct image *image =
		image_open("words.tap", &(struct image_options){ .tracks = 9 }, &error);

	EQUAL(habits_know(&habits, image, NULL)->packing, PACKING_CORE_DUMP);
	image_close(image);
}
