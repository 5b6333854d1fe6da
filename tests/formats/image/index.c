/* The index: finding things in it, and cutting it back. */
#include "formats/image/index.h"

#include "tests/formats/image/samples.h"

#define GAP "=FEFFFFFF "

static struct image *indexed(const char *objects)
{
	tape("x", objects);
	return opened("x", (struct image_options){ .tracks = 9 });
}

TEST(entries_are_found_by_file_and_by_frame)
{
	static const size_t files[] = { 0, 0, 0, 1, 2, 2, 3, 4 };
	static const size_t entries[] = { 0, 0, 1, 1, 1, 1 };
	struct image *image = indexed("'AB 'CDEF * * 'GH * *");

	EQUAL(image->marks, 4);
	EQUAL(image->file_count, 3);
	for (size_t entry = 0; entry < COUNT(files); entry++)
		EQUAL(image_file_of(image, entry), files[entry]);
	for (size_t frame = 0; frame < COUNT(entries); frame++)
		EQUAL(image_entry_at_frame(image, 0, 2, frame), entries[frame]);
	EQUAL(file_records(image, 0), 2);
	EQUAL(file_records(image, 1), 0);
	EQUAL(file_end(image, 2), 5);
	EQUAL(file_end(image, 4), 7);
	EQUAL(entry_stored_size(image, 1), 12);
	image_close(image);
}

TEST(erased_tape_adds_up_along_the_reel)
{
	static const uint64_t before[][2] = { { 0, 4 }, { 4, 4 }, { 4, 12 }, { 12, 16 } };
	struct image *image = indexed(GAP "'AB 'CD " GAP GAP "* " GAP);

	for (size_t entry = 0; entry < COUNT(before); entry++) {
		EQUAL(image_erased_before(image, entry, false), before[entry][0]);
		EQUAL(image_erased_before(image, entry, true), before[entry][1]);
	}
	image_close(image);
}

TEST(a_cut_forgets_the_files_gaps_and_flaws_beyond_it)
{
	struct image *image = indexed("'AB * * " GAP "'CD =77770000C1C202000000 " GAP "'EF * =77");

	index_cut(image, 5, entry_offset(image, 5));
	SAME(outline(image), "simh: 2 *x2 ~4 2 ?2 ~4; broken@32+10");
	EQUAL(image->file_count, 3);
	index_cut(image, 4, entry_offset(image, 4));
	SAME(outline(image), "simh: 2 *x2 ~4 2");
	index_cut(image, 3, entry_offset(image, 3));
	EQUAL(image->file_count, 1);
	EQUAL(image->marks, 2);
	index_cut(image, 0, 0);
	SAME(outline(image), "simh:");
	EQUAL(image->gap_count, 0);
	EQUAL(image->file_count, 0);
	image_close(image);
}

TEST(a_cut_restamps_a_file_only_if_it_loses_records)
{
	struct image *image = indexed("'AB * 'CD 'EF * *");

	image->revision = 7;
	index_cut(image, 4, entry_offset(image, 4));
	ck_assert(image->files[1].stamp == 0 && image->file_count == 2);
	index_cut(image, 3, entry_offset(image, 3));
	ck_assert(image->files[0].stamp == 0 && image->files[1].stamp == 7);
	index_cut(image, 2, entry_offset(image, 2));
	EQUAL(image->file_count, 1);
	image_close(image);
}

TEST(each_limit_of_the_index_can_be_reached_but_not_passed)
{
	struct image *image = indexed("'AB");
	struct object block = { .kind = OBJECT_BLOCK, .length = 64 << 20 };
	struct error error;

	ck_assert(index_has_room(image, 100000000 - 1, &block, &error));
	ck_assert(!index_has_room(image, 100000000, &block, &error));
	HAS(error.text, "limit of 100000000 records");
	ck_assert(index_has_room(image, 100000000, &(struct object){ .kind = OBJECT_GAP }, &error));
	ck_assert(index_add(image, 10, &block, &error));
	block.length++;
	ck_assert(!index_add(image, 20, &block, &error));
	image->count = 100000000;
	ck_assert(!index_add(image, 20, &(struct object){ .kind = OBJECT_MARK }, &error));
	image->flaw_count = 1000000;
	ck_assert(!index_add_flaw(image, (struct flaw){ 0 }, &error));
	HAS(error.text, "limit of 1000000 places");
	image_close(image);
}

TEST(gaps_that_touch_are_one)
{
	struct image *image = indexed(GAP "'AB =FFFF " GAP "'CD " GAP);

	EQUAL(image->gap_count, 3);
	image_close(image);
}

TEST(the_millionth_file_takes_records_and_two_marks)
{
	const struct object block = { .kind = OBJECT_BLOCK };
	const struct object mark = { .kind = OBJECT_MARK };
	struct image image = { .files = calloc(1000002, sizeof(*image.files)) };
	struct error error;

	for (image.marks = 999999; image.marks <= 1000001; image.marks++) {
		EQUAL(index_has_room(&image, 0, &block, &error), image.marks < 1000000);
		EQUAL(index_has_room(&image, 0, &mark, &error), image.marks < 1000001);
	}
	free(image.files);
}
