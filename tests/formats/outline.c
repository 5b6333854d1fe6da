#include "tests/formats/outline.h"

#include <inttypes.h>

static void put_entry(struct buffer *out, const struct image *image, size_t entry)
{
	const unsigned flags = entry_flags(image, entry);

	buffer_printf(out, " %s%s", flags & ENTRY_FLAGGED ? "!" : "",
		      flags & ENTRY_BROKEN ? "?" : "");
	if (flags & ENTRY_MARK)
		buffer_puts(out, "*");
	else
		buffer_printf(out, "%zu%s%s%s", entry_length(image, entry),
			      flags & ENTRY_EVEN ? "e" : "", flags & ENTRY_MIXED ? "m" : "",
			      flags & ENTRY_TOO_WIDE ? "w" : "");
}

static size_t run_length(const struct image *image, size_t first)
{
	size_t end = first + 1;

	while (end < image->count && !entry_gap(image, end) &&
	       !((entry_flags(image, end) ^ entry_flags(image, first)) & ~(unsigned)ENTRY_PACKED) &&
	       entry_length(image, end) == entry_length(image, first))
		end++;
	return end - first;
}

const char *outline(const struct image *image)
{
	struct buffer out = { 0 };

	buffer_printf(&out, "%s:", image->container->name);
	for (size_t entry = 0, run = 0; entry <= image->count; entry += run) {
		run = run_length(image, entry);
		if (entry_gap(image, entry))
			buffer_printf(&out, " ~%" PRIu64, entry_gap(image, entry));
		if (entry < image->count)
			put_entry(&out, image, entry);
		if (run > 1)
			buffer_printf(&out, "x%zu", run);
	}
	for (const struct flaw *flaw = image->flaws;
	     flaw && flaw < image->flaws + image->flaw_count; flaw++)
		buffer_printf(&out, "%s %s%s@%" PRIu64 "+%" PRIu64 "%s",
			      flaw == image->flaws ? ";" : "", flaw->harmless ? "(" : "",
			      flaw->kind, flaw->offset, flaw->size, flaw->harmless ? ")" : "");

	const char *result = text("%s", buffer_text(&out));

	buffer_free(&out);
	return result;
}

const char *outline_file(const char *path, struct image_options options)
{
	struct error error;
	struct image *image = image_open(path, &options, &error);
	const char *result = image ? outline(image) : text("%s", error.text);

	image_close(image);
	return result;
}

const char *outline_hex(const char *hex, const char *container)
{
	save_hex("outlined", hex);
	return outline_file("outlined",
			    (struct image_options){
				    .container = container ? container_named(container) : NULL });
}

const char *outline_tape(const char *objects)
{
	tape("outlined", objects);
	return outline_file("outlined", (struct image_options){ .tracks = 9 });
}

const char *copies(const char *part, unsigned count)
{
	struct buffer whole = { 0 };

	while (count-- > 0)
		buffer_puts(&whole, part);

	const char *result = text("%s", buffer_text(&whole));

	buffer_free(&whole);
	return result;
}
