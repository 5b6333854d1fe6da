/*
 * What tar and cpio share: each member is a header and then its data, and libarchive reads the
 * headers. Finding the first, finding the next after damage, and undoing compression are done here.
 */
#ifndef FORMATS_ARCHIVES_UNIX_SERIAL_H
#define FORMATS_ARCHIVES_UNIX_SERIAL_H

#include <archive.h>

#include "formats/archives/unix/unix.h"

struct serial_format {
	int (*support)(struct archive *archive);
	size_t alignment; /* of headers */
	size_t end_size; /* of the zeros that end an archive, if libarchive may leave some unread */

	/* Whether a header starts these bytes: UNIX_BLOCK or more, unless the tape ends. */
	bool (*is_header)(const uint8_t *bytes, size_t size);

	/* Whether they look like a header that is damaged. */
	bool (*was_header)(const uint8_t *bytes, size_t size);

	/* If not NULL: tests the data of the member whose header is at `at`. */
	bool (*data_holds)(struct stream *stream, uint64_t at, const struct splice *data);
};

/*
 * Fills `head` with the start of the archive, unpacked if need be, and returns where in it the
 * first header is; or SIZE_MAX. A boot program or damage may come before that.
 */
size_t serial_find_start(struct stream *stream, const struct serial_format *format,
			 struct buffer *head);

void serial_list(struct listing *listing, const struct serial_format *format);

#endif
