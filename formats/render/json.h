/* Logical records as lines of JSON. */
#ifndef FORMATS_RENDER_JSON_H
#define FORMATS_RENDER_JSON_H

#include "formats/base/buffer.h"

/* The characters and the text must each have BUFFER_SLACK bytes to spare. */
struct json_record {
	uint64_t record;
	uint64_t block;
	bool ok;
	const uint8_t *chars;
	size_t length;
	const uint8_t *text; /* valid UTF-8 */
	size_t text_size;
};

/*
 * Returns the size of the line, and appends it unless `out` is NULL. `members` are further members
 * of the object, as JSON, each after a comma.
 */
size_t json_put_record(struct buffer *out, const struct json_record *record,
		       const struct buffer *members);

/*
 * The same for `count` records that lie end to end. The text is that of them all, one byte for each
 * character, and each record's part of it loses its trailing `blank`s.
 */
size_t json_put_records(struct buffer *out, const struct json_record *first, size_t count,
			uint8_t blank);

#endif
