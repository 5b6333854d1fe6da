/* Unpacking to the temporary folder: its limits, its progress, and what can befall it. */
#include "formats/image/unpacking.h"

#include <limits.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/disk.h"
#include "tests/formats/image/samples.h"

#define GIB ((uint64_t)1 << 30)

TEST(above_a_gibibyte_an_image_may_swell_five_hundredfold_and_never_past_sixty_four)
{
	static const uint64_t largest[][2] = { { GIB, 1 }, { 64 * GIB, 64 * GIB } };
	struct error error;

	for (size_t i = 0; i < COUNT(largest); i++) {
		ck_assert(unpacked_size_allowed(largest[i][0], largest[i][1], &error));
		ck_assert(!unpacked_size_allowed(largest[i][0] + 1, largest[i][1], &error));
		EQUAL(error.code, EFBIG);
	}
	ck_assert(unpacked_size_allowed(2000000000, 4000000, &error));
	ck_assert(!unpacked_size_allowed(2000000000, 3999999, &error));
	HAS(error.text, "500 times");
}

TEST(data_that_is_all_or_nearly_all_zeros_comes_back_whole)
{
	static const char *const dumps[] = { "00", "00000000", "00000001", "00010101", "01010101" };

	for (size_t i = 0; i < COUNT(dumps); i++) {
		save_hex("x", dumps[i]);
		compress_file("x", "gzip");
		OK(panel("load x container=raw tracks=9"));
		SAME(cat_hex("./files/1.bin"), dumps[i]);
	}
}

static unsigned reports[16];
static size_t report_count;

static void note_progress(const char *path, unsigned percent)
{
	HAS(path, "noise");
	ck_assert(report_count < COUNT(reports));
	reports[report_count++] = percent;
}

TEST(progress_rises_from_nothing_to_a_hundred)
{
	static uint8_t noise[600000];

	for (size_t i = 0; i < sizeof(noise); i++)
		noise[i] = (uint8_t)roll(256);
	save("noise", noise, sizeof(noise));
	compress_file("noise", "zstd");
	image_close(opened("noise", (struct image_options){ .container = &raw_container,
							    .progress = note_progress }));
	ck_assert(report_count > 2 && reports[0] == 0 && reports[report_count - 1] == 100);
	for (size_t i = 1; i < report_count; i++)
		ck_assert_uint_gt(reports[i], reports[i - 1]);
}

static const struct {
	const char *path;
	const struct container *container;
	const char *outline;
} packed[] = {
	{ "gzip", NULL, "simh: 2 *" },
	{ "zstd", NULL, "simh: 2 *" },
	{ "xz", NULL, "simh: 2 *" },
	{ "one.zip", NULL, "simh: 2 *" },
	{ "gzip", &raw_container, "raw: 14" },
	{ "two.tar", &files_container, "files: 14 * 14 *x2" },
	{ "two.zip", &files_container, "files: 14 * 14 *x2" },
	{ "dumps", &files_container, "files: 14 *x2" },
};

static void make_packed(void)
{
	static const char *const filters[] = { "gzip", "zstd", "xz" };

	ck_assert(setenv("TMPDIR", ".", 1) == 0);
	tape("a", "xC1C2 *");
	for (size_t i = 0; i < COUNT(filters); i++) {
		tape(filters[i], "xC1C2 *");
		compress_file(filters[i], filters[i]);
	}
	bundle("one.zip", "a");
	bundle("two.zip", "a b=a");
	bundle("two.tar", "a b=a");
}

static void make_dumps(void)
{
	folder("dumps");
	ck_assert(link("gzip", "dumps/a.gz") == 0);
}

/* The errno, or 0 if the image opens, and then it must be whole. */
static int try_packed(size_t which, const struct pause *pause)
{
	const struct image_options options = { .container = packed[which].container,
					       .pause = pause };
	struct error error = { 0 };
	struct image *image = image_open(packed[which].path, &options, &error);

	if (!image) {
		ck_assert_msg(error.code, "%s fails for no reason", packed[which].path);
		return error.code;
	}
	SAME(outline(image), packed[which].outline);
	image_close(image);
	return 0;
}

TEST(a_full_temporary_folder_is_an_error_and_no_damage)
{
	make_packed();
	disk_watch();
	make_dumps();
	for (size_t i = 0; i < COUNT(packed); i++) {
		size_t failures = 0;

		for (size_t step = 0, end = 0; disk_steps() >= end; step++) {
			end = disk_steps() + step + 1;
			disk_fail(end - 1, 1, ENOSPC);

			const int code = try_packed(i, NULL);

			ck_assert_msg(!code || code == ENOSPC, "%s: %d", packed[i].path, code);
			failures += code != 0;
		}
		ck_assert_uint_gt(failures, 0);
	}
}

static bool count_down(void *pauses_left, struct error *error)
{
	return (*(int *)pauses_left)-- > 0 || FAIL(error, EINTR, "interrupted");
}

TEST(an_interruption_ends_any_unpacking)
{
	int left = 0;

	make_packed();
	make_dumps();
	for (size_t i = 0; i < COUNT(packed); i++) {
		for (int allowed = 0, code = EINTR; code; allowed++) {
			left = allowed;
			code = try_packed(i, &(struct pause){ count_down, &left });
			ck_assert_msg(!code == (left >= 0), "%s, pause %d", packed[i].path,
				      allowed);
		}
	}
}

TEST(a_lack_of_descriptors_is_an_error_and_no_damage)
{
	struct rlimit usual;
	const int first_free = dup(STDERR_FILENO);

	close(first_free);
	make_packed();
	make_dumps();
	getrlimit(RLIMIT_NOFILE, &usual);
	for (size_t i = 0; i < COUNT(packed); i++) {
		for (int most = first_free, code = EMFILE; code; most++) {
			setrlimit(RLIMIT_NOFILE, &(struct rlimit){ (rlim_t)most, usual.rlim_max });
			code = try_packed(i, NULL);
			setrlimit(RLIMIT_NOFILE, &usual);
			ck_assert_msg(!code || code == EMFILE, "%s: %d", packed[i].path, code);
		}
	}
}

TEST(a_temporary_file_is_nameless_and_in_tmpdir_even_with_the_standard_input_closed)
{
	struct unpacking job = { 0 };
	struct error error;
	struct stat status;
	char place[PATH_MAX] = "";

	folder("chosen");
	close(STDIN_FILENO);
	ck_assert(setenv("TMPDIR", "chosen", 1) == 0 && temporary_folder_usable(&error));
	ck_assert(unpacking_start_copy(&job, "x", NULL, &error));
	ck_assert(fstat(job.unpacked.fd, &status) == 0 && status.st_nlink == 0);
	ck_assert(readlink(text("/proc/self/fd/%d", job.unpacked.fd), place, sizeof(place) - 1) >
		  0);
	HAS(place, "/chosen/");
	source_close(&job.unpacked);
}
