#include "fs/views/preview.h"

#include <ctype.h>

#include "formats/base/unicode.h"

enum { MOST_BLOCKS = 64 };

static bool is_legible(uint32_t point)
{
	return point > ' ' && point != NO_CHARACTER && !unicode_is_control(point) &&
	       (point < CONTROL_PICTURES || point > CONTROL_PICTURES + '!');
}

/* A rule of stars or dashes says nothing, so a run of one sign is cut to three. */
static bool lengthens_a_rule(const struct buffer *out, uint32_t point)
{
	const uint8_t *end = out->data + out->size;

	return point < 0x80 && ispunct((int)point) && out->size >= 3 && end[-1] == point &&
	       end[-2] == point && end[-3] == point;
}

static void take_words(struct buffer *out, const struct buffer *text, size_t enough)
{
	for (size_t at = 0; at < text->size && out->size < enough;) {
		uint32_t point = 0;
		const size_t size = utf8_decode(text->data + at, text->size - at, &point);
		const bool legible = size && is_legible(point);

		at += size ? size : 1;
		if (legible && !(out->data && lengthens_a_rule(out, point)))
			buffer_put_point(out, point);
		else if (!legible && out->size > 0 && out->data[out->size - 1] != ' ')
			buffer_puts(out, " ");
	}
}

void preview_file(struct buffer *out, struct unit *unit, size_t file, enum form form, size_t enough)
{
	struct reel *reel = unit->transport.reel;
	const struct image *image = reel->image;
	const struct presentation presentation = reel_presentation(reel, file, form);
	const size_t first = image->files[file].first;
	struct renderer renderer = { 0 };
	struct fetcher fetcher = { 0 };
	struct error ignored; /* `errors` tells of it */

	render_from(&renderer, &presentation, &(struct bookmark){ 0 });
	for (size_t i = 0; i < file_records(image, file) && i < MOST_BLOCKS && out->size < enough;
	     i++) {
		const uint8_t *chars = fetch_chars(&fetcher, image, first + i, &ignored);

		if (!chars)
			break;
		render_block(&renderer,
			     &(struct block){ chars, entry_length(image, first + i), .index = i });
		if (i + 1 == file_records(image, file))
			render_end(&renderer);
		take_words(out, &renderer.out, enough);
		buffer_clear(&renderer.out);
	}
	renderer_free(&renderer);
	fetcher_free(&fetcher);
}
