/*
 * map.svg: the recorded tape to scale, cut into rows like lines of text.
 *
 * It is drawn a pixel of tape at a time, so its size is the same for any number of records.
 */
#include <string.h>
#include <sys/param.h>

#include "formats/base/prose.h"
#include "formats/base/unicode.h"
#include "fs/nodes/node.h"
#include "fs/room/contents.h"

enum { LEFT = 90, TOP = 96, ROW_WIDTH = 900, ROWS = 6, PIXELS = ROWS * ROW_WIDTH };
enum { ROW_PITCH = 58, TAPE_HEIGHT = 26, CAPTION_WIDTH = 8, WIDEST_TITLE = 48 };
enum { ENTRIES_IN_A_STEP = 1024 };

/* Where several share a pixel, the latest of these is shown. */
enum paint { BLANK, ODD_FILE, EVEN_FILE, LABELS, MARK, BAD, PAINTS };

static const struct {
	const char *colour, *name;
} paints[PAINTS] = {
	[BLANK] = { "#e9e4da", "gap" },
	[ODD_FILE] = { "#4477aa", "file 1, 3…" },
	[EVEN_FILE] = { "#88bbdd", "file 2, 4…" },
	[LABELS] = { "#ddaa33", "labels" },
	[MARK] = { "#222222", "tape mark" },
	[BAD] = { "#dd2222", "bad block" },
};

struct drawing {
	struct transport transport; /* a copy, as a measuring tape */
	double pixels_per_nin;
	uint8_t pixels[PIXELS];
};

static size_t pixel_at(const struct drawing *drawing, uint64_t distance_nin)
{
	return MIN((size_t)((double)distance_nin * drawing->pixels_per_nin), PIXELS - 1);
}

static uint64_t start_of(const struct drawing *drawing, size_t entry)
{
	return transport_distance(&drawing->transport, (struct place){ .entry = entry });
}

static bool paint_entries(struct drawing *drawing, const struct volume *volume,
			  const struct pause *pause, struct error *error)
{
	const struct image *image = drawing->transport.reel->image;
	size_t file = 0;

	for (size_t entry = 0; entry < image->count; entry++) {
		const bool mark = entry_is_mark(image, entry);
		const uint64_t end = start_of(drawing, entry + 1);
		const uint64_t length =
			entry_length(image, entry) * drawing->transport.recording.pitch_nin;
		const uint8_t paint = mark						      ? MARK
				      : entry_flags(image, entry) & (ENTRY_BAD | ENTRY_MIXED) ? BAD
				      : volume_is_label_file(volume, file) ? LABELS
				      : file % 2			   ? EVEN_FILE
									   : ODD_FILE;
		const size_t last = pixel_at(drawing, end);
		/* Whatever is not plain data is drawn wide enough to be seen. */
		const size_t first = MIN(pixel_at(drawing, end - length),
					 last - MIN(last, paint > EVEN_FILE ? 2U : 0U));

		for (size_t pixel = first; pixel <= last; pixel++)
			drawing->pixels[pixel] = MAX(drawing->pixels[pixel], paint);
		file += mark;
		if (entry % ENTRIES_IN_A_STEP == 0 && !pause_take(pause, error))
			return false;
	}
	return true;
}

static void put_escaped(struct buffer *out, const char *text)
{
	struct buffer visible = { 0 };

	buffer_put_visible(&visible, text);
	for (size_t at = 0; at < visible.size;) {
		uint32_t point = 0;

		at += utf8_decode(visible.data + at, visible.size - at, &point);
		if (point == '<' || point == '>' || point == '&')
			buffer_printf(out, "&#%u;", point);
		else /* XML has no U+FFFE or U+FFFF. */
			buffer_put_point(out, (point | 1) == 0xFFFF ? NO_CHARACTER : point);
	}
	buffer_free(&visible);
}

static void draw_tape(const struct drawing *drawing, struct buffer *out)
{
	for (size_t from = 0, to = 1; from < PIXELS; from = to++) {
		const size_t y = TOP + from / ROW_WIDTH * ROW_PITCH;
		const uint8_t paint = drawing->pixels[from];
		const size_t overhang = paint >= MARK ? 4 : 0;

		while (to % ROW_WIDTH && drawing->pixels[to] == paint)
			to++;
		if (from % ROW_WIDTH == 0)
			buffer_printf(out,
				      "<text x='%d' y='%zu' text-anchor='end' fill='#555'>%.1f "
				      "ft</text>\n",
				      LEFT - 8, y + 17,
				      (double)from / drawing->pixels_per_nin / (double)FEET(1));
		buffer_printf(out, "<rect x='%zu' y='%zu' width='%zu' height='%zu' fill='%s'/>\n",
			      LEFT + from % ROW_WIDTH, y, to - from, TAPE_HEIGHT + overhang,
			      paints[paint].colour);
	}
}

/* A file's number, and the data set and archive format that start in it. */
static void make_caption(struct buffer *caption, const struct node *node, size_t file)
{
	const struct dataset *dataset = volume_dataset_of(unit_volume(node->unit), file);
	const struct exhibit *exhibit = exhibit_at(node->turn, node->unit, file);

	buffer_clear(caption);
	buffer_printf(caption, "%zu ", file + 1);
	if (dataset && dataset->first_file == file)
		buffer_puts(caption, dataset->name);
	if (exhibit && exhibit->file == file && exhibit->claim.format)
		buffer_printf(caption, "%s(%s)", dataset ? " " : "", exhibit_kind(exhibit));
}

/* Each caption goes over its file's start, or as near as the edge allows, if there is room. */
static void draw_captions(const struct drawing *drawing, const struct node *node,
			  struct buffer *out)
{
	const struct image *image = drawing->transport.reel->image;
	const struct volume *volume = unit_volume(node->unit);
	struct buffer caption = { 0 };
	size_t free_from = 0;

	for (size_t file = 0; file < image->file_count; file++) {
		const size_t pixel = pixel_at(drawing, start_of(drawing, image->files[file].first));
		const size_t row_start = pixel - pixel % ROW_WIDTH;

		if (pixel < free_from || volume_is_label_file(volume, file))
			continue;
		make_caption(&caption, node, file);

		const size_t width = MIN(CAPTION_WIDTH * (caption.size + 1), ROW_WIDTH);
		const size_t from = MIN(pixel, row_start + ROW_WIDTH - width);

		if (from < free_from)
			continue;
		buffer_printf(out, "<text x='%zu' y='%zu' font-family='monospace'>",
			      LEFT + from - row_start, TOP + pixel / ROW_WIDTH * ROW_PITCH - 5);
		put_escaped(out, buffer_text(&caption));
		buffer_puts(out, "</text>\n");
		free_from = from + width;
	}
	buffer_free(&caption);
}

static void draw_heading(const struct drawing *drawing, const struct volume *volume,
			 uint64_t length_nin, struct buffer *out)
{
	const struct reel *reel = drawing->transport.reel;
	const struct image *image = reel->image;
	struct buffer name = { 0 };
	struct buffer title = { 0 };

	buffer_printf(out, "<text x='%d' y='28' font-size='18' font-weight='bold'>", LEFT);
	buffer_put_visible(&name, reel->name);
	prose_put_column(&title, buffer_text(&name),
			 MIN(prose_columns(buffer_text(&name)), WIDEST_TITLE), true);
	put_escaped(out, buffer_text(&title));
	buffer_free(&name);
	buffer_free(&title);
	buffer_puts(out, volume->serial[0] ? ", volume " : "");
	put_escaped(out, volume->serial);
	buffer_printf(out,
		      "</text>\n<text x='%d' y='50' fill='#555'>%u tracks; files: %zu; records: "
		      "%zu; %.1f feet at %u bpi</text>\n",
		      LEFT, image->tracks, image->file_count, image->count - image->marks,
		      (double)length_nin / (double)FEET(1), drawing->transport.recording.density);
	for (int paint = 0; paint < PAINTS; paint++)
		buffer_printf(out,
			      "<rect x='%d' y='%d' width='12' height='12' fill='%s'/><text x='%d' "
			      "y='%d'>%s</text>\n",
			      LEFT + 110 * paint, TOP + ROWS * ROW_PITCH - 10, paints[paint].colour,
			      LEFT + 110 * paint + 17, TOP + ROWS * ROW_PITCH, paints[paint].name);
}

static bool compose_map(const struct node *node, const struct pause *pause, struct buffer *out,
			struct error *error)
{
	struct reel *reel = node_reel(node);

	buffer_printf(out,
		      "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' "
		      "font-family='sans-serif' "
		      "font-size='12' shape-rendering='crispEdges'>\n<rect width='100%%' "
		      "height='100%%' fill='white'/>\n",
		      LEFT + ROW_WIDTH + 30, TOP + ROWS * ROW_PITCH + 20);
	if (reel) {
		struct drawing drawing = { .transport = node->unit->transport };
		const struct volume *volume = catalog_volume(&reel->catalog);
		const uint64_t length_nin = start_of(&drawing, reel->image->count);

		drawing.pixels_per_nin = (PIXELS - 1) / (double)MAX(length_nin, FEET(1));
		if (!contents_of(node->turn, node->unit, CONTENTS_RECOGNISED, pause, error) ||
		    !paint_entries(&drawing, volume, pause, error))
			return false;
		draw_heading(&drawing, volume, length_nin, out);
		draw_tape(&drawing, out);
		draw_captions(&drawing, node, out);
	} else {
		buffer_printf(out,
			      "<text x='%d' y='28' font-size='18'>No reel is mounted.</text>\n",
			      LEFT);
	}
	buffer_puts(out, "</svg>\n");
	return true;
}

const struct node_type map_node = {
	.kind = NODE_MAP,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_map,
};
