#include "formats/archives/unix/inodes.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/limits.h"
#include "formats/base/rank.h"

enum { ROOT_INODE = 2, OLD_ENTRY_SIZE = 16 };

struct dumped_directory {
	uint64_t number;
	time_t date;
};

struct dumped_name {
	uint64_t number;
	uint32_t directory;
	uint32_t text;
};

/*
 * The kinds of directory entry, which the place of the first name, ".", tells apart.
 *
 *     Seventh Edition   inode (2) | name (14)
 *     2.11BSD           inode (2) | entry length (2) | name length (2) | name
 *     4.2BSD            inode (4) | entry length (2) | name length, perhaps with a type (2) | name
 */
enum entry_kind { SEVENTH_EDITION = 2, PDP_BSD = 6, BSD = 8 };

static uint32_t integer_at(const struct inodes *inodes, const uint8_t *bytes, size_t size)
{
	if (size == sizeof(uint16_t))
		return inodes->big_endian ? be16dec(bytes) : le16dec(bytes);
	return inodes->big_endian ? be32dec(bytes) : le32dec(bytes);
}

static void add_name(struct inodes *inodes, struct dumped_name name, const char *text, size_t room)
{
	const size_t size = strnlen(text, room);

	if (name.number == 0 || (size <= 2 && memcmp(text, "..", size) == 0))
		return;
	if (inodes->name_count > MAX_MEMBERS || inodes->texts.size > MAX_NAME_BYTES)
		listing_refuse(inodes->listing, "its directories pass the limit of %zu names",
			       MAX_MEMBERS);

	struct dumped_name *names =
		listing_grow(inodes->listing, inodes->names, &inodes->name_capacity,
			     inodes->name_count, sizeof(name));

	if (!names)
		return;
	name.text = (uint32_t)inodes->texts.size;
	buffer_append(&inodes->texts, text, size);
	buffer_fill(&inodes->texts, 0, 1);
	inodes->names = names;
	if (stream_has_memory(inodes->listing->stream, !inodes->texts.failed))
		names[inodes->name_count++] = name;
}

/* No entry crosses the end of a block. */
static void read_entries(struct inodes *inodes, uint32_t directory, enum entry_kind kind,
			 const uint8_t *block, size_t size)
{
	const size_t number_size = kind == BSD ? sizeof(uint32_t) : sizeof(uint16_t);

	for (size_t at = 0, length = 0; at + kind < size; at += length) {
		const struct dumped_name name = { .number = integer_at(inodes, block + at,
								       number_size),
						  .directory = directory };

		length = kind == SEVENTH_EDITION
				 ? OLD_ENTRY_SIZE
				 : integer_at(inodes, block + at + number_size, sizeof(uint16_t));
		if (length <= kind || length > size - at)
			return;
		add_name(inodes, name, (const char *)block + at + kind, length - kind);
	}
}

static enum entry_kind kind_of(const uint8_t *first)
{
	if (first[BSD] == '.')
		return BSD;
	return first[PDP_BSD] == '.' ? PDP_BSD : SEVENTH_EDITION;
}

void inodes_add_directory(struct inodes *inodes, uint32_t number, struct member_facts facts)
{
	struct listing *listing = inodes->listing;
	const struct splice *data = &listing->data;
	const uint8_t *block = splice_peek(data, listing->stream, 0, OLD_ENTRY_SIZE);
	const enum entry_kind kind = block ? kind_of(block) : SEVENTH_EDITION;
	struct dumped_directory *directories =
		listing_grow(listing, inodes->directories, &inodes->directory_capacity,
			     inodes->directory_count, sizeof(*directories));

	if (!directories)
		return;
	inodes->directories = directories;
	if (!splice_is_sound(data, listing->stream, 0, data->size))
		listing_note(listing, facts.at,
			     "directory %" PRIu32
			     " is damaged, so names in it may be wrong or lost",
			     number);
	/* Files that are already listed cannot take their names from it. */
	if (!inodes->settled)
		directories[inodes->directory_count++] =
			(struct dumped_directory){ .number = number, .date = facts.date };
	for (uint64_t offset = 0, size = 0; !inodes->settled && offset < data->size;
	     offset += size) {
		if (splice_address(data, offset, &size) >= RUN_LOST)
			continue;
		size = MIN(UNIX_BLOCK, data->size - offset);
		if ((block = splice_peek(data, listing->stream, offset, size)))
			read_entries(inodes, number, kind, block, size);
	}
}

static int by_number_then_place(const void *one, const void *other)
{
	const struct dumped_name *a = one, *b = other;

	if (a->number != b->number)
		return a->number < b->number ? -1 : 1;
	return (a->text > b->text) - (a->text < b->text);
}

/* The first of an inode's names, or NULL. */
static const struct dumped_name *name_of(const struct inodes *inodes, uint64_t number)
{
	const size_t first =
		RANK(inodes->names, inodes->name_count, struct dumped_name, number, number - 1);

	return first < inodes->name_count && inodes->names[first].number == number
		       ? &inodes->names[first]
		       : NULL;
}

static const struct dumped_name *next_name(const struct inodes *inodes,
					   const struct dumped_name *name)
{
	return name && name + 1 < inodes->names + inodes->name_count &&
			       name[1].number == name->number
		       ? name + 1
		       : NULL;
}

/* `above` bounds the climb, since damaged directories may hold one another. */
static void put_path(struct inodes *inodes, uint64_t number, const struct dumped_name *name,
		     unsigned above)
{
	if (number == ROOT_INODE)
		return;
	if (!name || above == 0) {
		buffer_printf(&inodes->path, "inode-%" PRIu64, number);
		return;
	}
	put_path(inodes, name->directory, name_of(inodes, name->directory), above - 1);
	buffer_puts(&inodes->path, inodes->path.size ? "/" : "");
	buffer_puts(&inodes->path, (const char *)inodes->texts.data + name->text);
}

static const char *path_of(struct inodes *inodes, uint64_t number, const struct dumped_name *name)
{
	buffer_clear(&inodes->path);
	put_path(inodes, number, name, MAX_DEPTH);
	return buffer_text(&inodes->path);
}

static void settle(struct inodes *inodes)
{
	if (inodes->settled)
		return;
	inodes->settled = true;
	if (inodes->name_count > 0)
		qsort(inodes->names, inodes->name_count, sizeof(*inodes->names),
		      by_number_then_place);
	for (size_t i = 0; i < inodes->directory_count && !stream_failed(inodes->listing->stream);
	     i++) {
		const struct dumped_directory *directory = &inodes->directories[i];
		const struct member_facts facts = unix_facts(
			path_of(inodes, directory->number, name_of(inodes, directory->number)), 0,
			directory->date, 0);

		listing_directory(inodes->listing, &facts);
	}
}

void inodes_add_file(struct inodes *inodes, uint32_t number, struct member_facts facts)
{
	settle(inodes);

	const struct dumped_name *name = name_of(inodes, number);

	/* Inode 1 holds the disk's bad blocks, and is usually empty. */
	if (number < ROOT_INODE && inodes->listing->data.size == 0)
		return;
	facts.path = path_of(inodes, number, name);

	const uint32_t file = listing_file(inodes->listing, &facts);

	while ((name = next_name(inodes, name))) {
		facts.path = path_of(inodes, number, name);
		listing_alias(inodes->listing, file, &facts);
	}
}

void inodes_add_link(struct inodes *inodes, uint32_t number, struct member_facts facts)
{
	struct listing *listing = inodes->listing;
	const struct splice *data = &listing->data;
	char target[PATH_MAX] = "";
	const uint8_t *bytes =
		data->size < sizeof(target) && splice_is_sound(data, listing->stream, 0, data->size)
			? splice_peek(data, listing->stream, 0, data->size)
			: NULL;

	if (!bytes) {
		inodes_add_file(inodes, number, facts);
		return;
	}
	memcpy(target, bytes, data->size);
	settle(inodes);

	const struct dumped_name *name = name_of(inodes, number);

	do {
		facts.path = path_of(inodes, number, name);
		listing_link(listing, &facts, target);
	} while ((name = next_name(inodes, name)));
}

void inodes_finish(struct inodes *inodes)
{
	settle(inodes);
	free(inodes->directories);
	free(inodes->names);
	buffer_free(&inodes->texts);
	buffer_free(&inodes->path);
	*inodes = (struct inodes){ .listing = inodes->listing, .big_endian = inodes->big_endian };
}
