/* Directories, archives and pipes of images. */
#include "formats/image/collection.h"

#include <unistd.h>

#include "fs/room/placing.h"
#include "tests/formats/image/samples.h"

#define LETTER "Dear reader,\nthis is a letter.\n"

static const char *story;

static bool take(void *context, struct image *image, const char *path, struct error *error)
{
	(void)context;
	story = text("%s%s = %s\n", story, path, outline(image));
	image_close(image);
	return !strstr(path, "unwanted") || FAIL(error, ENOSPC, "no room");
}

static void warn(void *context, const char *path, const char *warning)
{
	(void)context;
	story = text("%s%s: %.*s\n", story, path, (int)strcspn(warning, ":;"), warning);
}

/* A line for each image and each warning, and one for the error. `paths` has spaces between. */
static const char *collect(const char *paths, const struct container *container)
{
	const char *list[16];
	size_t count = 0;
	struct error error;

	for (char *rest = text("%s", paths); rest;)
		list[count++] = strsep(&rest, " ");
	story = "";
	if (collection_open(list, count, &(struct image_options){ .container = container },
			    &(struct collector){ take, warn, NULL }, &error))
		return story;
	return text("%sERROR %.*s", story, (int)strcspn(error.text, ";"), error.text);
}

static void make_samples(void)
{
	tape("a", "xC1 *");
	tape("b", "xC1C2 *");
	save("README", LETTER, strlen(LETTER));
}

TEST(a_stray_file_is_passed_over_but_a_lone_or_missing_one_is_an_error)
{
	make_samples();
	SAME(collect("b README a", NULL), "b = simh: 2 *\nREADME: passed over\na = simh: 1 *\n");
	SAME(collect("README", NULL), "ERROR README: not a tape image in any known container");
	SAME(collect("README README", NULL), "README: passed over\nREADME: passed over\n"
					     "ERROR none of the files is a tape image");
	SAME(collect("a missing b", NULL),
	     "a = simh: 1 *\nERROR missing: No such file or directory");
	tape("unwanted", "xC1 *");
	SAME(collect("unwanted a b", NULL), "unwanted = simh: 1 *\nERROR no room");
}

TEST(a_directory_is_read_in_natural_order_and_never_left)
{
	make_samples();
	folder("d");
	folder("d/r3");
	tape("d/r10", "xC1 *");
	tape("d/r9", "xC1 *");
	tape("d/r02", "xC1 *");
	tape("d/r2", "xC1 *");
	tape("d/r3/x", "xC1 *");
	tape("d/.hidden", "xC1 *");
	save("d/s.tap", "", 0);
	save("d/s.txt", "", 0);
	ck_assert(symlink("../b", "d/t") == 0 && symlink("..", "d/u") == 0 &&
		  symlink("gone", "d/v") == 0 && mkfifo("d/w", 0666) == 0);
	SAME(collect("d/", NULL),
	     "d/r02 = simh: 1 *\nd/r2 = simh: 1 *\nd/r3/x = simh: 1 *\nd/r9 = simh: 1 *\n"
	     "d/r10 = simh: 1 *\nd/s.tap = simh:\nd/s.txt: passed over\nd/t = simh: 2 *\n"
	     "d/u: passed over\nd/v: passed over\nd/w: passed over\n");
}

TEST(many_images_come_in_order_whoever_opens_them)
{
	const char *expected = "";

	folder("d");
	for (unsigned i = 1; i <= 100; i++) {
		const unsigned length = 1 + roll(20000);

		tape(text("d/%u", i), text("#%u *", length));
		expected = text("%sd/%u = simh: %u *\n", expected, i, length);
	}
	SAME(collect("d", &simh_container), expected);
}

TEST(a_collection_with_few_images_or_none_says_so)
{
	make_samples();
	folder("d");
	SAME(collect("d", NULL), "ERROR d: a directory that holds no tape image");
	SAME(collect("d a", NULL), "d: a directory that holds no tape image\na = simh: 1 *\n");
	bundle("ten.tar", text("%sa", copies("README ", 10)));
	ck_assert(!strstr(collect("ten.tar", NULL), "few"));
	bundle("more.tar", text("%sa", copies("README ", 11)));
	HAS(collect("more.tar", NULL), "more.tar: an archive that holds few tape images");
}

TEST(each_image_in_a_tar_or_zip_is_a_reel)
{
	static const char *const kinds[] = { "s.tar", "s.tar.gz", "s.zip" };

	make_samples();
	for (size_t i = 0; i < COUNT(kinds); i++) {
		const char *set = kinds[i];

		bundle(set, "./x/b=b link=nowhere README .x=a x/._b=README x/a=a");
		SAME(collect(set, NULL), text("%s/README: passed over\n%s/link: passed over\n"
					      "%s/x/a = simh: 1 *\n%s/x/b = simh: 2 *\n",
					      set, set, set, set));
	}
	bundle("one.zip", "a");
	bundle("one.tar", "a");
	bundle("both.zip", "one.zip one.tar");
	SAME(collect("one.zip both.zip", NULL), "one.zip = simh: 1 *\n"
						"both.zip/one.tar/a = simh: 1 *\n"
						"both.zip/one.zip = simh: 1 *\n");
}

TEST(an_archive_may_be_a_dump_or_hold_dumps)
{
	make_samples();
	bundle("s.tar.gz", "a b");
	bundle("s.zip", "b a");
	SAME(collect("s.tar.gz", &raw_container), "s.tar.gz = raw: 3072\n");
	SAME(collect("s.zip", &raw_container), "s.zip/a = raw: 14\ns.zip/b = raw: 14\n");
	folder("d");
	save("d/x", "AB", 2);
	SAME(collect("s.zip d", &files_container),
	     "s.zip = files: 14 * 14 *x2\nd = files: 2 *x2\n");
}

TEST(a_panel_loads_one_reel_and_says_what_else_to_do)
{
	make_samples();
	bundle("s.zip", "a b");
	EQUAL(panel("load s.zip"), EINVAL);
	HAS(cat("status"), "several files");
	bundle("letters.tar", "README");
	EQUAL(panel("load letters.tar"), EINVAL);
	HAS(cat("status"), "a tar, not a tape image");
	tape("c", "'A:80 'B:80 'C:80 *");
	bundle("s.tar", "c");
	OK(panel("load s.tar"));
	HAS(cat("./errors"), "wrapper\ta tar, not a tape image");
}

TEST(damage_to_an_archive_costs_only_what_it_touches)
{
	make_samples();
	bundle("s.tar", "a b c=b");
	ck_assert(truncate("s.tar", 3 * 512 + 12) == 0);
	SAME(collect("s.tar", NULL),
	     "s.tar: damaged, so files may be missing\ns.tar/a = simh: 1 *\n"
	     "s.tar/b = simh: 2; (padding@10+2) wrapper@12+0\n");
	bundle("s.tar", "a b c=b");
	poke_hex("s.tar", 1024, "73706F696C74");
	SAME(collect("s.tar", NULL),
	     "s.tar: damaged, so files may be missing\ns.tar/a = simh: 1 *\ns.tar/c = simh: 2 *\n");
	bundle("s.tgz", "a");
	poke_hex("s.tgz", size_of("s.tgz") - 8, "73756D21");
	HAS(collect("s.tgz", NULL), "s.tgz/a = simh: ?1 *; wrapper");
	ck_assert(truncate("s.tgz", size_of("s.tgz") - 8) == 0);
	SAME(collect("s.tgz", NULL),
	     "s.tgz: damaged, so files may be missing\ns.tgz/a = simh: 1 *\n");
}

TEST(the_holes_of_a_sparse_member_are_put_back)
{
	save("sparse", "", 0);
	ck_assert(truncate("sparse", 3000) == 0);
	poke_hex("sparse", 1024, "44415441");
	bundle("s.tar", "sparse");
	OK(panel("load s.tar container=files"));
	SAME(cat_hex("./files/1.bin"), file_hex("sparse"));
}

TEST(names_from_an_archive_are_made_safe)
{
	make_samples();
	bundle("s.tar", text("/../../up=a x\ty\n=a ..=a %s=a", copies("\xE2\x82\xAC", 100)));
	SAME(collect("s.tar", NULL),
	     text("s.tar/../../up = simh: 1 *\ns.tar/x\xE2\x90\x89y\xE2\x90\x8A = simh: 1 *\n"
		  "s.tar/%s = simh: 1 *\n",
		  copies("\xE2\x82\xAC", 66)));
	bundle("long.tar", text("%s=a", copies("n", 4096)));
	HAS(collect("long.tar", NULL), "ERROR long.tar: a name in it is over the limit");
}

TEST(nesting_has_a_limit)
{
	const char *path = "d";

	for (int depth = 1; depth <= 16; depth++, path = text("%s/d", path))
		folder(path);
	tape(path, "xC1 *");
	SAME(collect("d", NULL), text("%s = simh: 1 *\n", path));
	ck_assert(unlink(path) == 0);
	folder(path);
	HAS(collect("d", NULL), "limit of 16");
}

TEST(what_is_left_beside_an_image_is_no_image)
{
	static const char *const names[] = { "d/a", "d/a.tail", "d/a.tail.2", "d/a.undo.2",
					     "d/b.tail" };

	folder("d");
	for (size_t i = 0; i < COUNT(names); i++)
		tape(names[i], "xC1 *");
	SAME(collect("d", NULL), "d/a = simh: 1 *\nd/a.tail: passed over\nd/a.tail.2: passed over\n"
				 "d/a.undo.2: passed over\nd/b.tail = simh: 1 *\n");
	SAME(collect("d/a d/a.tail", NULL), "d/a = simh: 1 *\nd/a.tail: passed over\n");
	SAME(collect("d/a.tail", NULL), "d/a.tail = simh: 1 *\n");
}

TEST(the_parts_of_a_split_image_get_one_hint)
{
	static const char hint[] = "it seems to continue the file before";

	tape("x.aa", "xC1C2 =04000000C1");
	tape("x.ab", "=C2C3C404000000 xC1C2 =04000000C1");
	tape("x.ac", "=C2C3C404000000 xC1C2 *");
	tape("y.ab", "=C2C3C404000000 xC1C2 *");
	tape("z1", "xC1 *");
	tape("z2", "xC1 *");
	HAS(collect("x.aa x.ab x.ac", NULL), text("x.ab: %s", hint));
	ck_assert(!strstr(collect("x.ab x.ac x.aa y.ab z1 z2", NULL), hint));
	ck_assert(rename("x.ac", "z1") == 0 && rename("x.ab", "z2") == 0);
	ck_assert(!strstr(collect("z1 z2", NULL), hint));
}

TEST(a_pipe_may_bring_an_image_or_several)
{
	make_samples();
	feed_standard_input("a");
	SAME(collect("-", NULL), "stdin = simh: 1 *\n");
	bundle("s.tgz", "a b");
	feed_standard_input("s.tgz");
	SAME(collect("/dev/stdin", NULL), "/dev/stdin/a = simh: 1 *\n/dev/stdin/b = simh: 2 *\n");
	feed_standard_input("/dev/null");
	SAME(collect("a -", NULL), "a = simh: 1 *\nERROR stdin: nothing came from it");
	ck_assert(mkfifo("silent", 0666) == 0);
	EQUAL(panel("load silent"), EINVAL);
	HAS(cat("status"), "a pipe");
}

TEST(a_reel_from_an_archive_can_be_indexed_anew_but_not_written)
{
	struct error error;

	make_samples();
	bundle("s.tar", "b");
	ck_assert(room_place_all(&room, &(const char *){ "s.tar" }, 1, NULL, &error));
	ck_assert(unlink("s.tar") == 0);
	SAME(value("./info", "compression"), "none");
	EQUAL(room_next_unit(&room, NULL)->transport.reel->image->source.modified, 86400);
	OK(panel("set container=raw"));
	SAME(cat_hex("./files/1.bin"), file_hex("b"));
	ck_assert(exists("/reels/b"));
	EQUAL(panel("set ring=yes"), EROFS);
	bundle("s.tar", "a b");
	room.defaults.container = &files_container;
	feed_standard_input("s.tar");
	ck_assert(room_place_all(&room, &(const char *){ "-" }, 1, NULL, &error));
	use("mts500", 2);
	OK(panel("set tracks=9"));
	SAME(cat_hex("./files/2.bin"), file_hex("b"));
	EQUAL(panel("set container=raw"), EINVAL);
}

TEST(an_unusable_temporary_folder_is_named_and_done_without)
{
	struct error error;

	make_samples();
	bundle("one.zip", "a");
	ck_assert(setenv("TMPDIR", ".", 1) == 0 && temporary_folder_usable(&error));
	ck_assert(setenv("TMPDIR", "", 1) == 0 && temporary_folder_usable(&error));
	ck_assert(setenv("TMPDIR", "missing", 1) == 0 && !temporary_folder_usable(&error));
	HAS(error.text, "TMPDIR=missing");
	SAME(collect("one.zip", NULL), "one.zip = simh: 1 *\n");
}

TEST(a_file_that_may_not_be_read_is_passed_over_unless_it_was_named)
{
	folder("d");
	tape("d/a", "xC1 *");
	tape("d/b", "xC1 *");
	ck_assert(chmod("d/b", 0) == 0);
	tape("d/r1", "xC1 *");
	ck_assert(symlink("gone", "d/r2") == 0);
	give_up_privileges();
	SAME(collect("d", NULL),
	     "d/a = simh: 1 *\nd/b: passed over\nd/r1 = simh: 1 *\nd/r2: passed over\n");
	SAME(collect("d/a d/b", NULL), "d/a = simh: 1 *\nERROR d/b: Permission denied");
}

TEST(each_collection_is_judged_on_its_own_files)
{
	make_samples();
	folder("d");
	bundle("ten.tar", text("%sa", copies("README ", 10)));
	bundle("none.tar", "README");
	ck_assert(!strstr(collect("README ten.tar ten.tar", NULL), "few"));
	SAME(collect("a none.tar d", NULL), "a = simh: 1 *\nnone.tar/README: passed over\n"
					    "none.tar: an archive that holds no tape image\n"
					    "d: a directory that holds no tape image\n");
}

TEST(only_a_name_that_the_user_did_not_type_is_cut_to_200_bytes)
{
	const char *path = text("d/%s", copies("n", 201));

	folder("d");
	tape(path, "xC1 *");
	SAME(collect("d", NULL), text("%.202s = simh: 1 *\n", path));
	SAME(collect(path, NULL), text("%s = simh: 1 *\n", path));
}

TEST(an_empty_file_is_a_blank_tape_if_it_was_named_and_not_if_it_was_cut_off)
{
	make_samples();
	save("blank", "", 0);
	SAME(collect("blank", NULL), "blank = simh:\n");
	bundle("s.tar", "a b.tap=b");
	ck_assert(truncate("s.tar", 3L * 512) == 0);
	HAS(collect("s.tar", NULL), "s.tar/b.tap: passed over");
}

TEST(a_verdict_names_what_the_user_named)
{
	folder("d");
	SAME(collect("d", &files_container), "ERROR d: there are no files in it");
	folder("d/inner");
	SAME(collect("d", NULL), "ERROR d: a directory that holds no tape image");
}

TEST(a_dash_is_the_standard_input_even_beside_a_directory_of_that_name)
{
	make_samples();
	folder("-");
	feed_standard_input("a");
	SAME(collect("-", NULL), "stdin = simh: 1 *\n");
}

TEST(a_long_name_is_not_cut_within_a_character)
{
	make_samples();
	bundle("s.tar", text("n%s=a", copies("\xC3\xA9", 101)));
	SAME(collect("s.tar", NULL), text("s.tar/n%s = simh: 1 *\n", copies("\xC3\xA9", 99)));
}

TEST(no_paths_make_no_reels)
{
	struct error error;

	story = "";
	ck_assert(collection_open(NULL, 0, &(struct image_options){ 0 },
				  &(struct collector){ take, warn, NULL }, &error));
	SAME(story, "");
}
