/* How a copy comes by its name. */
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "formats/image/convert.h"
#include "formats/image/open.h"
#include "tests/disk.h"
#include "tests/formats/image/samples.h"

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
	save_hex("b.tap.undo", "BB");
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
	SAME(file_hex("b.tap.undo"), "BB");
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

static bool go_on(void *context, struct error *error)
{
	(void)context;
	(void)error;
	return true;
}

/* What a lossy copy leaves out, or why it fails. */
static const char *losses_in(const char *objects, const char *path, unsigned tracks)
{
	struct buffer losses = { 0 };
	struct error error;

	tape("a.tap", objects);

	struct image *image = opened("a.tap", (struct image_options){ .tracks = tracks });
	const bool ok = image_convert(image, path,
				      &(struct conversion){ .lossy = true, .pause.take = go_on },
				      &losses, &error);
	const char *result = text("%s", ok ? buffer_text(&losses) : error.text);

	image_close(image);
	buffer_free(&losses);
	return result;
}

TEST(a_copy_counts_what_it_leaves_out)
{
	const char *objects = "!'AB =FEFFFFFF =0000008000000080 'C * =FEFFFFFF =777777";
	const struct image_options options = { .tracks = 9 };

	SAME(losses_in(objects, "b.tap", 9), "3 byte(s) of tail.bin");
	SAME(outline_file("b.tap", options), "simh: !2 ~4 !0 1 * ~4");
	SAME(losses_in(objects, "b.aws", 9),
	     "2 error flag(s), 2 erase gap(s), 3 byte(s) of tail.bin");
	SAME(outline_file("b.aws", options), "aws: 2 1 *");
	SAME(losses_in("'AB =FEFFFFFF *", "c.tap", 9), "");
	SAME(outline_file("c.tap", options), "simh: 2 ~4 *");
}

TEST(a_copy_keeps_stored_parity_and_adds_it_only_for_p7b)
{
	SAME(losses_in("o0103 *", "bare.p7b", 7), "");
	SAME(file_hex("bare.p7b"), "81438F");
	SAME(losses_in("o0103 *", "bare.tpc", 7), "");
	SAME(file_hex("bare.tpc"), "020001030000");
	SAME(losses_in("p0103 x0183", "wide.e11", 7), "");
	SAME(file_hex("wide.e11"), "0200000001430200000002000080018302000080");
	SAME(losses_in("p0103 x0183", "wide.p7b", 7), "1 error flag(s)");
	SAME(file_hex("wide.p7b"), "81438103");
	use("univac1240", 1);
	OK(panel("load bare.p7b"));
	OK(panel("copy back.tpc"));
	SAME(file_hex("back.tpc"), "020001430000");
}

TEST(a_copy_that_is_refused_says_where_or_why)
{
	HAS(losses_in("v61 * v61 v62 v17 v63 *", "b.p7b", 7), "file 2, record 3: in a P7B image");
	HAS(losses_in("'AB *", "b.p7b", 9), "cannot hold nine tracks");
	HAS(losses_in("'AB *", "a.tap/b.tap", 9), "Not a directory");
	HAS(losses_in("'AB *", "nowhere/b.tap", 9), "No such file");
	ck_assert(symlink("nowhere", "link.tap") == 0);
	HAS(losses_in("'AB *", "link.tap", 9), "is never overwritten");
}

TEST(a_name_and_its_directory_may_each_be_as_long_as_can_be)
{
	const char *name = copies("n", 255);

	folder(name);
	SAME(losses_in("'AB *", text("%s/%s", name, name), 9), "");
	SAME(file_hex(text("%s/%s", name, name)), file_hex("a.tap"));
}

TEST(only_a_filesystem_that_has_no_links_is_done_without_them)
{
	static const int refusals[] = { EOPNOTSUPP, ENOSYS, ENOSPC };

	load("'AB * *", "");
	disk_watch();
	OK(panel("copy b.tap"));

	const size_t link_step = disk_steps() - 3;

	for (size_t i = 0; i < COUNT(refusals); i++) {
		disk_fail(disk_steps() + link_step, 1, refusals[i]);
		EQUAL(panel(text("copy %zu.tap", i)), refusals[i] == ENOSPC ? ENOSPC : 0);
		EQUAL(access(text("%zu.tap", i), F_OK), refusals[i] == ENOSPC ? -1 : 0);
	}
}

static int rename_refusal;

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved */

int renameat2(int from_directory, const char *from, int to_directory, const char *to,
	      unsigned flags)
{
	if (!rename_refusal)
		return (int)syscall(SYS_renameat2, from_directory, from, to_directory, to, flags);
	errno = rename_refusal;
	return -1;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

TEST(where_no_rename_can_refuse_to_replace_a_plain_one_is_used)
{
	load("'AB * *", "");
	disk_watch();
	OK(panel("copy b.tap"));

	const size_t link_step = disk_steps() - 3;

	rename_refusal = EINVAL;
	disk_fail(disk_steps() + link_step, 1, EPERM);
	OK(panel("copy c.tap"));
	SAME(file_hex("c.tap"), file_hex("b.tap"));
	disk_fail(disk_steps() + link_step, 2, EPERM);
	EQUAL(panel("copy d.tap"), EPERM);
	rename_refusal = ENOSPC;
	disk_fail(disk_steps() + link_step, 1, EPERM);
	EQUAL(panel("copy d.tap"), ENOSPC);
	rename_refusal = 0;
	EQUAL(access("d.tap", F_OK), -1);
}

static bool look_for_second_part(void *context, struct error *error)
{
	(void)context;
	return access("b.tap.part.2", F_OK) == 0 || FAIL(error, ENOENT, "no such part");
}

TEST(a_second_part_is_numbered_two_and_a_block_that_cannot_be_read_fails_the_copy)
{
	const struct conversion how = { .pause.take = look_for_second_part };
	struct buffer losses = { 0 };
	struct error error;

	tape("a.tap", "'AB");
	save_hex("b.tap.part", "AA");

	struct image *image = opened("a.tap", (struct image_options){ 0 });

	ck_assert(image_convert(image, "b.tap", &how, &losses, &error) && unlink("b.tap") == 0);
	ck_assert(truncate("a.tap", 0) == 0);
	ck_assert(!image_convert(image, "b.tap", &how, &losses, &error) && error.code == EIO);
	image_close(image);
}
