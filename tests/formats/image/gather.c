/* Making one tape of the dumps of its files. */
#include <fcntl.h>
#include <unistd.h>

#include "tests/formats/image/samples.h"

static const struct image_options as_files = { .container = &files_container, .tracks = 9 };

TEST(a_long_dump_is_gathered_whole)
{
	enum { SIZE = 1100000 };
	struct buffer content = { 0 };

	folder("d");
	poke_hex("d/1", SIZE - 1, "C1");
	save_hex("d/2", "C2");
	OK(panel("load d container=files tracks=9"));
	OK(try_read("./records/1/108.bin", &content));
	ck_assert(content.size == SIZE % 10240 && content.data[content.size - 1] == 0xC1);
	SAME(cat_hex("./files/2.bin"), "C2");
	buffer_free(&content);
}

TEST(only_its_name_says_that_a_dump_is_compressed)
{
	folder("d");
	save_hex("d/1", "C1C2C3");
	compress_file("d/1", "gzip");
	ck_assert(link("d/1", "d/2.gz") == 0);
	save("d/3.gz", "Plain after all", 15);
	SAME(outline_file("d", as_files), text("files: %d * 3 * 15 *x2", (int)size_of("d/1")));
	ck_assert(truncate("d/2.gz", 10) == 0);
	HAS(outline_file("d", as_files), "2.gz: nothing can be unpacked");
}

TEST(a_cut_archive_of_dumps_is_trusted_and_a_failed_checksum_is_not)
{
	save_hex("a", "C1C2C3");
	bundle("s.tar", "a b=a");
	ck_assert(truncate("s.tar", 1024 + 100) == 0);
	SAME(outline_file("s.tar", as_files), "files: 3 *x2; wrapper@5+0");
	compress_file("a", "gzip");
	poke_hex("a", size_of("a") - 8, "00000000");
	bundle("s.tar", "a.gz=a");
	SAME(outline_file("s.tar", as_files), "files: ?3 *x2; wrapper@5+0");
}

TEST(the_tape_is_as_old_as_its_newest_dump_and_as_large_as_they_are_stored)
{
	folder("d");
	for (int i = 1; i <= 3; i++) {
		const struct timespec time = { .tv_sec = i == 2 ? 2000 : 1000 };

		save_hex(text("d/%d", i), "C1C2");
		OK(utimensat(AT_FDCWD, text("d/%d", i), (struct timespec[]){ time, time }, 0));
	}
	bundle("s.tar", "d/1");

	struct image *loose = opened("d", as_files);
	struct image *packed = opened("s.tar", as_files);

	EQUAL(loose->source.modified, 2000);
	EQUAL(source_stored_size(&loose->source), 6);
	EQUAL(source_stored_size(&packed->source), size_of("s.tar"));
	SAME(packed->source.wrapper, "");
	image_close(loose);
	image_close(packed);
}

TEST(a_dump_that_cannot_be_read_is_named_and_not_left_out)
{
	folder("d");
	save_hex("d/1", "C1");
	save_hex("d/2", "C2");
	ck_assert(chmod("d/2", 0) == 0);
	give_up_privileges();
	HAS(outline_file("d", as_files), "2: Permission denied");
	HAS(outline_file("d/1", as_files), "container=raw takes one dump");
	HAS(outline_file("missing", as_files), "No such file");
}
