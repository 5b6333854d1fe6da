/* How a copy comes by its name. */
#include <unistd.h>

#include "formats/image/convert.h"
#include "formats/image/open.h"
#include "tests/disk.h"
#include "tests/support.h"

static bool give_up(void *context, struct error *error)
{
	(void)context;
	ck_assert(access("b.tap.part", F_OK) == 0 && access("b.tap", F_OK) < 0);
	return FAIL(error, EINTR, "interrupted");
}

static bool take_the_name(void *context, struct error *error)
{
	(void)context;
	(void)error;
	save_hex("b.tap", "AA");
	return true;
}

static int copy_with(struct conversion how)
{
	struct buffer losses = { 0 };
	struct error error;

	tape("a.tap", "'AB * *");

	struct image *image = image_open("a.tap", &(struct image_options){ 0 }, &error);
	const bool ok = image_convert(image, "b.tap", &how, &losses, &error);

	image_close(image);
	EQUAL(access("b.tap.part", F_OK), -1);
	return ok ? 0 : error.code;
}

TEST(an_interrupted_copy_leaves_nothing)
{
	EQUAL(copy_with((struct conversion){ .pause = { .take = give_up } }), EINTR);
	EQUAL(access("b.tap", F_OK), -1);
}

TEST(a_file_that_takes_the_name_meanwhile_is_not_replaced)
{
	EQUAL(copy_with((struct conversion){ .pause = { .take = take_the_name } }), EEXIST);
	SAME(file_hex("b.tap"), "AA");
	OK(panel("load a.tap"));
	EQUAL(panel("copy b.tap"), EEXIST);
	HAS(cat("status"), "is never overwritten");
}

TEST(a_directory_that_cannot_be_synced_is_no_failure)
{
	static const int excuses[] = { EINVAL, EOPNOTSUPP, ENOSYS, EACCES };
	struct error error;

	for (size_t i = 0; i < COUNT(excuses); i++) {
		disk_watch();
		disk_fail(0, 1, excuses[i]);
		ck_assert(sync_directory_of("a.tap", &error));
	}
}

TEST(a_copy_needs_no_links_and_spares_an_earlier_part)
{
	load("'AB * *", "");
	save_hex("b.tap.part", "AA");
	disk_watch();
	OK(panel("copy b.tap"));

	/* The last steps are the link, the removal of the part and the sync of the directory. */
	const size_t steps = disk_steps();

	disk_fail(2 * steps - 3, 1, EPERM);
	OK(panel("copy c.tap"));
	disk_unwatch();
	SAME(file_hex("c.tap"), file_hex(value("./info", "image")));
	SAME(file_hex("b.tap.part"), "AA");
	ck_assert(access("b.tap.part.2", F_OK) < 0 && access("c.tap.part", F_OK) < 0);
	OK(panel(text("copy %0255d", 0)));
}
