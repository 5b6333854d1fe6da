/* Listing a directory, a zip or a tar. */
#include "formats/image/members.h"

#include <unistd.h>

#include "tests/formats/image/samples.h"

/* Each path, with the reason if it is unusable. It frees the list. */
static const char *roster(struct members *members, bool ok, const struct error *error)
{
	const char *lines = "";

	for (size_t i = 0; i < members->count; i++) {
		const struct member *member = &members->items[i];

		lines = text("%s%s%s%s\n", lines, member->path, member->fault ? ": " : "",
			     member->fault ? member->fault : "");
	}
	members_free(members);
	return ok ? lines : text("ERROR %s", error->text);
}

static const char *in_directory(const char *path)
{
	struct members members = { 0 };
	struct error error;

	return roster(&members, members_of_directory(&members, path, &error), &error);
}

static const char *in_archive(const char *path)
{
	struct members members = { 0 };
	struct source source;
	struct error error;

	ck_assert(source_open(&source, path, &error));

	const bool ok = members_of_archive(&members, &source, "s", NULL, &error);

	source_close(&source);
	return roster(&members, ok, &error);
}

static enum bundle_kind kind_of(const char *path)
{
	struct source source;
	struct error error;

	ck_assert(source_open(&source, path, &error));

	const enum bundle_kind kind = bundle_kind(&source);

	source_close(&source);
	return kind;
}

TEST(numbers_in_names_are_ordered_by_value)
{
	static const char *const pairs[][2] = {
		{ "r9", "r10" },  { "r1", "r02" },  { "r02", "r3" },   { "r02", "r2" },
		{ "r", "r1" },	  { "r1", "r01a" }, { "r10", "ra" },   { "r-a", "r1" },
		{ "r19", "r21" }, { "r0", "r1" },   { "1r9", "1r10" }, { "r2a", "r02b" },
		{ "r.x", "r01" },
	};

	save("a", "A", 1);
	for (size_t i = 0; i < 2 * COUNT(pairs); i++) {
		const char *const *pair = pairs[i / 2];

		bundle("s.tar", text("%s=a %s=a", pair[i % 2], pair[!(i % 2)]));
		SAME(in_archive("s.tar"), text("s/%s\ns/%s\n", pair[0], pair[1]));
	}
}

TEST(what_cannot_be_used_in_a_directory_is_listed_with_the_reason)
{
	folder("d");
	folder("d/inner");
	ck_assert(symlink("inner", "d/link") == 0 && symlink("gone", "d/loose") == 0 &&
		  mkfifo("d/pipe", 0666) == 0);
	SAME(in_directory("d"), "d/inner\nd/link: a link to a directory; name it to have it read\n"
				"d/loose: it cannot be reached\nd/pipe: not a regular file\n");
	SAME(in_directory("missing"), "ERROR No such file or directory");
}

TEST(a_name_in_an_archive_loses_its_root_and_may_have_4095_bytes)
{
	const char *longest = copies("n", 4095);

	save("a", "A", 1);
	bundle("s.tar", text("//./a=a ./b=a .c/d=a link=nowhere %s=a", longest));
	SAME(in_archive("s.tar"),
	     text("s/.c/d\ns/a\ns/b\ns/link: not a regular file\ns/%s\n", longest));
	bundle("s.tar", text("%sn=a", longest));
	SAME(in_archive("s.tar"), "ERROR a name in it is over the limit of 4095 bytes");
}

TEST(a_tar_is_known_by_its_first_header_and_a_zip_by_two_files)
{
	save("a", "A", 1);
	bundle("s.tar", "a");
	ck_assert(truncate("s.tar", 512) == 0);
	EQUAL(kind_of("s.tar"), TAR);
	ck_assert(truncate("s.tar", 511) == 0);
	EQUAL(kind_of("s.tar"), NO_BUNDLE);
	tape("figures", text("'%s *", copies("01234567", 100)));
	EQUAL(kind_of("figures"), NO_BUNDLE);
	bundle("s.zip", "a link=nowhere __MACOSX/b=a");
	EQUAL(kind_of("s.zip"), NO_BUNDLE);
	bundle("s.zip", "a __MACOSX=a");
	EQUAL(kind_of("s.zip"), ZIP_OF_SEVERAL);
}

/* A tar of files that are nothing but a hole, as GNU tar's old sparse format records them. */
static void save_holes(const char *path, unsigned count, unsigned long size)
{
	struct buffer tar = { 0 };
	char header[512] = "hole";
	unsigned sum = 0;

	memset(header + 148, ' ', 8);
	header[156] = 'S';
	snprintf(header + 100, 8, "%07o", 0644);
	snprintf(header + 257, 8, "ustar  ");
	snprintf(header + 386, 12, "%011lo", size);
	snprintf(header + 398, 12, "%011o", 0);
	snprintf(header + 483, 12, "%011lo", size);
	for (size_t i = 0; i < sizeof(header); i++)
		sum += (uint8_t)header[i];
	snprintf(header + 148, 7, "%06o", sum & 0777777);
	while (count-- > 0)
		buffer_append(&tar, header, sizeof(header));
	buffer_fill(&tar, 0, 2 * sizeof(header));
	save(path, tar.data, tar.size);
	buffer_free(&tar);
}

TEST(the_files_of_a_small_archive_may_come_to_a_gibibyte_in_all)
{
	save_holes("s.tar", 2, 1UL << 29);
	SAME(in_archive("s.tar"), "s/hole\ns/hole\n");
	save_holes("s.tar", 2, (1UL << 29) + 1);
	HAS(in_archive("s.tar"), "ERROR unpacks past the limit of 1 GiB");
	save_holes("s.tar", 1, (1UL << 30) + 1);
	HAS(in_archive("s.tar"), "ERROR unpacks past the limit of 1 GiB");
}
