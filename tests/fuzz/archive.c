/*
 * Any blocks as an archive. Run as fuzz-archive-NAME, it takes them to be of that format; run as
 * fuzz-archive, it lets the formats bid.
 *
 * The input is a byte of choices, and then blocks, each after a little-endian length of two bytes.
 * A length of 0 is a mark, and its top bit flags the block as bad.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/archives/reader.h"
#include "formats/base/unicode.h"
#include "tests/fuzz/rig.h"

enum { HEEDS_CHECKSUMS = 1, SEVEN_TRACKS = 2, DESCRIPTORS = 4, JOINED = 8, BAD_BLOCK = 0x8000 };
enum { MOST_FILES = 16, MOST_MEMBERS = 64, MOST_BYTES = 1 << 18 };

static void require(bool condition)
{
	if (!condition)
		abort();
}

/* libarchive cannot be told to overlook a checksum, so whatever looks like one is put right. */
static void mend_tar_checksums(uint8_t *block, size_t size)
{
	enum { HEADER = 512, CHECKSUM = 148, DIGITS = 8 };

	for (uint8_t *header = block; header + HEADER <= block + size; header += HEADER) {
		unsigned sum = 0;

		if (header[CHECKSUM] != '0')
			continue;
		memset(header + CHECKSUM, ' ', DIGITS);
		for (size_t at = 0; at < HEADER; at++)
			sum += header[at];
		snprintf((char *)header + CHECKSUM, DIGITS, "%06o", sum);
	}
}

static struct image *take_image(struct bytes *input, unsigned choices, bool is_tar)
{
	const struct image_options options = { .container = container_named("simh"),
					       .tracks = choices & SEVEN_TRACKS ? 7 : 9 };
	struct buffer file = { 0 };
	struct error error;

	while (input->size >= 2) {
		const unsigned word = le16dec(input->data);
		const size_t size = MIN(word % BAD_BLOCK, input->size - 2);
		uint8_t length[4];

		le32enc(length, (uint32_t)size | (size ? (word & BAD_BLOCK) << 16 : 0));
		buffer_append(&file, length, sizeof(length));
		buffer_append(&file, input->data + 2, size);
		if (is_tar && !(choices & HEEDS_CHECKSUMS))
			mend_tar_checksums(file.data + file.size - size, size);
		buffer_fill(&file, 0, size % 2);
		buffer_append(&file, length, size ? sizeof(length) : 0);
		input->data += 2 + size;
		input->size -= 2 + size;
	}

	struct image *image =
		image_open(in_memory((struct bytes){ file.data, file.size }), &options, &error);

	buffer_free(&file);
	return image;
}

static void check_text(const char *text, size_t size, bool is_name)
{
	for (size_t at = 0, length = 0; at < size; at += length) {
		uint32_t point = 0;

		length = utf8_decode((const uint8_t *)text + at, size - at, &point);
		require(length > 0 && (!unicode_is_control(point) ||
				       (!is_name && point && strchr("\t\n\f\r", (int)point))));
	}
}

/* A link climbs no higher than the top, and climbs only at its start. */
static void check_name(const struct saveset *saveset, uint32_t number)
{
	const struct tree *tree = &saveset->tree;
	const struct tree_name *name = &tree->names[number];
	const struct member *member = saveset_member(saveset, number);
	const char *text = tree_text(tree, name->text);

	check_text(text, strlen(text), true);
	require(*text && strlen(text) <= NAME_MAX && !strchr(text, '/') && strcmp(text, ".") != 0 &&
		strcmp(text, "..") != 0 && tree_find(tree, name->parent, text) == number);
	if (member->type != MEMBER_LINK)
		return;

	char *target = strdup(tree_text(tree, member->first));
	uint32_t directory = name->parent;

	require(target && *target != '/' && strlen(target) < PATH_MAX);
	for (char *rest = target, *part; (part = strsep(&rest, "/"));) {
		require(strcmp(part, "..") != 0 || directory != 0);
		directory = strcmp(part, "..") == 0 ? tree->names[directory].parent : 0;
	}
	free(target);
}

/* It is as long as was measured, reads the same from its middle, and fails if it has a fault. */
static void check_file(const struct saveset *saveset, struct member *member, enum guise guise)
{
	struct buffer whole = { 0 }, part = { 0 };
	struct member_reader reader;
	struct error error;

	require(member_judge(saveset, member, NULL, &error) &&
		member_measure(saveset, member, guise, NULL, &error));
	reader_open(&reader, saveset, member, guise, (struct supply){ 0 });
	require(reader_read(&reader, 0, SIZE_MAX, true, &whole, &error) &&
		whole.size == member->sizes[guise]);
	require(reader_read(&reader, whole.size / 2, SIZE_MAX, true, &part, &error) &&
		(!part.size || memcmp(part.data, whole.data + whole.size / 2, part.size) == 0));
	if (reader.converter.conversion == CONVERT_TEXT)
		check_text((const char *)whole.data, whole.size, false);
	buffer_clear(&part);
	if (reader_read(&reader, 0, SIZE_MAX, false, &part, &error))
		require(!member->damaged);
	else
		require(error.code == EIO && member_fault(member));
	reader_close(&reader);
	buffer_free(&whole);
	buffer_free(&part);
}

static void check_saveset(const struct saveset *saveset)
{
	size_t part = 0;

	for (size_t i = 0; i < saveset->note_count; i++)
		saveset_entry_at(saveset, saveset->notes[i].at, &part);
	for (uint32_t name = 1; name < saveset->tree.count; name++)
		check_name(saveset, name);
	for (size_t i = 0; i < MIN(saveset->member_count, MOST_MEMBERS); i++) {
		struct member *member = &saveset->members[i];

		if (member->type != MEMBER_FILE || member->size > MOST_BYTES)
			continue;
		check_file(saveset, member, GUISE_READY);
		check_file(saveset, member, GUISE_ORIGINAL);
	}
}

static void open_archive(const struct image *image, const struct saveset_settings *settings,
			 bool joined)
{
	struct track_part parts[MOST_FILES];
	struct saveset_site site = { parts, MIN(image->file_count, MOST_FILES), 1 };
	struct saveset_claim claim;
	struct spool spool = { 0 };
	struct error error;

	for (size_t file = 0; file < site.count; file++)
		parts[file] = (struct track_part){ image, file };
	site.joined = joined ? site.count : 1;
	require(saveset_recognise(&site, settings, NULL, &claim, &error));
	if (!claim.format)
		return;

	struct saveset *saveset = saveset_list(parts, &claim, settings, &spool, NULL, &error);

	require(saveset != NULL);
	check_saveset(saveset);
	saveset_free(saveset);
	if (spool.open)
		close(spool.fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char prefix[] = "fuzz-archive-";
	const char *program = program_invocation_short_name;
	const char *name = strncmp(program, prefix, strlen(prefix)) ? "" : program + strlen(prefix);
	struct bytes input = { data, size };
	const unsigned choices = take_byte(&input);
	const struct saveset_settings settings = { .format = archive_format_named(name),
						   .descriptors = choices & DESCRIPTORS,
						   .credulous = !(choices & HEEDS_CHECKSUMS) };
	struct image *image = take_image(&input, choices, strcmp(name, "tar") == 0);

	require(settings.format || !*name);
	if (image && image->file_count > 0)
		open_archive(image, &settings, choices & JOINED);
	if (image)
		image_close(image);
	return 0;
}
