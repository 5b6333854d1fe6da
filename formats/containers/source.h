/*
 * The file behind an image.
 *
 * It is read with pread, never mapped, so that a file cut short from outside is an error and
 * not a SIGBUS. Its size and times tell whether somebody else has written it.
 */
#ifndef FORMATS_CONTAINERS_SOURCE_H
#define FORMATS_CONTAINERS_SOURCE_H

#include <sys/stat.h>

#include "formats/base/buffer.h"
#include "formats/base/pause.h"
#include "formats/containers/temporary.h"

struct source {
	int fd;
	char *path;
	uint64_t size;
	uint64_t serial;  /* names this content: unique, and renewed when bytes are replaced */
	struct stat seen; /* as this program last left the file */
	time_t modified;
	bool writable;
	bool unsynced;
	uint64_t unsynced_from;	   /* the first byte written since the last sync */
	int sync_errno;		   /* of a failed sync, until those bytes are given up */
	const struct pause *pause; /* if set, taken whenever a window is filled */

	bool temporary;	      /* a nameless copy, and so read-only */
	bool detached;	      /* and `path` opens nothing: it came from a pipe or an archive */
	bool unwrapped;	      /* whatever it may look like, there is no compression left to undo */
	char wrapper[16];     /* the compression that was undone, or empty */
	uint64_t packed_size; /* of the file as it is stored, if this is a copy */
	struct error damage;  /* what went wrong in undoing it, if `code` is set */
	bool untrustworthy;   /* its checksum failed, so no byte is sure */

	uint64_t *marks; /* for the container `files`: the offset of each tape mark */
	size_t mark_count;

	bool patched; /* the file reads as if it ended in `patch`, laid at `patch_at` */
	uint64_t patch_at;
	struct buffer patch;
};

/* Opens a regular file for reading. On failure there is nothing to close. */
bool source_open(struct source *source, const char *path, struct error *error);
void source_close(struct source *source);

/* A second source for the bytes of a temporary one. On failure there is nothing to close. */
bool source_duplicate(struct source *copy, const struct source *source, struct error *error);

/* What it takes on disk, against which the limits on unpacking are measured. */
static inline uint64_t source_stored_size(const struct source *source)
{
	return source->temporary ? source->packed_size : source->size;
}

/* Takes `fd` in place of the file, as its unpacked content. */
bool source_replace(struct source *source, int fd, struct error *error);

/* Reopens the file for writing, and locks it against every other writer. */
bool source_lock(struct source *source, struct error *error);
void source_unlock(struct source *source);

/* A new name, owner or mode is no change. */
bool source_unchanged(const struct source *source, struct error *error);
bool source_read(const struct source *source, uint64_t offset, void *to, size_t size,
		 struct error *error);

/* The file is unchanged and still has its name, so that what is written can be found again. */
bool source_fit_to_write(const struct source *source, struct error *error);

/* Makes the file end at `offset`, followed by `bytes`. If they do not fit, it ends at `offset`. */
bool source_rewrite(struct source *source, uint64_t offset, const void *bytes, size_t size,
		    struct error *error);

/*
 * Also fails if the file has lost its name. Linux reports a failed sync once and forgets the data,
 * so after one this goes on failing, until source_overlay() takes the place of that data.
 */
bool source_sync(struct source *source, struct error *error);

/* Makes the source read as if it ended at `offset` with `ending`, which is taken over. */
void source_overlay(struct source *source, uint64_t offset, struct buffer *ending);

/* Makes the file so, whatever its name is by now, and syncs it. On failure the overlay stays. */
bool source_write_overlay(struct source *source, struct error *error);

/* Writes all of `bytes` at `offset` of any file, or sets errno. */
bool write_fully(int fd, uint64_t offset, const void *bytes, size_t size);

/* errno after a failed write, with each kind of full disk as ENOSPC. */
int write_errno(void);

/* Explains errno after a failure to make a new file, and returns false. */
bool fail_to_create(struct error *error);

/* Makes the names beside a file survive a loss of power, where the filesystem has a way. */
bool sync_directory_of(const char *path, struct error *error);

/* A stretch of a source held in memory. It reads ahead while access is sequential. */
struct window {
	struct buffer bytes;
	uint64_t offset;
	uint64_t serial;
	size_t ahead;
};

/* The bytes are valid until the next call on this window. */
const uint8_t *window_fill(struct window *window, const struct source *source, uint64_t offset,
			   size_t size, struct error *error);

static inline const uint8_t *window_get(struct window *window, const struct source *source,
					uint64_t offset, size_t size, struct error *error)
{
	if (window->serial == source->serial && offset >= window->offset &&
	    offset + size <= window->offset + window->bytes.size)
		return window->bytes.data + (offset - window->offset);
	return window_fill(window, source, offset, size, error);
}

#endif
