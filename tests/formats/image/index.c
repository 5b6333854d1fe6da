/* The index: finding things in it, and cutting it back. */
#include "formats/image/index.h"

#include "tests/formats/outline.h"

#define GAP "=FEFFFFFF "

static struct image *indexed(const char *objects)
{
	struct error error;

	tape("x", objects);

	struct image *image = image_open("x", &(struct image_options){ .tracks = 9 }, &error);

	ck_assert(image);
	return image;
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
