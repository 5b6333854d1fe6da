/* Data sets, whatever the standard of their labels. */
#include "formats/labels/volume.h"

#include "tests/formats/outline.h"

TEST(a_count_of_six_digits_may_have_wrapped)
{
	struct dataset part = { .name = "A",
				.set = "S",
				.section = 1,
				.counted = true,
				.claimed_blocks = 5,
				.continues = true };
	struct dataset next = { .name = "A", .set = "S", .section = 2 };

	ck_assert(dataset_count_agrees(&part, 5) && dataset_count_agrees(&part, 1000005));
	ck_assert(!dataset_count_agrees(&part, 6) && dataset_count_agrees(&next, 6));
	ck_assert(dataset_is_continued_by(&part, &next));
	next.name[0] = 'B';
	ck_assert(!dataset_is_continued_by(&part, &next));
	next = (struct dataset){ .name = "A", .set = "T", .section = 2 };
	ck_assert(!dataset_is_continued_by(&part, &next));
	ck_assert(!dataset_is_continued_by(&part, &part));
}

static const struct volume *volume_of(const char *objects)
{
	load(objects, "");
	return catalog_volume(&room_next_unit(&room, NULL)->transport.reel->catalog);
}

TEST(each_file_holds_labels_or_data_or_neither)
{
	const struct volume *volume =
		volume_of("'VOL1V:80 'HDR1A:80 * 'DATA * 'EOF1A:80 * 'STRAY * 'HDR2F00080:80 *");
	const char *roles = "";

	for (size_t file = 0; file < 7; file++)
		roles = text("%s%c", roles,
			     volume_is_label_file(volume, file) ? 'L'
			     : volume_dataset_of(volume, file)	? 'D'
								: '-');
	SAME(roles, "LDL-L--");
}

TEST(labels_may_follow_empty_files)
{
	load("* * 'VOL1SERIAL:80 * *", "");
	SAME(value("./info", "volume"), "SERIAL");
}

TEST(each_data_set_has_its_own_file_name_and_set)
{
	const struct volume *volume = volume_of(
		"'VOL1V:80 'UVL1:80 'HDR1FIRST____________SET1230001:80 * 'A * 'EOF1A:80 * "
		"'HDR1SECOND___________SET4560001:80 * 'B * 'EOF1B:80 * *");

	SAME(volume_dataset_of(volume, 1)->set, "SET123");
	SAME(volume_dataset_of(volume, 4)->name, "SECOND");
	EQUAL(volume->volume_labels, 2);
}

TEST(a_header_at_the_very_end_has_no_file_of_data)
{
	const struct volume *volume = volume_of("'VOL1V:80 'HDR1A:80 *");

	EQUAL(volume->dataset_count, 1);
	EQUAL(volume->datasets[0].file_count, 0);
}

TEST(a_later_file_is_a_label_only_if_it_is_plausible)
{
	const char *closed = "'VOL1V:80 'HDR1A:80 * 'A * 'EOF1A:80 *";

	EQUAL(volume_of(text("%s 'HDR1_IS_A_WORD:80 * 'B * *", closed))->dataset_count, 1);
	EQUAL(volume_of(text("%s 'HDR1_IS_A_WORD:80 'CARD:80 * *", closed))->note_count, 0);
	EQUAL(volume_of(text("%s 'VOL1W:80 * 'HDR2F00080:80 * 'B *", closed))->dataset_count, 2);
	EQUAL(volume_of(text("%s 'EOF2F00080:80 * 'HDR2F00080:80 * 'B *", closed))->dataset_count,
	      2);
}

TEST(a_later_group_may_be_as_long_as_the_first)
{
	EQUAL(volume_of(text("'VOL1V:80 'HDR1A:80 * %s * 'EOF1A:80 %s * *", copies("'A ", 18),
			     copies("'UTL1:80 ", 63)))
		      ->note_count,
	      0);
}

TEST(a_count_ends_at_its_last_column)
{
	const char *trailer = text("'EOF1A%s0001%s0000017:80", copies("_", 22), copies("_", 23));

	EQUAL(volume_of(text("'A * %s * *", trailer))->dataset_count, 1);
	EQUAL(volume_of(text("'HDR1A%s000000X:80 * 'A *", copies("_", 49)))->dataset_count, 1);
}
