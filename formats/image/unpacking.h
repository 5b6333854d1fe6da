/* Unpacking one file into a nameless temporary source, within the limits. */
#ifndef FORMATS_IMAGE_UNPACKING_H
#define FORMATS_IMAGE_UNPACKING_H

#include "formats/containers/source.h"

struct archive;

/* Told how much of a wrapped file has been unpacked, from 0 to 100. */
typedef void progress_function(const char *path, unsigned percent);

/* Set the first five fields, and zero the rest. */
struct unpacking {
	const struct source *packed;
	const char *name;	     /* of the compression */
	uint64_t end;		     /* of the packed data, short of any padding */
	progress_function *progress; /* may be NULL */
	bool uncompressed;	     /* `name` is that of a way to bundle files */

	struct window window;
	uint64_t offset;      /* of the next packed byte */
	bool ran_out;	      /* more was asked for than there is */
	struct error trouble; /* met in reading, and no fault of the data */
	struct source unpacked;
};

/* The next packed bytes, valid until the next call. NULL at the end, or if `trouble` is set. */
const uint8_t *unpacking_read(struct unpacking *job, size_t *count);

/* Lets libarchive read the packed data, and returns what archive_read_open1() does. */
int unpacking_attach(struct unpacking *job, struct archive *archive);

/* Starts `job->unpacked`, which the caller must close or hand on even after a failure. */
bool unpacking_start(struct unpacking *job, struct error *error);

/* The same for a job with no `packed`: what is added is copied from elsewhere. */
bool unpacking_start_copy(struct unpacking *job, const char *path, const struct pause *pause,
			  struct error *error);
bool unpacking_add(struct unpacking *job, const uint8_t *bytes, size_t count, struct error *error);

/* Adds the data of the archive's current member. Damage is noted, and is no failure. */
bool unpacking_add_member(struct unpacking *job, struct archive *archive, struct error *error);

/* Notes damage. Unless what came before it is `sound`, no byte of the result is trusted. */
void unpacking_note(struct unpacking *job, bool sound, const char *format, ...) PRINTF_LIKE(3, 4);

/* Makes `job->unpacked` ready to be read. */
bool unpacking_finish(struct unpacking *job, struct error *error);
void unpacking_free(struct unpacking *job);

/* Refuses what has grown too large from `packed_size` bytes. */
bool unpacked_size_allowed(uint64_t size, uint64_t packed_size, struct error *error);

/* What libarchive has to say of its last failure. */
const char *archive_complaint(struct archive *archive);

#endif
