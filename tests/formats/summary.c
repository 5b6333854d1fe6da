/* What the index alone tells of a file. */
#include "formats/summary.h"

#include "tests/formats/outline.h"

static const char *summed_up(const char *objects, unsigned tracks, size_t prefix)
{
	struct error error;

	tape("file.tap", objects);

	struct image *image =
		image_open("file.tap", &(struct image_options){ .tracks = tracks }, &error);
	const struct file_summary summary = summarise_blocks(image, 0, file_end(image, 0), prefix);

	image_close(image);
	return text("%zu-%zu by %zu, %zu bad, %zu even", summary.shortest, summary.longest,
		    summary.divisor, summary.bad, summary.even);
}

TEST(the_divisor_is_of_the_sound_blocks_without_their_prefix)
{
	SAME(summed_up("#240 #160 #400", 9, 0), "160-400 by 80, 0 bad, 0 even");
	SAME(summed_up("#240 !#7 #160", 9, 0), "7-240 by 80, 1 bad, 0 even");
	SAME(summed_up("#244 #3 #164", 9, 4), "0-240 by 80, 0 bad, 0 even");
	SAME(summed_up("* #1", 9, 0), "0-0 by 0, 0 bad, 0 even");
}

TEST(blocks_of_even_parity_are_counted)
{
	SAME(summed_up("v616263 p616263 v616263", 7, 0), "3-3 by 3, 0 bad, 2 even");
}

TEST(the_index_sums_up_each_file)
{
	load("'ABCD !'AB 'ABCDEF * *  'A *", "");
	HAS(cat("./index"), "\n1\t3\t12\t2\t6\t1\todd\tascii\tguess\tu\t0\tguess\ttext");
	HAS(cat("./index"), "\n2\t0\t0\t0\t0\t0\todd\t");
	OK(panel("set code=ascii lrecl=2"));
	HAS(cat("./index"), "\tascii\tsetting\tfb\t2\tsetting\ttext");
}
