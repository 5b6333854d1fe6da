/* Cutting a flat dump anew. */
#include "formats/image/recut.h"

#include <sys/param.h>

#include "tests/formats/image/samples.h"

static size_t next_length(void *lengths, size_t file, uint64_t offset, uint64_t left,
			  struct error *error)
{
	const size_t length = strtoul(*(char **)lengths, lengths, 10);

	(void)file;
	(void)offset;
	error_set(error, EIO, "no more lengths");
	return MIN(length, left);
}

static bool recut(struct image *image, const char *lengths)
{
	struct error error;

	return image_recut(image, &(struct cutter){ next_length, &lengths }, &error);
}

static struct image *dump(void)
{
	return opened("x", (struct image_options){ .container = &raw_container, .block_size = 4 });
}

TEST(only_a_cut_that_differs_makes_a_new_revision)
{
	static const char *const cuts[] = { "3 4 3", "3 3 4", "3 3 2 2", "10" };
	static const char *const outlines[] = { "3 4 3", "3x2 4", "3x2 2x2", "10" };

	save_hex("x", copies("C1", 10));

	struct image *image = dump();

	for (size_t i = 0; i < COUNT(cuts); i++) {
		const uint64_t before = image->revision;

		ck_assert(recut(image, cuts[i]) && image->revision > before);
		SAME(outline(image), text("raw: %s", outlines[i]));

		const uint64_t after = image->revision;

		ck_assert(recut(image, cuts[i]) && image->revision == after);
		ck_assert(image->file_count == 1 && image->marks == 0);
	}
	image_close(image);
}

TEST(a_cut_that_fails_changes_nothing)
{
	save_hex("x", copies("C1", 10));

	struct image *image = dump();

	ck_assert(!recut(image, "3 3"));
	SAME(outline(image), "raw: 4x2 2");
	image_close(image);
}

TEST(a_failed_checksum_spoils_the_new_blocks_too)
{
	save_hex("x", copies("C1", 10));
	compress_file("x", "gzip");
	poke_hex("x", size_of("x") - 8, "00000000");

	struct image *image = dump();

	ck_assert(recut(image, "5 5"));
	SAME(outline(image), "raw: ?5x2; wrapper@10+0");
	EQUAL(image->flaws[0].entry, 2);
	image_close(image);
}

TEST(a_stray_bit_goes_with_its_new_block)
{
	save_hex("x", text("%s41", copies("0102030405060708090A0B0C0D0E0F1011121314", 30)));

	struct image *image = dump();

	SAME(outline(image), "raw: 4x150 ?1; width@600+0");
	ck_assert(recut(image, "590 11"));
	SAME(outline(image), "raw: 590 ?11; width@590+0");
	image_close(image);
}
