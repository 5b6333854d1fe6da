#include <archive.h>
#include <archive_entry.h>

#include "tests/formats/archives/unix/tars.h"

/* Replaces the draft with its compressed form. */
static void compress_draft(const char *filter)
{
	static uint8_t packed[100000];
	struct archive *archive = archive_write_new();
	struct archive_entry *entry = archive_entry_new();
	size_t size = 0;

	archive_write_set_format_raw(archive);
	EQUAL(archive_write_add_filter_by_name(archive, filter), ARCHIVE_OK);
	archive_write_set_options(archive, "compression-level=1");
	archive_write_open_memory(archive, packed, sizeof(packed), &size);
	archive_entry_set_filetype(entry, AE_IFREG);
	archive_write_header(archive, entry);
	archive_write_data(archive, draft.data, draft.size);
	archive_entry_free(entry);
	archive_write_free(archive);
	buffer_clear(&draft);
	buffer_append(&draft, packed, size);
}

static const char *const filters[] = { "gzip", "compress", "bzip2", "xz", "lzip", "zstd" };

TEST(the_last_byte_is_unpacked_when_it_follows_a_round_64k)
{
	const char *content = text("%*s", 65536 - 512 + 1, "!");

	for (size_t i = 0; i < COUNT(filters); i++) {
		tar_file("a", content);
		draft.size = 65536 + 1;
		compress_draft(filters[i]);
		end_blocks(64);
		SAME(shelve(9), "tar");
		SAME(ready("a"), content);
	}
}
END_TEST

TEST(a_damaged_header_inside_costs_only_its_own_member)
{
	tar_file("a", text("%01024d", 1));
	buffer_fill(&draft, 0xEE, 512);
	tar_file("b", "B");
	tar_end();
	compress_draft("gzip");
	shelve(9);
	SAME(names(), "a b");
	EQUAL(strlen(leftover()) / 2, 512);
}
END_TEST

TEST(nothing_is_unpacked_from_past_a_bad_block)
{
	struct buffer packed = { 0 };
	char *noise = text("%8000s", "");

	for (size_t i = 0; noise[i]; i++)
		noise[i] = (char)('a' + roll(26));
	tar_file("a", "A");
	tar_file("b", noise);
	tar_end();
	compress_draft("gzip");
	buffer_append(&packed, draft.data, draft.size);
	draft.size = 2000;
	end_block();
	buffer_append(&draft, packed.data + 2000, packed.size - 2000);
	buffer_free(&packed);
	end_bad_block();
	shelve(9);
	SAME(names(), "a b!");
	SAME(ready("a"), "A");
	HAS(notes(), "2: the compressed data breaks off here\n");
}
END_TEST
