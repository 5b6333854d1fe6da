/* Writing a flat dump, which records neither lengths nor marks. */
#include "tests/formats/outline.h"

TEST(a_tape_is_copied_to_raw_only_if_it_can_be_cut_the_same_again)
{
	static const char *const cases[][2] = {
		{ "'AB 'CD 'E * *", NULL },
		{ "'ABC 'DE", NULL },
		{ "'A 'B 'C 'D 'E", NULL },
		{ "'AB 'C 'DE *", "record 3: a raw image cannot hold block lengths" },
		{ "'AB 'CDE *", "all but the last must be blksize=2" },
		{ "'A * 'B *", "file 2, record 1: a raw image cannot hold a second tape file" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load(cases[i][0], "");
		EQUAL(panel(text("copy %zu container=raw", i)), cases[i][1] ? EINVAL : 0);
		if (cases[i][1])
			HAS(cat("status"), cases[i][1]);
		else
			SAME(file_hex(text("%zu", i)), "4142434445");
	}
}
