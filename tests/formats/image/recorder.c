/* Writing that meets a limit, or a change from outside. */
#include "formats/image/recorder.h"

#include <fcntl.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/image/open.h"
#include "tests/disk.h"
#include "tests/formats/image/samples.h"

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

static struct image *with_ring(const char *objects, unsigned tracks)
{
	struct error error;

	tape("a.tap", objects);

	struct image *image = opened("a.tap", (struct image_options){ .tracks = tracks });

	ck_assert(image_set_writable(image, true, &error));
	return image;
}

/* The outline, which must be the same when the file is opened afresh. It closes the image. */
static const char *outcome(struct image *image)
{
	const char *result = outline(image);

	SAME(outline_file("a.tap", (struct image_options){ .tracks = image->tracks }), result);
	image_close(image);
	return result;
}

TEST(a_write_may_begin_on_either_side_of_a_gap)
{
	static const struct {
		struct place place;
		const char *outline;
	} cases[] = {
		{ { .entry = 0 }, "simh: *" },
		{ { .entry = 1 }, "simh: ~4 2 *" },
		{ { .entry = 1, .past_gap = true }, "simh: ~4 2 ~8 *" },
		{ { .entry = 2 }, "simh: ~4 2 ~8 2 *" },
		{ { .entry = 3 }, "simh: ~4 2 ~8 2x2 *" },
	};
	struct error error;

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct image *image =
			with_ring("=FEFFFFFF 'AB =FEFFFFFFFEFFFFFF 'CD 'EF =FEFFFFFF", 9);

		ck_assert(record_mark(image, cases[i].place, &error));
		SAME(outcome(image), cases[i].outline);
	}
}

TEST(a_gap_is_rounded_up_to_whole_words)
{
	struct error error;

	for (unsigned frames = 4; frames <= 9; frames++) {
		struct image *image = with_ring("'AB", 9);

		ck_assert(record_gap(image, (struct place){ .entry = 1 }, frames, &error));
		SAME(outcome(image), frames == 4  ? "simh: 2 ~4"
				     : frames < 9 ? "simh: 2 ~8"
						  : "simh: 2 ~12");
	}
}

TEST(a_block_that_is_refused_leaves_the_image_whole)
{
	const struct place start = { 0 };
	const uint8_t frames[1] = { 0 };
	struct image *image = with_ring("'AB *", 9);
	struct error error;

	ck_assert(!record_block(image, start, frames, 0, 0, &error));
	HAS(error.text, "cannot hold an empty block");
	ck_assert(!record_block(image, start, frames, MAX_BLOCK + 1, 0, &error));
	HAS(error.text, "limit of 64 MiB");
	ck_assert(!record_block(image, start, frames, MAX_BLOCK, 0, &error));
	HAS(error.text, "a block of 16 MiB");
	ck_assert(image_set_writable(image, false, &error));
	ck_assert(!record_mark(image, start, &error) && error.code == EROFS);
	SAME(outcome(image), "simh: 2 *");
}

TEST(a_roll_back_restores_gaps_parity_and_the_end_marker)
{
	struct image *image = with_ring("p0103 =FEFFFFFF v0103 * v010305 =FFFFFFFF", 7);
	const char *before = file_hex("a.tap");
	struct error error;

	ck_assert(record_roll_back(image, &error) && record_begin(image, 1, &error));
	ck_assert(record_mark(image, (struct place){ .entry = 1 }, &error));
	ck_assert(record_roll_back(image, &error));
	SAME(file_hex("a.tap"), before);
	SAME(outcome(image), "simh: 2 ~4 2e * 3e");
}

TEST(only_where_no_journal_can_ever_be_made_is_a_file_added_without_one)
{
	static const int codes[] = { EACCES, EPERM, EROFS, ENOSPC, EIO };
	struct image *image = with_ring("'AB * 'CD * *", 9);
	struct error error;

	disk_watch();
	for (size_t i = 0; i < COUNT(codes); i++) {
		for (size_t entry = 2; entry <= 3; entry++) {
			const bool allowed = entry == 3 && codes[i] != ENOSPC && codes[i] != EIO;

			disk_fail(disk_steps(), 1, codes[i]);
			EQUAL(record_begin(image, entry, &error), allowed);
			ck_assert(record_roll_back(image, &error));
		}
	}
	image_close(image);
}

TEST(an_append_does_not_begin_unless_the_tail_is_kept)
{
	struct image *image = with_ring("'AB * =777777", 9);
	struct error error;

	disk_watch();
	disk_fail(0, 1, EACCES);
	ck_assert(!record_begin(image, 2, &error));
	ck_assert(record_begin(image, 2, &error) && record_commit(image, &error));
	SAME(file_hex("a.tap.tail"), "777777");
	image_close(image);
}

TEST(what_is_committed_is_not_rolled_back)
{
	struct image *image = with_ring("'AB *", 9);
	struct error error;

	ck_assert(record_begin(image, 2, &error) && add_mark(image, &error));
	ck_assert(record_commit(image, &error) && record_roll_back(image, &error));
	SAME(outcome(image), "simh: 2 *x2");
}

TEST(a_failed_sync_of_the_first_write_leaves_a_blank_reel)
{
	struct image *image = with_ring("", 9);
	struct error error;

	disk_watch();
	ck_assert(add_mark(image, &error));
	disk_fail(disk_steps(), 1, EIO);
	ck_assert(!record_sync(image, &error));
	SAME(outcome(image), "simh:");
}

TEST(a_write_that_fails_has_still_erased_what_lay_there)
{
	struct image *image = with_ring("'AB 'CD *", 9);
	struct error error;

	disk_watch();
	disk_fail(1, 1, ENOSPC);
	ck_assert(!record_mark(image, (struct place){ .entry = 1 }, &error));
	SAME(outcome(image), "simh: 2");
}

TEST(a_header_written_in_mid_tape_points_back_to_its_own_predecessor)
{
	static const char *const cases[][2] = {
		{ "x.aws", "01000000A00041 02000100A0004142 000002004000" },
		{ "x.tif", "00000000000000000D00000041 00000000000000001B0000004142 "
			   "010000000D00000027000000" },
	};
	struct error error;

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct image *image =
			image_create(cases[i][0], &(struct image_options){ .tracks = 9 }, &error);

		for (size_t entry = 0; entry < 4; entry++)
			ck_assert(record_block(image, (struct place){ .entry = entry },
					       (const uint8_t *)"ABCD", entry + 1, 0, &error));
		ck_assert(record_mark(image, (struct place){ .entry = 2 }, &error));
		image_close(image);
		save_hex("expected", cases[i][1]);
		SAME(file_hex(cases[i][0]), file_hex("expected"));
	}
}
