#include <archive.h>
#include <archive_entry.h>

#include "tests/formats/archives/unix/tars.h"

static const char *long_text(void)
{
	return text("%02000d", 7);
}

/* Headers at 0, 1024 and 3584. */
static void three_files(void)
{
	tar_file("a", "first\r\n");
	tar_file("b", long_text());
	tar_file("c", "third");
	tar_end();
}

static const char *shelve_in(size_t block_size)
{
	end_blocks(block_size);
	return shelve(9);
}

static void check_three_files(void)
{
	SAME(ready("a"), "first\r\n");
	SAME(ready("b"), long_text());
	SAME(ready("c"), "third");
}

TEST(an_old_archive_has_files_directories_and_links_but_no_devices)
{
	tar_header("./bin/", 0755, 0, 0, "");
	tar_header("./bin/cdc", 04711, 3, 0, "");
	buffer_puts(&draft, "abc");
	draft_pad(512);
	tar_header("bin/rmdel", 0755, 3, '1', "./bin/cdc");
	tar_header("dev/tty", 0666, 0, '3', "");
	tar_header("sh", 0777, 0, '2', "bin/cdc");
	tar_header("orphan", 0644, 0, '1', "nowhere");
	tar_file("/etc/motd", "");
	SAME(shelve_in(512), "tar");
	SAME(names(), "bin/ bin/cdc bin/rmdel sh->bin/cdc orphan! etc/ etc/motd");
	ck_assert(member_at("bin/cdc") == member_at("bin/rmdel") &&
		  member_at("bin/cdc")->executable);
	ck_assert(!member_at("etc/motd")->executable);
	EQUAL(member_at("bin/cdc")->links, 2);
	EQUAL(member_at("")->links, 4);
	SAME(ready("bin/rmdel"), "abc");
	SAME(date_text("bin"), "1985-03-01 12:00:00");
	SAME(date_text("etc"), "none");
	SAME(notes(), "8: the archive lacks its end, and may be cut off\n");
}
END_TEST

TEST(it_is_found_behind_a_boot_block_and_with_its_bytes_swapped)
{
	for (unsigned swapped = 0; swapped < 2; swapped++) {
		draft_hex("0701");
		draft_pad(1024);
		three_files();
		if (swapped)
			draft_swap();
		SAME(shelve_in(1024), "tar");
		check_three_files();
		SAME(text("%.6s", leftover()), swapped ? "010700" : "070100");
		EQUAL(strlen(leftover()), 2048);
	}
}
END_TEST

TEST(archives_may_follow_one_another_but_stale_padding_is_none)
{
	three_files();
	tar_file("d", "fourth");
	tar_end();
	draft_hex("ee");
	shelve_in(512);
	SAME(names(), "a b c d");
	SAME(leftover(), "ee");
	tar_file("a", text("%02500d", 1));
	tar_file("b", "x");
	tar_end();
	buffer_reserve(&draft, 3072);
	buffer_append(&draft, draft.data + 1024, 3072);
	shelve_in(4096);
	SAME(names(), "a b");
	SAME(leftover(), "");
}
END_TEST

TEST(a_damaged_header_costs_its_own_member)
{
	static const struct {
		size_t at, size;
		uint8_t fill;
		const char *left;
	} cases[] = {
		{ 0, 1, 'z', "b c" },	    { 1024, 1, 'z', "a c" }, { 3584, 1, 'z', "a b" },
		{ 3584, 512, 0xFF, "a b" }, { 1024, 512, 0, "a c" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		three_files();
		memset(draft.data + cases[i].at, cases[i].fill, cases[i].size);
		/* Old programs do not clear what follows the data. */
		draft.data[3583] = cases[i].size == 1;
		SAME(shelve_in(1024), "tar");
		SAME(names(), cases[i].left);
		ck_assert(*leftover());
		ck_assert(cases[i].at == 0 || strstr(notes(), "a header is damaged or missing"));
	}
}
END_TEST

TEST(a_missing_or_short_block_does_not_shift_bytes_into_a_member)
{
	for (size_t kept = 0; kept <= 100; kept += 100) {
		struct buffer whole = { 0 };

		three_files();
		buffer_append(&whole, draft.data, draft.size);
		draft.size = 2048;
		end_blocks(1024);
		buffer_append(&draft, whole.data + 2048, kept);
		if (kept)
			end_bad_block();
		buffer_append(&draft, whole.data + 3072, whole.size - 3072);
		buffer_free(&whole);
		shelve_in(1024);
		SAME(names(), "a b! c");
		SAME(ready("b"), text("%.512s<EIO>", long_text()));
		EQUAL(member_at("b")->size, 2000);
		SAME(ready("c"), "third");
	}
}
END_TEST

TEST(a_member_that_is_an_archive_stays_one_member)
{
	tar_header("inner.tar", 0644, 5632, 0, "");
	three_files();
	tar_end();
	shelve_in(1024);
	SAME(names(), "inner.tar");
}
END_TEST

TEST(a_cut_tape_gives_the_bytes_before_the_cut)
{
	three_files();
	draft.size = 1536 + 10;
	shelve_in(512);
	SAME(names(), "a b!");
	SAME(ready("b"), "0000000000<EIO>");
	EQUAL(bytes_of("b", GUISE_READY)->size, 2000);
	tar_header("huge", 0644, 1 << 30, 0, "");
	shelve_in(512);
	SAME(names(), "huge!");
}
END_TEST

static la_ssize_t to_draft(struct archive *archive, void *context, const void *bytes, size_t size)
{
	(void)archive;
	(void)context;
	buffer_append(&draft, bytes, size);
	return (la_ssize_t)size;
}

/* A member of `size` bytes, of which the last `stored` are letters and the rest a hole. */
static void write_with_libarchive(const char *filter, int64_t size, size_t stored)
{
	struct archive *archive = archive_write_new();
	struct archive_entry *entry = archive_entry_new();
	char *content = text("%*s", (int)size, "");

	for (size_t i = 0; i < stored; i++)
		content[(size_t)size - 1 - i] = (char)('a' + i % 23);
	archive_write_set_format_pax(archive);
	ck_assert(!filter || archive_write_add_filter_by_name(archive, filter) == ARCHIVE_OK);
	archive_write_set_bytes_in_last_block(archive, 1);
	archive_write_open(archive, NULL, NULL, to_draft, NULL);
	archive_entry_set_pathname(entry, text("%0120d/x", 0));
	archive_entry_set_mode(entry, AE_IFREG | 0644);
	archive_entry_set_size(entry, size);
	if ((int64_t)stored < size)
		archive_entry_sparse_add_entry(entry, size - (int64_t)stored, (int64_t)stored);
	archive_write_header(archive, entry);
	archive_write_data(archive, content, (size_t)size);
	archive_entry_free(entry);
	archive_write_free(archive);
}

TEST(pax_names_and_holes_are_understood)
{
	write_with_libarchive(NULL, 9000, 3);
	shelve_in(10240);

	const struct buffer *bytes = bytes_of(text("%0120d/x", 0), GUISE_READY);

	EQUAL(bytes->size, 9000);
	ck_assert(memcmp(bytes->data + 8996, "\0cba", 4) == 0);
	SAME(notes(), "");
}
END_TEST

TEST(every_compression_is_undone)
{
	static const char *const filters[] = { "gzip", "compress", "bzip2", "zstd" };

	for (size_t i = 0; i < COUNT(filters); i++) {
		write_with_libarchive(filters[i], 70000, 70000);
		SAME(shelve_in(512), "tar");
		SAME(ready(text("%0120d/x", 0)) + 69997, "cba");
		SAME(notes(), "");
		SAME(leftover(), "");
	}
}
END_TEST

TEST(damaged_compressed_data_is_never_served_as_good)
{
	const char *path = text("%0120d/x", 0);

	write_with_libarchive("gzip", 70000, 70000);
	draft.data[draft.size - 8] ^= 1;
	shelve_in(512);
	SAME(ready(path), "<EIO>");
	HAS(notes(), "the compressed data is damaged");
	write_with_libarchive("gzip", 70000, 70000);
	draft.size -= 60;
	shelve_in(512);
	ck_assert(strlen(ready(path)) > 1000 && member_at(path)->damaged);
	HAS(notes(), "the compressed data breaks off");
	write_with_libarchive("gzip", 10, 10);
	write_with_libarchive("gzip", 10, 10);
	draft_hex("ee");
	shelve_in(512);
	SAME(ready(text("%s~2", path)), "jihgfedcba");
	SAME(leftover(), "ee");
}
END_TEST

TEST(the_pieces_of_a_sparse_file_go_to_their_places)
{
	struct archive *archive = archive_write_new();
	struct archive_entry *entry = archive_entry_new();

	archive_write_set_format_pax(archive);
	archive_write_open(archive, NULL, NULL, to_draft, NULL);
	archive_entry_set_pathname(entry, "a");
	archive_entry_set_mode(entry, AE_IFREG | 0644);
	archive_entry_set_size(entry, 9);
	archive_entry_sparse_add_entry(entry, 0, 2);
	archive_entry_sparse_add_entry(entry, 4, 2);
	archive_entry_sparse_add_entry(entry, 7, 1);
	archive_write_header(archive, entry);
	archive_write_data(archive, "AB..CD.E.", 9);
	archive_entry_free(entry);
	archive_write_free(archive);
	shelve_in(10240);
	SAME(original("a"), "414200004344004500");
}
END_TEST

/* Gives the draft's first header its checksum anew, adding bytes with their signs or without. */
static void seal(bool with_signs)
{
	int sum = 0;

	memset(draft.data + 148, ' ', 8);
	for (size_t i = 0; i < 512; i++)
		sum += with_signs ? (int8_t)draft.data[i] : draft.data[i];
	memcpy(draft.data + 148, text("%6o", sum), 6);
}

TEST(the_checksum_may_add_bytes_with_their_signs)
{
	for (int with_signs = 0; with_signs < 2; with_signs++) {
		tar_file("déjà", "A");
		seal(with_signs);
		shelve(9);
		SAME(ready("déjà"), "A");
	}
}
END_TEST

TEST(a_size_is_octal_between_blanks_or_else_binary)
{
	static const struct {
		char size[13];
		const char *format;
	} cases[] = {
		{ "000000000001", "tar" },
		{ "1           ", "tar" },
		{ "\x80\0\0\0\0\0\0\0\0\0\0\1", "tar" },
		{ "?          1", "none" },
		{ "       1 1  ", "none" },
		{ "00000000008 ", "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		tar_file("a", "A");
		memcpy(draft.data + 124, cases[i].size, 12);
		draft.data[136] = '0';
		seal(false);
		SAME(shelve(9), cases[i].format);
		if (strcmp(cases[i].format, "tar") == 0)
			SAME(ready("a"), "A");
	}
}
END_TEST

TEST(two_numbers_in_their_places_mark_a_damaged_header_and_not_a_missing_block)
{
	/* Where the mode, user, group, size, time and checksum start, and where that ends. */
	static const size_t fields[] = { 100, 108, 116, 124, 136, 148, 156 };

	for (size_t first = 0; first + 2 < COUNT(fields); first++) {
		for (size_t kept = 1; kept <= 2; kept++) {
			tar_file("a", text("%01024d", 1));
			tar_file("b", "B");

			uint8_t *header = draft.data + 1536;

			memset(header, '?', fields[first]);
			memset(header + fields[first + kept], '?', 512 - fields[first + kept]);
			shelve_in(512);
			SAME(names(), kept == 2 ? "a" : "a!");
		}
	}
}
END_TEST
