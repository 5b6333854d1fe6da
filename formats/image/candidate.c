#include "formats/image/candidate.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "formats/base/bounds.h"
#include "formats/image/stream.h"
#include "formats/image/unwrap.h"

static bool count_others(struct candidate *candidate, struct expense *expense)
{
	const size_t count = candidate->others.count;

	candidate->holds_others = true;
	if (candidate->depth == MAX_ENCLOSURES)
		return FAIL(&candidate->error, EFBIG,
			    "nested past the limit of %d directories and archives", MAX_ENCLOSURES);
	return atomic_fetch_add(&expense->members, count) + count <= MAX_COLLECTED ||
	       FAIL(&candidate->error, EFBIG, "over the limit of %zu files in all; name fewer",
		    MAX_COLLECTED);
}

static bool charge(struct expense *expense, uint64_t unpacked, struct error *error)
{
	const uint64_t total = atomic_fetch_add(&expense->unpacked, unpacked) + unpacked;

	return unpacked_size_allowed(total, atomic_load(&expense->stored), error);
}

static bool open_archive(struct candidate *candidate, const struct image_options *options,
			 struct expense *expense)
{
	const struct source *source = &candidate->member.source;
	struct members *others = &candidate->others;
	struct error *error = &candidate->error;
	uint64_t unpacked = 0;

	if (!members_of_archive(others, source, candidate_path(candidate), options->progress,
				error))
		return false;
	if (candidate->member.kind != MEMBER_UNPACKED)
		expense->stored += source_stored_size(source);
	for (size_t i = 0; i < others->count; i++)
		unpacked += others->items[i].source.size;
	source_close(&candidate->member.source);
	return charge(expense, unpacked, error) && count_others(candidate, expense);
}

static bool open_file(struct candidate *candidate, const struct pause *pause)
{
	struct member *member = &candidate->member;

	if (!is_stream(member->path))
		return source_open(&member->source, member->path, &candidate->error);
	return source_from_stream(&member->source, member->path, pause, &candidate->error);
}

/* Leaves the member's source open and uncompressed. */
static bool open_source(struct candidate *candidate, const struct image_options *options,
			struct expense *expense)
{
	struct member *member = &candidate->member;
	struct source *source = &member->source;
	struct error *error = &candidate->error;
	const bool archived = member->kind == MEMBER_UNPACKED;

	if (!archived && !open_file(candidate, options->pause))
		return false;

	const uint64_t size = source->size;

	if (size == 0 && source->damage.code)
		return FAIL(error, EINVAL, "%s", source->damage.text);
	/* An empty file is a blank tape if its name says so. Often it is something else. */
	if (size == 0 && candidate->depth > 0 &&
	    !suffix_is_among(member->path, container_for_suffix(member->path)->suffixes))
		return FAIL(error, EINVAL, "an empty file");
	source->pause = options->pause;
	return source_unwrap(source, options->container, options->progress, error) &&
	       (!archived || source->size == size || charge(expense, source->size, error));
}

static bool examine(struct candidate *candidate, const struct image_options *options,
		    struct expense *expense)
{
	struct member *member = &candidate->member;
	const struct container *chosen = options->container;
	struct error *error = &candidate->error;

	if (member->kind == MEMBER_UNUSABLE)
		return FAIL(error, EINVAL, "%s", member->fault);
	if (member->kind == MEMBER_DIRECTORY && chosen == &files_container)
		return (candidate->image = image_open(member->path, options, error)) != NULL;
	if (member->kind == MEMBER_DIRECTORY)
		return members_of_directory(&candidate->others, member->path, error) &&
		       count_others(candidate, expense);
	if (!open_source(candidate, options, expense))
		return false;

	const enum bundle_kind kind =
		chosen == &files_container ? NO_BUNDLE : bundle_kind(&member->source);

	/* Many a flat dump is a tar, since tar was made for tape. */
	if (kind == ZIP_OF_SEVERAL || (kind == TAR && chosen != &raw_container))
		return open_archive(candidate, options, expense);
	candidate->image = image_from_source(&member->source, options, error);
	return candidate->image != NULL;
}

void candidate_examine(struct candidate *candidate, const struct image_options *options,
		       struct expense *expense)
{
	if (examine(candidate, options, expense)) {
		candidate->error.code = 0;
		return;
	}
	candidate->holds_others = false;
	members_free(&candidate->others);
	source_close(&candidate->member.source);
}

const char *candidate_path(const struct candidate *candidate)
{
	return strcmp(candidate->member.path, "-") == 0 ? STDIN_NAME : candidate->member.path;
}

void candidate_free(struct candidate *candidate)
{
	member_free(&candidate->member);
	members_free(&candidate->others);
	image_close(candidate->image);
}

bool candidate_starts_whole(const struct candidate *candidate)
{
	const struct image *image = candidate->image;

	if (!image)
		return candidate->holds_others;
	return image->flaw_count == 0 || image->entries[image->flaws[0].entry].frames_before > 0;
}

/* The length of IMAGE in IMAGE.undo or IMAGE.tail, either with perhaps a number after it; or 0. */
static size_t owner_length(const char *path)
{
	enum { SUFFIX = sizeof(".undo") - 1 };
	const char *dot = strrchr(path, '.');
	const bool numbered = dot && isdigit((uint8_t)dot[1]);
	const size_t end = numbered ? (size_t)(dot - path) : strlen(path);

	return end > SUFFIX && (memcmp(path + end - SUFFIX, ".undo", SUFFIX) == 0 ||
				memcmp(path + end - SUFFIX, ".tail", SUFFIX) == 0)
		       ? end - SUFFIX
		       : 0;
}

void rule_out_companions(struct members *members)
{
	/* An image sorts before its companions, and not far before. */
	enum { NEARBY = 256 };

	for (size_t i = 0; i < members->count; i++) {
		struct member *member = &members->items[i];
		const size_t length = owner_length(member->path);

		for (size_t other = i > NEARBY ? i - NEARBY : 0; length && other < i; other++) {
			const char *path = members->items[other].path;

			if (strlen(path) == length && memcmp(path, member->path, length) == 0) {
				member->kind = MEMBER_UNUSABLE;
				member->fault =
					"reelfs left it beside an image, and it is none itself";
			}
		}
	}
}

bool named_as_parts(const char *first, const char *second)
{
	const size_t length = strlen(first);

	return length > 0 && strlen(second) == length && memcmp(first, second, length - 1) == 0 &&
	       strchr("01a", first[length - 1]) && second[length - 1] == first[length - 1] + 1;
}
