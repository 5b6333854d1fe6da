/*
 * The file behind an image.
 *
 * It is read with pread, never mapped, so that a file cut short from outside is an error and
 * not a SIGBUS. Size and time of last change tell whether somebody else has written it.
 */
#ifndef FORMATS_CONTAINERS_SOURCE_H
#define FORMATS_CONTAINERS_SOURCE_H

#include <sys/stat.h>

#include "formats/base/buffer.h"
#include "formats/base/pause.h"

struct source {
	int fd;
	char *path;
	uint64_t size;
	uint64_t serial;  /* names this content: unique, and renewed when bytes are replaced */
	struct stat seen; /* as this program last left the file */
	time_t modified;
	bool writable;
	bool unsynced;
	const struct pause *pause; /* if set, taken before each read of the file */

	char wrapper[16];    /* the compression that was undone, or empty */
	struct error damage; /* what went wrong in undoing it, if `code` is set */
	bool untrustworthy;  /* its checksum failed, so no byte is sure */

	bool patched; /* the file reads as if it ended in `patch`, laid at `patch_at` */
	uint64_t patch_at;
	struct buffer patch;
};

/* Opens a regular file for reading. On failure there is nothing to close. */
bool source_open(struct source *source, const char *path, struct error *error);
void source_close(struct source *source);

/* Takes `fd` in place of the file, as its unpacked content. */
bool source_replace(struct source *source, int fd, struct error *error);

/* Reopens the file. A writable source is locked against every other writer. */
bool source_set_writable(struct source *source, bool writable, struct error *error);

bool source_unchanged(const struct source *source, struct error *error);
bool source_read(const struct source *source, uint64_t offset, void *to, size_t size,
		 struct error *error);

/* The file is unchanged and still has its name, so that what is written can be found again. */
bool source_fit_to_write(const struct source *source, struct error *error);

/* Makes the file end at `offset`, followed by `bytes`. If they do not fit, it ends at `offset`. */
bool source_rewrite(struct source *source, uint64_t offset, const void *bytes, size_t size,
		    struct error *error);
bool source_sync(struct source *source, struct error *error);

/* Writes all of `bytes` at `offset` of any file, or sets errno. */
bool write_fully(int fd, uint64_t offset, const void *bytes, size_t size);

/* A nameless file under TMPDIR or /var/tmp, or -1. */
int open_temporary(void);

/* Makes the name of a new file survive a loss of power. */
void sync_directory_of(const char *path);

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
