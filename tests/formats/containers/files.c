/* The first cut of a tape's dumps, before any label has been read. */
#include <unistd.h>

#include "tests/formats/image/samples.h"

TEST(a_dump_that_could_be_a_group_of_labels_is_cut_as_one)
{
	static const struct {
		off_t size;
		const char *blocks;
	} dumps[] = {
		{ 240, "80x3" },   { 1920, "80x24" }, { 2000, "2000" },	    { 6144, "2048x3" },
		{ 1536, "512x3" }, { 241, "241" },    { 10241, "10240 1" },
	};
	const char *expected = "files:";

	folder("d");
	for (size_t i = 0; i < COUNT(dumps); i++) {
		poke_hex(text("d/%zu", i), dumps[i].size - 1, "C1");
		expected = text("%s %s *", expected, dumps[i].blocks);
	}
	SAME(outline_file("d", (struct image_options){ .container = &files_container }),
	     text("%sx2", expected));
}
