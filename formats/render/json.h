/* A logical record as one line of JSON. */
#ifndef FORMATS_RENDER_JSON_H
#define FORMATS_RENDER_JSON_H

#include "formats/base/buffer.h"

struct json_record {
	uint64_t record;
	uint64_t block;
	bool ok;
	const uint8_t *chars;
	size_t length;
	const uint8_t *text; /* valid UTF-8 */
	size_t text_size;
	const struct buffer *members; /* any more, as JSON, each after a comma */
};

/* Returns the size of the line, and appends it unless `out` is NULL. */
size_t json_put_record(struct buffer *out, const struct json_record *record);

#endif
