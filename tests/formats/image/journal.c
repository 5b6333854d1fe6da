/* Which journals apply, and what is said of those that do not. */
#include "formats/image/journal.h"

#include <endian.h>
#include <fcntl.h>
#include <sys/param.h>
#include <unistd.h>
#include <zlib.h>

#include "tests/disk.h"
#include "tests/formats/image/samples.h"

/* What reelfs 1.0.0 left when it was killed in adding three lines "y" to an acknowledged "ACK". */
#define OLD_FILE "040000004F4C44200400000000000000"
#define GROWN	 "0C00000041434B2079202020792020200C000000"
#define ENDING	 "0400000041434B20040000000000000000000000"
#define MAGIC	 "7265656C667320756E646F20310A0000"
#define JOURNAL_OF_SECOND_FILE                                                                     \
	MAGIC "8420A8000000000010000000000000001400000000000000F88FC5372DBA51A4" ENDING
#define JOURNAL_OF_FIRST_FILE                                                                      \
	MAGIC "C122A8000000000000000000000000001400000000000000000000002DBA51A4" ENDING

static void load_pair(const char *image, const char *journal)
{
	save_hex("a.tap", image);
	save_hex("a.tap.undo", journal);
	OK(panel("load a.tap lrecl=4"));
}

static bool is_there(const char *path)
{
	return access(path, F_OK) == 0;
}

TEST(a_journal_of_the_first_release_applies_under_any_inode_number)
{
	load_pair(OLD_FILE GROWN, JOURNAL_OF_SECOND_FILE);
	SAME(cat("./files/2.txt"), "ACK\n");
	HAS(cat("./errors"), "\tjournal\tan append was cut short");
	SAME(file_hex("a.tap"), OLD_FILE GROWN);
	OK(panel("set ring=yes"));
	SAME(file_hex("a.tap"), OLD_FILE ENDING);
	SAME(file_hex("a.tap.tail"), GROWN);
	ck_assert(!is_there("a.tap.undo"));
}

TEST(a_journal_of_the_whole_image_is_known_by_the_first_block)
{
	static const char *const own[] = { GROWN, "", "0C00", "0C0000004143" };

	for (size_t i = 0; i < COUNT(own); i++) {
		load_pair(own[i], JOURNAL_OF_FIRST_FILE);
		SAME(cat("./files/1.txt"), "ACK\n");
	}
	load_pair(OLD_FILE, JOURNAL_OF_FIRST_FILE);
	SAME(cat("./files/1.txt"), "OLD\n");
	HAS(cat("./errors"), "another image's");
}

TEST(a_journal_that_displaces_nothing_leaves_no_tail)
{
	load_pair(OLD_FILE ENDING, JOURNAL_OF_SECOND_FILE);
	OK(panel("set ring=yes"));
	load_pair(OLD_FILE, JOURNAL_OF_SECOND_FILE);
	OK(panel("set ring=yes"));
	SAME(file_hex("a.tap"), OLD_FILE ENDING);
	ck_assert(!is_there("a.tap.tail") && !is_there("a.tap.undo"));
}

TEST(a_journal_that_is_not_used_is_reported)
{
	const char *const whole = JOURNAL_OF_SECOND_FILE;
	const char *const other = "040000004E4557200400000000000000";
	const char *const cases[][4] = {
		{ OLD_FILE, "", "unfinished", NULL },
		{ OLD_FILE, text("%.*s", (int)strlen(whole) - 2, whole), "unfinished", NULL },
		{ OLD_FILE, text("%.*s01", (int)strlen(whole) - 2, whole), "damaged",
		  "a.tap.undo.2" },
		{ "00000000",
		  MAGIC "0000000000000000000000000000000000000000000000000000000000000000",
		  "damaged", "a.tap.undo.3" },
		{ other, whole, "another image's", "a.tap.undo.4" },
		{ "040000004F4C442004000000", whole, "another image's", "a.tap.undo.5" },
		{ OLD_FILE, "6E6F746573", "another image's", "a.tap.undo.6" },
		{ OLD_FILE, "6E", "another image's", "a.tap.undo.7" },
		{ OLD_FILE, copies("6E", 60), "another image's", "a.tap.undo.8" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load_pair(cases[i][0], cases[i][1]);
		HAS(cat("./errors"), cases[i][2]);
		OK(panel("set ring=yes"));
		SAME(file_hex("a.tap"), cases[i][0]);
		ck_assert(!is_there("a.tap.undo"));
		if (cases[i][3])
			SAME(file_hex(cases[i][3]), cases[i][1]);
	}
	ck_assert(mkdir("a.tap.undo", 0777) == 0);
	OK(panel("load a.tap ring=yes"));
	ck_assert(symlink("nowhere", "a.tap.undo") == 0);
	OK(panel("load a.tap ring=yes"));
	ck_assert(rmdir("a.tap.undo.9") == 0 && unlink("a.tap.undo.10") == 0);
}

TEST(a_ring_is_refused_if_things_have_changed_since_the_load)
{
	save_hex("a.tap", OLD_FILE ENDING);
	OK(panel("load a.tap"));
	save_hex("a.tap", OLD_FILE "0C00");
	save_hex("a.tap.undo", JOURNAL_OF_SECOND_FILE);
	EQUAL(panel("set ring=yes"), EIO);
	SAME(file_hex("a.tap.undo"), JOURNAL_OF_SECOND_FILE);
	/* Another mount has acknowledged its append, and so removed the journal. */
	load_pair(OLD_FILE GROWN, JOURNAL_OF_SECOND_FILE);
	ck_assert(unlink("a.tap.undo") == 0);
	EQUAL(panel("set ring=yes"), EIO);
	OK(panel("load a.tap"));
	save_hex("a.tap.undo", JOURNAL_OF_SECOND_FILE);
	EQUAL(panel("set ring=yes"), EIO);
	SAME(file_hex("a.tap"), OLD_FILE GROWN);
	SAME(value("./panel", "ring"), "no");
}

TEST(the_journal_of_a_blank_reel_does_not_hide_a_later_image)
{
	struct statx born;
	int code = 0;

	OK(panel("new a.tap"));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "A\n", 2));

	const char *journal = file_hex("a.tap.undo");

	close_node(handle);
	save_hex("a.tap.undo", journal);
	OK(panel("load a.tap"));
	SAME(list("./records"), "");
	/* As if the image had been made since, and been given the same inode number. */
	OK(utimensat(AT_FDCWD, "a.tap.undo", (struct timespec[2]){ 0 }, 0));
	OK(statx(AT_FDCWD, "a.tap", 0, STATX_BTIME, &born));
	OK(panel("load a.tap"));
	SAME(list("./records"), born.stx_mask & STATX_BTIME ? "0001" : "");
}

TEST(with_no_place_for_a_journal_a_file_can_be_added_but_not_continued)
{
	int code = 0;

	tape(text("%0253d", 0), "'NO_MARK");
	OK(panel(text("load %0253d ring=yes", 0)));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "A\n", 2));
	OK(flush_node(handle));
	EQUAL(write_node(handle, 2, "B\n", 2), ENAMETOOLONG);
	close_node(handle);
	OK(put("./files/next.txt", "C\n"));
	SAME(text("%s%s", cat("./files/2.txt"), cat("./files/3.txt")), "A\nC\n");
}

enum { LONG = 40000, SUMMED = 4096 };

/* Bytes to make images and endings of. None is zero. */
static uint8_t noise[LONG];

static void make_noise(void)
{
	for (size_t i = 0; i < LONG; i++)
		noise[i] = (uint8_t)(1 + roll(255));
}

/* The journal of an image that was the first `offset + size` bytes of the noise. */
static void save_journal(size_t offset, size_t size, uint64_t inode)
{
	const size_t before = MIN(offset, SUMMED);
	const uint64_t numbers[] = { htole64(inode), htole64(offset), htole64(size) };
	const uint32_t sums[] = { htole32(crc32_z(0, noise + offset - before, before)),
				  size ? htole32(crc32_z(0, noise + offset, size)) : UINT32_MAX };
	struct buffer journal = { 0 };

	buffer_append(&journal, "reelfs undo 1\n\0", 16);
	buffer_append(&journal, numbers, sizeof(numbers));
	buffer_append(&journal, sums, sizeof(sums));
	buffer_append(&journal, noise + offset, size);
	save("a.undo", journal.data, journal.size);
	buffer_free(&journal);
}

static bool journal_fits(void)
{
	struct source source;
	struct error error;

	ck_assert(source_open(&source, "a", &error) && journal_overlay(&source));

	const bool fits = source.patched;

	source_close(&source);
	return fits;
}

TEST(a_journal_is_matched_by_the_bytes_that_both_have)
{
	static const struct {
		size_t offset, ending, image;
		off_t changed;
		bool fits;
	} cases[] = {
		/* The 4 KiB before the offset. */
		{ 5000, 10, 5010, 5000 - SUMMED - 1, true },
		{ 5000, 10, 5010, 5000 - SUMMED, false },
		{ 5000, 10, 5010, 4999, false },
		{ 5000, 10, 5010, 5000, true },
		{ 1, 30, 31, 8, true },
		/* With none, the first block: not its length, its pad, its trailer or two marks. */
		{ 0, 9000, 9500, 3, true },
		{ 0, 9000, 9500, 4, false },
		{ 0, 9000, 9500, 9000 - 14, false },
		{ 0, 9000, 9500, 9000 - 13, true },
		{ 0, 18, 30, 0, true },
		{ 0, 17, 30, 0, false },
		{ 0, 17, 4, 0, true },
		{ 0, 17, 5, 0, false },
	};

	make_noise();
	for (size_t i = 0; i < COUNT(cases); i++) {
		save("a", noise, cases[i].image);
		poke_hex("a", cases[i].changed, "00");
		save_journal(cases[i].offset, cases[i].ending, 0);
		ck_assert_msg(journal_fits() == cases[i].fits, "case %zu", i);
	}
}

TEST(an_inode_number_counts_unless_the_image_is_younger_than_the_journal)
{
	static const long later_ns[] = { -1000000000, -1, 0, 1, 1000000000 };
	struct statx image;

	save_hex("a", "0102030405");
	OK(statx(AT_FDCWD, "a", 0, STATX_BTIME | STATX_INO, &image));
	save_journal(0, 0, image.stx_ino);
	for (size_t i = 0; i < COUNT(later_ns); i++) {
		const long long ns = image.stx_btime.tv_sec * 1000000000LL +
				     image.stx_btime.tv_nsec + later_ns[i];
		const struct timespec time = { ns / 1000000000, ns % 1000000000 };

		OK(utimensat(AT_FDCWD, "a.undo", (struct timespec[]){ time, time }, 0));
		EQUAL(journal_fits(), later_ns[i] >= 0 || !(image.stx_mask & STATX_BTIME));
	}
}

TEST(each_tail_is_kept_whole_under_a_name_of_its_own_and_the_mode_of_the_image)
{
	static const char *const names[] = { "a.tail", "a.tail.2", "a.tail.3" };
	struct source source;
	struct error error;
	struct stat status;

	make_noise();
	save("a", noise, LONG);
	save("expected", noise + 7, LONG - 7);
	umask(0);
	ck_assert(chmod("a", 0751) == 0 && source_open(&source, "a", &error));
	for (size_t i = 0; i < COUNT(names); i++) {
		ck_assert(journal_keep_tail(&source, 7, &error) && stat(names[i], &status) == 0);
		EQUAL(status.st_mode & 0777, 0640);
	}
	ck_assert(strcmp(file_hex("a.tail"), file_hex("expected")) == 0);
	source_close(&source);
}

TEST(a_journal_is_not_applied_until_what_it_displaces_is_kept)
{
	load_pair(OLD_FILE GROWN, JOURNAL_OF_SECOND_FILE);
	/* The tail is created, written and synced, and then its name is. */
	for (size_t step = 0; step < 4; step++) {
		disk_watch();
		disk_fail(step, 1, ENOSPC);
		EQUAL(panel("set ring=yes"), ENOSPC);
		SAME(file_hex("a.tap"), OLD_FILE GROWN);
		ck_assert(is_there("a.tap.undo") && !is_there("a.tap.tail"));
	}
}

TEST(a_journal_that_cannot_be_read_keeps_the_ring_out)
{
	load_pair(OLD_FILE ENDING, JOURNAL_OF_SECOND_FILE);
	ck_assert(chmod("a.tap.undo", 0) == 0);
	give_up_privileges();
	OK(panel("load a.tap"));
	HAS(cat("./errors"), "its .undo file cannot be read");
	EQUAL(panel("set ring=yes"), EIO);
	ck_assert(is_there("a.tap.undo"));
}

TEST(no_journal_is_made_for_an_image_that_cannot_be_read)
{
	struct error error;

	tape("a.tap", "'AB * *");

	struct image *image = opened("a.tap", (struct image_options){ 0 });

	image->savepoint.offset = 14;
	ck_assert(truncate("a.tap", 0) == 0);
	ck_assert(!journal_write(image, &error) && !is_there("a.tap.undo"));
	image_close(image);
}

/* A service may be started so, and then the next file to be opened is number 0. */
TEST(journals_and_tails_work_with_the_standard_input_closed)
{
	struct error error;

	save_hex("a.tap", OLD_FILE);

	struct image *image = opened("a.tap", (struct image_options){ 0 });

	close(STDIN_FILENO);
	save_hex("a.tap.undo", JOURNAL_OF_SECOND_FILE);
	HAS(journal_overlay(&image->source), "an append was cut short");
	ck_assert(unlink("a.tap.undo") == 0 && journal_write(image, &error));
	errno = EEXIST;
	ck_assert(journal_keep_tail(&image->source, 16, &error));
	SAME(file_hex("a.tap.tail"), ENDING);
	ck_assert(!is_there("a.tap.tail.2"));
	image_close(image);
}
