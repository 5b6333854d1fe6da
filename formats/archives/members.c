/* What a format says about its members: their data, their names and their links. */
#include <string.h>
#include <sys/param.h>

#include "formats/archives/limits.h"
#include "formats/archives/listing.h"

/* Its links are its own name and its entry ".". */
static const struct member new_directory = { .type = MEMBER_DIRECTORY,
					     .date = NO_DATE,
					     .links = 2 };

static bool has_room(struct listing *listing)
{
	const struct saveset *saveset = listing->saveset;

	if (saveset->tree.count > MAX_MEMBERS)
		listing_refuse(listing, "it has more than the limit of %zu members", MAX_MEMBERS);
	if (saveset->tree.texts.size > MAX_NAME_BYTES)
		listing_refuse(listing, "its names take more than the limit of 1 GiB");
	if (saveset->run_count + listing->data.count > MAX_RUNS)
		listing_refuse(listing, "it is in more than the limit of %zu pieces", MAX_RUNS);
	stream_has_memory(listing->stream, !saveset->tree.failed && !listing->data.failed &&
						   !listing->part.failed &&
						   !listing->target.failed);
	return !stream_failed(listing->stream);
}

static uint32_t add_member(struct listing *listing, struct member member)
{
	struct saveset *saveset = listing->saveset;
	struct member *members =
		has_room(listing)
			? listing_grow(listing, saveset->members, &saveset->member_capacity,
				       saveset->member_count, sizeof(member))
			: NULL;

	if (!members)
		return NO_MEMBER;
	saveset->members = members;
	members[saveset->member_count] = member;
	return (uint32_t)saveset->member_count++;
}

static uint32_t add_directory(struct listing *listing, uint32_t parent, const char *text)
{
	struct saveset *saveset = listing->saveset;
	const uint32_t member = add_member(listing, new_directory);
	const struct tree_name name = { .parent = parent, .member = member, .is_directory = true };

	if (member == NO_MEMBER)
		return NO_NAME;
	saveset_member(saveset, parent)->links++;
	saveset->members[member].first = tree_add(&saveset->tree, name, text);
	return saveset->members[member].first;
}

/* Goes through the parts of a path. Only in a Unix path does a lone dot mean nothing. */
struct path_walk {
	const char *rest;
	char separator;
	const char *part;
	size_t size;
};

static bool next_part(struct path_walk *walk)
{
	while (*walk->rest) {
		const char *end = strchrnul(walk->rest, walk->separator);

		walk->part = walk->rest;
		walk->size = (size_t)(end - walk->rest);
		walk->rest = *end ? end + 1 : end;
		if (walk->size > 1 ||
		    (walk->size == 1 && !(walk->separator == '/' && *walk->part == '.')))
			return true;
	}
	return false;
}

static const char *safe_part(struct listing *listing, const struct path_walk *walk)
{
	tree_make_safe(&listing->part, walk->part, walk->size);
	return buffer_text(&listing->part);
}

/* Where a path leads: a directory, and the last part, which is left in `listing->part`. */
struct place_in_tree {
	uint32_t parent; /* NO_NAME if a directory is missing */
	unsigned depth;
	bool is_top; /* the path has no parts */
	bool too_deep;
};

static struct place_in_tree follow(struct listing *listing, const char *path, char separator,
				   bool create)
{
	struct path_walk walk = { .rest = path, .separator = separator, .part = "" };
	struct place_in_tree place = { .is_top = !next_part(&walk) };
	size_t bytes = 0;

	for (struct path_walk ahead = walk; place.parent != NO_NAME && next_part(&ahead);
	     walk = ahead) {
		const char *text = safe_part(listing, &walk);

		bytes += listing->part.size + 1;
		place.too_deep |= place.depth == MAX_DEPTH || bytes > MAX_PATH_BYTES;
		if (place.too_deep)
			continue;

		const uint32_t found = tree_directory(&listing->saveset->tree, place.parent, text);

		place.parent = found == NO_NAME && create
				       ? add_directory(listing, place.parent, text)
				       : found;
		place.depth++;
	}
	safe_part(listing, &walk);
	return place;
}

static struct place_in_tree make_place(struct listing *listing, const struct member_facts *facts)
{
	if (!has_room(listing))
		return (struct place_in_tree){ .parent = NO_NAME };

	const struct place_in_tree place = follow(listing, facts->path, facts->separator, true);

	if (place.too_deep)
		listing_remark(listing, facts->at,
			       "%.100s lies past the limit of %d directories or %d bytes of path, "
			       "and is shown higher up",
			       buffer_text(&listing->part), MAX_DEPTH, MAX_PATH_BYTES);
	return place;
}

static void add_name(struct listing *listing, uint32_t member, uint32_t parent,
		     const struct member_facts *facts)
{
	struct saveset *saveset = listing->saveset;

	if (member == NO_MEMBER || parent == NO_NAME)
		return;

	const struct tree_name name = {
		.parent = parent,
		.member = member,
		.original = tree_keep(&saveset->tree, facts->name ? facts->name : facts->path),
		.version = facts->version,
	};

	tree_add(&saveset->tree, name, buffer_text(&listing->part));
	saveset->members[member].links++;
}

void listing_alias(struct listing *listing, uint32_t file, const struct member_facts *facts)
{
	add_name(listing, file, make_place(listing, facts).parent, facts);
}

/* Holes and losses cost the tape nothing, so they are all that could make a small archive huge. */
static void limit_claim(struct listing *listing, const struct member_facts *facts)
{
	struct saveset *saveset = listing->saveset;
	struct splice *data = &listing->data;
	uint64_t unstored = 0;
	uint64_t stored_before = data->size;

	for (size_t i = 0; i < data->count; i++) {
		const struct splice_run *run = &data->runs[i];
		const uint64_t size = splice_run_size(data, i);
		const uint64_t end =
			run->at < RUN_LOST ? track_end_after(&saveset->track, run->at) : 0;
		const uint64_t stored = run->at < end ? MIN(size, end - run->at) : 0;

		if (stored < size)
			stored_before = MIN(stored_before, run->offset + stored);
		unstored += size - stored;
	}
	if (unstored <= MAX_UNPACKED - saveset->unstored) {
		saveset->unstored += unstored;
		return;
	}
	listing_note(listing, facts->at,
		     "%.200s is cut short: it passes the limit of 64 GiB of holes and missing data",
		     facts->path);
	splice_cut(data, stored_before);
	splice_lose(data, WORD);
}

static void keep_data(struct listing *listing, uint32_t file, struct splice *data)
{
	struct saveset *saveset = listing->saveset;

	if (file != NO_MEMBER) {
		saveset->members[file].size = data->size;
		saveset->members[file].first = (uint32_t)saveset->run_count;
		saveset->members[file].run_count = (uint32_t)data->count;
	}
	for (size_t i = 0; i < data->count; i++) {
		struct splice_run *runs =
			listing_grow(listing, saveset->runs, &saveset->run_capacity,
				     saveset->run_count, sizeof(*runs));

		if (!runs)
			break;
		saveset->runs = runs;
		runs[saveset->run_count++] = data->runs[i];
	}
	stream_has_memory(listing->stream, !data->failed);
	splice_cut(data, 0);
}

void listing_fill(struct listing *listing, uint32_t file, const struct member_facts *facts)
{
	limit_claim(listing, facts);
	keep_data(listing, file, &listing->data);
}

uint32_t listing_file(struct listing *listing, const struct member_facts *facts)
{
	const uint32_t file = add_member(listing, (struct member){ .date = facts->date,
								   .at = facts->at,
								   .executable = facts->executable,
								   .form = facts->form });

	listing_fill(listing, file, facts);
	listing_alias(listing, file, facts);
	return file;
}

void listing_directory(struct listing *listing, const struct member_facts *facts)
{
	const struct place_in_tree place = make_place(listing, facts);
	const char *text = buffer_text(&listing->part);

	if (place.parent == NO_NAME || place.too_deep)
		return;

	uint32_t name =
		place.is_top ? 0 : tree_directory(&listing->saveset->tree, place.parent, text);

	if (name == NO_NAME)
		name = add_directory(listing, place.parent, text);
	if (name != NO_NAME)
		saveset_member(listing->saveset, name)->date = facts->date;
}

/*
 * Spells a target as some steps up, no more than there are directories above, and then only steps
 * down. Every link being so, no chain of them leads out.
 */
static void spell_target(struct listing *listing, struct path_walk walk, unsigned depth)
{
	unsigned ups = walk.separator && *walk.rest == walk.separator ? depth : 0;
	struct buffer downs = { 0 };
	struct buffer part = { 0 };

	while (next_part(&walk) && downs.size < MAX_PATH_BYTES) {
		if (walk.separator != '/' || walk.size != 2 || memcmp(walk.part, "..", 2) != 0) {
			tree_make_safe(&part, walk.part, walk.size);
			buffer_printf(&downs, "/%s", buffer_text(&part));
		} else if (downs.size > 0) {
			while (downs.data[--downs.size] != '/')
				continue;
		} else {
			ups = MIN(ups + 1, depth);
		}
	}
	buffer_clear(&listing->target);
	for (unsigned i = 0; i < ups; i++)
		buffer_puts(&listing->target, "/..");
	buffer_puts(&listing->target, ups || downs.size ? buffer_text(&downs) : "/.");
	stream_has_memory(listing->stream, !downs.failed && !part.failed);
	buffer_free(&downs);
	buffer_free(&part);
}

void listing_link(struct listing *listing, const struct member_facts *facts, const char *target)
{
	const struct place_in_tree place = make_place(listing, facts);

	spell_target(listing, (struct path_walk){ .rest = target, .separator = facts->separator },
		     place.depth);
	if (!has_room(listing))
		return;

	const char *spelt = buffer_text(&listing->target) + 1;
	const struct member link = {
		.type = MEMBER_LINK,
		.date = facts->date,
		.at = facts->at,
		.size = strlen(spelt),
		.first = tree_keep(&listing->saveset->tree, spelt),
	};

	add_name(listing, add_member(listing, link), place.parent, facts);
}

uint32_t listing_find(struct listing *listing, const char *path, char separator)
{
	const struct saveset *saveset = listing->saveset;
	const uint32_t parent = follow(listing, path, separator, false).parent;
	const uint32_t name = tree_find(&saveset->tree, parent, buffer_text(&listing->part));

	if (name == NO_NAME || saveset_member(saveset, name)->type != MEMBER_FILE)
		return NO_MEMBER;
	return saveset->tree.names[name].member;
}

void listing_start(struct listing *listing)
{
	tree_start(&listing->saveset->tree);
	add_member(listing, new_directory);
}

void listing_end(struct listing *listing)
{
	struct saveset *saveset = listing->saveset;
	struct splice *leftover = &listing->leftover;

	if (leftover->size > 0) {
		saveset->leftover = add_member(
			listing,
			(struct member){ .date = NO_DATE, .at = leftover->runs->at, .links = 1 });
		keep_data(listing, saveset->leftover, leftover);
	}
	tree_finish(&saveset->tree);
	has_room(listing);
	splice_free(&listing->data);
	splice_free(leftover);
	buffer_free(&listing->part);
	buffer_free(&listing->target);
}
