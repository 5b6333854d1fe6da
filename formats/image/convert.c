#include "formats/image/convert.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "formats/image/fetch.h"
#include "formats/image/journal.h"
#include "formats/image/open.h"
#include "formats/image/recorder.h"

static void add_loss(struct buffer *losses, uint64_t count, const char *what)
{
	if (count)
		buffer_printf(losses, "%s%" PRIu64 " %s", losses->size ? ", " : "", count, what);
}

static bool check_target(const struct image *image, const struct container *target, bool lossy,
			 struct buffer *losses, struct error *error)
{
	size_t flagged = 0;

	if (target->seven_track_only && image->tracks != 7)
		return FAIL(error, EINVAL, "the %s container cannot hold nine tracks",
			    target->name);
	for (size_t entry = 0; entry < image->count && !target->holds_flags; entry++)
		flagged += (entry_flags(image, entry) & ENTRY_BAD) != 0;
	if (flagged && !lossy)
		return FAIL(error, EINVAL,
			    "the %s container cannot hold the error flag that %zu of the records "
			    "carry; copy to simh, or add lossy=yes",
			    target->name, flagged);
	add_loss(losses, flagged, "error flag(s)");
	add_loss(losses, target->holds_gaps ? 0 : image->gap_count, "erase gap(s)");
	add_loss(losses, image->source.size - image->tail_offset, "byte(s) of tail.bin");
	return true;
}

static bool copy_block(struct fetcher *fetcher, const struct image *image, size_t entry,
		       struct image *copy, struct error *error)
{
	const struct place end = { .entry = copy->count, .past_gap = true };
	const unsigned flags = entry_flags(image, entry) & ENTRY_BAD ? ENTRY_FLAGGED : 0;
	const size_t count = entry_length(image, entry);
	const uint8_t *frames = fetch_frames(fetcher, image, entry, error);

	if (!frames)
		return false;
	if (count == 0 && !copy->container->holds_flags)
		return true;
	if (image->tracks == 9)
		return record_frames(copy, end, frames, count, flags, error);

	/* Keep each frame's parity as it is, right or wrong, but not P7B's framing bit. */
	struct buffer *own = &fetcher->chars;

	buffer_clear(own);
	buffer_append(own, frames, count);
	if (own->failed)
		return FAIL_MEMORY(error);
	for (size_t i = 0; i < count; i++)
		if (image->container->seven_track_only || copy->container->seven_track_only)
			own->data[i] &= 0x7F;
	if (copy->container->seven_track_only && !image->parity_stored)
		return record_block(copy, end, own->data, count, flags, error);
	return record_frames(copy, end, own->data, count, flags, error);
}

static bool copy_entries(const struct image *image, struct image *copy,
			 const struct conversion *how, struct error *error)
{
	struct fetcher fetcher = { 0 };
	bool ok = true;

	for (size_t entry = 0; ok && entry <= image->count; entry++) {
		const struct place end = { .entry = copy->count, .past_gap = true };
		const uint64_t erased = entry_gap(image, entry);

		ok = !erased || record_gap(copy, end, erased, error);
		if (ok && entry < image->count)
			ok = entry_is_mark(image, entry)
				     ? record_mark(copy, end, error)
				     : copy_block(&fetcher, image, entry, copy, error);
		if (!ok) {
			const size_t file = image_file_of(image, entry);

			error_prefix(error, "file %zu, record %zu", file + 1,
				     entry - image->files[file].first + 1);
		}
		ok = ok && pause_take(&how->pause, error);
	}
	fetcher_free(&fetcher);
	return ok;
}

static bool is_free(const char *path, struct error *error)
{
	struct stat status;

	if (lstat(path, &status) == 0)
		errno = EEXIST;
	return errno == ENOENT || fail_to_create(error);
}

/* Creates PATH.part or PATH.part.N, and says which in `part`. */
static struct image *create_part(const char *path, char part[PATH_MAX],
				 const struct image_options *options, struct error *error)
{
	enum { LONGEST_STEM = NAME_MAX - 32 };
	const char *slash = strrchr(path, '/');
	const int stem = (slash ? (int)(slash + 1 - path) : 0) + LONGEST_STEM;
	struct image *image = NULL;

	snprintf(part, PATH_MAX, "%.*s.part", stem, path);
	for (unsigned n = 2; !(image = image_create(part, options, error)) &&
			     error->code == EEXIST && strlen(part) < PATH_MAX - 1;
	     n++)
		snprintf(part, PATH_MAX, "%.*s.part.%u", stem, path, n);
	return image;
}

/* Never replaces a file. FAT and its like have no links, and some of them no other sure way. */
static bool rename_anew(const char *from, const char *to, struct error *error)
{
	if (link(from, to) == 0) {
		unlink(from);
		return true;
	}
	if (errno != EPERM && errno != EOPNOTSUPP && errno != ENOSYS)
		return fail_to_create(error);
	if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
		return true;
	if (errno != EINVAL)
		return fail_to_create(error);
	return is_free(to, error) && (rename(from, to) == 0 || fail_to_create(error));
}

/* Gives a whole copy its name. A journal left by some earlier file must be gone by then. */
static bool publish(const char *part, const char *path, struct error *error)
{
	if (!is_free(path, error) || !journal_set_aside(path, error) ||
	    !sync_directory_of(path, error) || !rename_anew(part, path, error))
		return false;
	if (sync_directory_of(path, error))
		return true;
	unlink(path);
	return false;
}

bool image_convert(const struct image *image, const char *path, const struct conversion *how,
		   struct buffer *losses, struct error *error)
{
	const struct image_options options = {
		.container = how->container ? how->container : container_for_suffix(path),
		.tracks = image->tracks,
		.block_size = image->count ? (uint32_t)entry_length(image, 0) : 0,
	};
	char part[PATH_MAX];

	if (!check_target(image, options.container, how->lossy, losses, error) ||
	    !is_free(path, error))
		return false;

	struct image *copy = create_part(path, part, &options, error);

	if (!copy)
		return false;

	const bool ok = copy_entries(image, copy, how, error) && record_commit(copy, error);

	copy->source.unsynced = false; /* a part that is about to be removed is not worth a sync */
	image_close(copy);
	if (ok && publish(part, path, error))
		return true;
	unlink(part);
	return false;
}
