/* Writing that meets a limit, or a change from outside. */
#include "formats/image/recorder.h"

#include <fcntl.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/image/open.h"
#include "tests/disk.h"
#include "tests/support.h"

static bool add_mark(struct image *image, struct error *error)
{
	return record_mark(image, (struct place){ image->count, true }, error);
}

TEST(the_limit_of_files_is_met_before_anything_is_written)
{
	static const uint8_t one_file[] = { 2, 0, 'A', 'B', 0, 0 };
	const struct image_options options = { &tpc_container, .tracks = 9 };
	struct buffer bytes = { 0 };
	struct error error;
	struct stat status;

	for (size_t file = 0; file < MAX_FILES; file++)
		buffer_append(&bytes, one_file, sizeof(one_file));
	save("full.tpc", bytes.data, bytes.size);

	struct image *image = image_open("full.tpc", &options, &error);

	ck_assert(image && image_set_writable(image, true, &error));
	ck_assert(
		!record_block(image, (struct place){ image->count, true }, one_file, 2, 0, &error));
	HAS(error.text, "limit of 1000000 tape files");
	ck_assert(add_mark(image, &error) && !add_mark(image, &error));
	ck_assert(stat("full.tpc", &status) == 0);
	EQUAL(status.st_size, bytes.size + 2);
	image_close(image);

	/* One more file, and one that lacks its mark, are still read. */
	buffer_append(&bytes, one_file, sizeof(one_file));
	buffer_append(&bytes, one_file, sizeof(one_file));
	save("over.tpc", bytes.data, bytes.size - 2);
	image = image_open("over.tpc", &options, &error);
	ck_assert(image && image->file_count == MAX_FILES + 2);
	image_close(image);
	buffer_free(&bytes);
}

TEST(an_overlong_private_record_names_its_limit)
{
	static const char block[] = "\2\0\0\0AB\2\0\0\0";
	struct buffer bytes = { 0 };

	for (size_t i = 0; i < 6; i++) {
		buffer_append(&bytes, block, sizeof(block) - 1);
		if (i != 2)
			continue;
		buffer_append(&bytes, "\2\0\x10\x10", 4);
		buffer_fill(&bytes, 'A', MIB + 2);
		buffer_append(&bytes, "\2\0\x10\x10", 4);
	}
	save("a.tap", bytes.data, bytes.size);
	OK(panel("load a.tap"));
	HAS(cat("./errors"), "\tlost\ta private record is over the limit of 1 MiB");
	buffer_free(&bytes);
}

/* Overwrites an image and puts its time back, until the clock has ticked for its status. */
static void overwrite_unseen(const char *path, const char *objects)
{
	struct stat was;
	struct stat now;

	ck_assert(stat(path, &was) == 0);
	do {
		tape(path, objects);
		utimensat(AT_FDCWD, path, (struct timespec[]){ was.st_atim, was.st_mtim }, 0);
	} while (stat(path, &now) == 0 && !memcmp(&now.st_ctim, &was.st_ctim, sizeof(now.st_ctim)));
}

TEST(an_overwrite_that_keeps_size_and_time_is_noticed)
{
	tape("a.tap", "'CARD * *");
	overwrite_unseen("a.tap", "'CARD * *");
	OK(panel("load a.tap"));
	overwrite_unseen("a.tap", "'LARD * *");
	EQUAL(read_errno("./files/1.bin"), EIO);
	EQUAL(panel("set ring=yes"), EIO);
}

TEST(a_new_mode_link_or_name_is_no_change)
{
	for (unsigned i = 0; i < 3; i++) {
		const char *name = text("%u.tap", i);

		tape(name, "'CARD * *");
		overwrite_unseen(name, "'CARD * *");
		OK(panel(text("load %s", name)));
		OK(i == 0 ? chmod(name, 0700) : i == 1 ? link(name, "too") : rename(name, "moved"));
		SAME(cat("./files/1.bin"), "CARD");
		OK(panel("set ring=yes"));
		EQUAL(put("./files/next.bin", "MORE"), i < 2 ? 0 : EIO);
	}
}

TEST(an_append_to_an_image_that_is_moved_meanwhile_is_taken_back)
{
	int code = 0;

	tape("a.tap", "'AB * *");

	const char *before = file_hex("a.tap");

	OK(panel("load a.tap ring=yes blksize=2"));

	struct handle *handle = open_node("./files/next.bin", O_WRONLY, &code);

	OK(write_node(handle, 0, "CDEF", 4));
	OK(rename("a.tap", "old.tap"));
	tape("a.tap", "'GH * *");
	EQUAL(flush_node(handle), EIO);
	close_node(handle);
	SAME(file_hex("old.tap"), before);
	EQUAL(access("a.tap.undo", F_OK), -1);
}

/* Leaves "FIRST" acknowledged, and its roll-back unwritten on a disk that is still full. */
static void fail_to_roll_back(void)
{
	int code = 0;

	disk_watch();
	OK(panel("new a.tap lrecl=6 blksize=12"));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "FIRST\n", 6));
	OK(flush_node(handle));
	OK(write_node(handle, 6, "2\n3\n4\n", 6));
	disk_fail(0, SIZE_MAX, ENOSPC);
	EQUAL(flush_node(handle), ENOSPC);
	close_node(handle);
}

TEST(a_roll_back_that_is_owed_stops_all_writing_and_outlasts_the_ring)
{
	fail_to_roll_back();
	HAS(cat("./errors"), "not yet put back");
	EQUAL(put("./files/next.txt", "NO\n"), ENOSPC);
	EQUAL(control("write-mark unit=1\n"), ENOSPC);
	OK(panel("set ring=no"));
	EQUAL(panel("set ring=yes"), ENOSPC);
	disk_fail(0, 0, 0);
	OK(panel("set ring=yes"));
	OK(put("./files/next.txt", "SECOND\n"));
	tape("expected.tap", "'FIRST_ * 'SECOND * *");
	SAME(file_hex("a.tap"), file_hex("expected.tap"));
	EQUAL(access("a.tap.tail", F_OK), -1);
}

TEST(unloading_tries_once_more_to_roll_back)
{
	fail_to_roll_back();
	disk_fail(0, 0, 0);
	OK(panel("unload"));
	tape("expected.tap", "'FIRST_ * *");
	SAME(file_hex("a.tap"), file_hex("expected.tap"));
	EQUAL(access("a.tap.undo", F_OK), -1);
}

TEST(a_failed_sync_takes_back_just_what_it_was_for)
{
	for (unsigned i = 0; i < 2; i++) {
		struct error error;
		struct image *image =
			image_create(text("%u.tap", i), &(struct image_options){ 0 }, &error);

		ck_assert(add_mark(image, &error));
		ck_assert(i || record_sync(image, &error));
		ck_assert(record_gap(image, (struct place){ 1, true }, 8, &error));
		ck_assert(!i || record_sync(image, &error));
		disk_watch();
		disk_fail(1, 1, EIO);
		ck_assert(add_mark(image, &error) && !record_sync(image, &error));
		ck_assert(image->count == 1 && entry_gap(image, 1) == 8UL * i);
		SAME(file_hex(text("%u.tap", i)), i ? "00000000FEFFFFFFFEFFFFFF" : "00000000");
		disk_unwatch();
		image_close(image);
	}
}
