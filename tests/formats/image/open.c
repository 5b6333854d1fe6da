/* Opening and creating an image, and its ring. */
#include <unistd.h>

#include "formats/image/recorder.h"
#include "tests/disk.h"
#include "tests/formats/image/samples.h"

static const struct image_options as_found = { 0 };

TEST(up_to_four_layers_of_compression_are_taken_off)
{
	tape("x", "xC1C2 *");
	for (int layers = 1; layers <= 4; layers++) {
		compress_file("x", layers % 2 ? "gzip" : "zstd");
		SAME(outline_file("x", as_found), "simh: 2 *");
	}
	compress_file("x", "gzip");
	REFUSED(outline_file("x", as_found));
}

TEST(a_new_image_has_the_usual_mode_and_replaces_nothing)
{
	struct error error;
	struct stat status;

	umask(0);
	image_close(image_create("x.tap", &as_found, &error));
	ck_assert(stat("x.tap", &status) == 0);
	EQUAL(status.st_mode & 0777, 0666);
	save_hex("x.tap", "AA");
	ck_assert(!image_create("x.tap", &as_found, &error) && error.code == EEXIST);
	SAME(file_hex("x.tap"), "AA");
}

TEST(a_file_with_no_block_of_the_named_container_is_refused)
{
	HAS(outline_hex("77", "simh"), "no simh block can be read");
	SAME(outline_hex("", "aws"), "aws:");
	SAME(outline_hex("FFFFFFFF", "simh"), "simh:");
	SAME(outline_hex("FFFFFFFF 77", "simh"), "simh:; (tail@4+1)");
}

TEST(a_tar_is_called_one_only_if_it_is_not_meant_as_a_dump)
{
	save("a", "Some words", 10);
	bundle("s.tar", "a");
	HAS(outline_file("s.tar", as_found), "a tar, not a tape image");
	SAME(outline_file("s.tar",
			  (struct image_options){ .container = &raw_container, .tracks = 9 }),
	     "raw: 2048");
}

TEST(a_compressed_image_pays_no_heed_to_a_journal)
{
	tape("x", "xC1C2 *");
	save("x.undo", "", 0);
	SAME(outline_file("x", as_found), "simh: 2 *; journal@14+0");
	compress_file("x", "gzip");
	SAME(outline_file("x", as_found), "simh: 2 *");
}

static bool append_a_byte(void *context, struct error *error)
{
	(void)context;
	(void)error;
	poke_hex("x", 14, "77");
	return true;
}

TEST(an_image_that_changes_while_it_is_indexed_is_refused)
{
	const struct image_options options = { .pause = &(struct pause){ .take = append_a_byte } };
	struct error error;

	tape("x", "xC1C2 *");
	ck_assert(!image_open("x", &options, &error));
	EQUAL(error.code, EIO);
}

TEST(only_one_opening_has_the_ring_at_a_time)
{
	struct error error;

	tape("x", "xC1C2 *");

	struct image *one = opened("x", as_found);
	struct image *other = opened("x", as_found);

	ck_assert(image_set_writable(one, true, &error) && image_set_writable(one, true, &error));
	ck_assert(!image_set_writable(other, true, &error));
	ck_assert(image_set_writable(one, false, &error) &&
		  image_set_writable(other, true, &error));
	image_close(one);
	image_close(other);
}

TEST(the_ring_stays_in_if_what_was_written_cannot_be_synced)
{
	struct error error;
	struct image *image = image_create("x.tap", &as_found, &error);

	disk_watch();
	ck_assert(record_mark(image, (struct place){ 0 }, &error));
	disk_fail(disk_steps(), 1, EIO);
	ck_assert(!image_set_writable(image, false, &error) && image->source.writable);
	image_close(image);
}

TEST(closing_syncs_what_was_written)
{
	struct error error;
	struct image *image = image_create("x.tap", &as_found, &error);

	disk_watch();
	ck_assert(record_mark(image, (struct place){ 0 }, &error));
	image_close(image);
	disk_unwatch();
	disk_lose_power(disk_steps(), KEEP_NOTHING);
	SAME(file_hex("x.tap"), "00000000");
}

TEST(one_byte_is_no_blank_tape)
{
	REFUSED(outline_hex("77", NULL));
}

TEST(a_failed_checksum_makes_every_block_bad_and_no_mark)
{
	tape("x", "xC1 * xC1C2");
	compress_file("x", "gzip");
	poke_hex("x", size_of("x") - 8, "00000000");
	SAME(outline_file("x", as_found), "simh: ?1 * ?2; wrapper@24+0");
}

TEST(an_image_can_be_made_with_the_standard_input_closed)
{
	struct error error;

	close(STDIN_FILENO);

	struct image *image = image_create("x.tap", &as_found, &error);

	ck_assert(image);
	image_close(image);
}
