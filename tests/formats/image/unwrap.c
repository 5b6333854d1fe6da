/* Telling a compressed image from a plain one that begins alike. */
#include "tests/formats/image/samples.h"

/* A TPC length that is also the signature of compress. */
enum { LENGTH = 0x9D1F, STORED = 2 + LENGTH + 1 };

static const char *outline_as(const struct container *container)
{
	return outline_file("x", (struct image_options){ .container = container, .tracks = 9 });
}

TEST(a_container_that_is_sure_of_the_file_keeps_it_plain_unless_another_is_named)
{
	poke_hex("x", 0, "1F9D41");
	poke_hex("x", STORED, "1F9D41");
	poke_hex("x", 2L * STORED - 1, "00");
	SAME(outline_as(NULL), "tpc: 40223x2");
	poke_hex("x", 2L * STORED, "0000");
	SAME(outline_as(NULL), "tpc: 40223x2 *");
	SAME(outline_as(&tpc_container), "tpc: 40223x2 *");
	HAS(outline_as(&aws_container), "compress");
}

TEST(a_long_chain_is_sure_even_if_it_is_cut_off)
{
	for (off_t block = 0; block < 8; block++)
		poke_hex("x", block * STORED, "1F9D41");
	poke_hex("x", 8L * STORED, "0000 7777");
	HAS(outline_as(NULL), "tpc: 40223x8 *; tail");
}

TEST(only_a_dump_is_read_as_it_is_when_it_will_not_unpack)
{
	save("x", "BZh is how it begins", 20);
	SAME(outline_as(&raw_container), "raw: 20; wrapper@20+0");
	HAS(outline_as(&simh_container), "bzip2");
	HAS(outline_as(NULL), "bzip2");
}
