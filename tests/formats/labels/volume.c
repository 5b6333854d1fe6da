/* Data sets, whatever the standard of their labels. */
#include "formats/labels/volume.h"

#include "tests/support.h"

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

TEST(each_file_holds_labels_or_data_or_neither)
{
	load("'VOL1V:80 'HDR1A:80 * 'DATA * 'EOF1A:80 * 'STRAY * 'HDR2F00080:80 *", "");

	const struct volume *volume =
		catalog_volume(&room_next_unit(&room, NULL)->transport.reel->catalog);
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
