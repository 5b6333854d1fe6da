/* errors: everything that is wrong with a reel, in tape order. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "engine/host/drive.h"
#include "formats/base/unicode.h"
#include "fs/nodes/node.h"
#include "fs/room/faults.h"
#include "fs/room/warnings.h"
#include "fs/views/view.h"

enum { MOST_ROWS = 200000 };

struct row {
	size_t entry;
	size_t at, size; /* in the text */
};

struct table {
	struct unit *unit;
	const struct image *image;
	struct row *rows;
	size_t count, capacity, left_out;
	struct buffer text;

	const struct pause *pause;
	struct error *stop; /* why the pause failed; after that, the image may be gone */
};

/* Neighbouring records with the same fault make one row. */
struct streak {
	const char *kind;
	const char *detail;
	size_t first, count;
};

static void add_row(struct table *table, size_t entry, bool whole_file, uint64_t offset,
		    const char *kind, const char *detail, const char *extent)
{
	struct row *rows = table->count < MOST_ROWS ? array_grow(table->rows, &table->capacity,
								 table->count, sizeof(*rows))
						    : NULL;
	struct buffer *text = &table->text;
	const size_t at = text->size;

	if (!rows) {
		table->left_out++;
		return;
	}
	if (entry == NO_ENTRY) {
		buffer_puts(text, "-\t-\t-");
	} else {
		const size_t file = image_file_of(table->image, entry);

		if (whole_file)
			buffer_printf(text, "%zu\t-\t%" PRIu64, file + 1, offset);
		else
			buffer_printf(text, "%zu\t%zu\t%" PRIu64, file + 1,
				      entry - table->image->files[file].first + 1, offset);
	}
	buffer_printf(text, "\t%s\t", kind);
	buffer_put_visible(text, detail);
	buffer_printf(text, "%s\n", extent);
	table->rows = rows;
	rows[table->count++] = (struct row){ entry, at, text->size - at };
}

static void add_record_row(struct table *table, size_t entry, const char *kind, const char *detail)
{
	if (entry != NO_ENTRY && entry > table->image->count)
		entry = NO_ENTRY;
	add_row(table, entry, false, entry == NO_ENTRY ? 0 : entry_offset(table->image, entry),
		kind, detail, "");
}

static void add_file_row(struct table *table, size_t file, const char *detail)
{
	const size_t entry =
		file <= table->image->marks ? table->image->files[file].first : table->image->count;

	add_row(table, entry, true, entry_offset(table->image, entry), "label", detail, "");
}

/* Extends the streak with a record, or with `detail` NULL ends it. */
static void continue_streak(struct table *table, struct streak *streak, size_t entry,
			    const char *detail)
{
	char extent[48] = "";

	if (detail && detail == streak->detail) {
		streak->count++;
		return;
	}
	if (streak->count > 1)
		snprintf(extent, sizeof(extent), " (%zu records in a row)", streak->count);
	if (streak->detail)
		add_row(table, streak->first, false, entry_offset(table->image, streak->first),
			streak->kind, streak->detail, extent);
	*streak = (struct streak){ streak->kind, detail, entry, detail != NULL };
}

static bool check_frames(struct table *table, size_t file, const struct manner *manner)
{
	const struct image *image = table->image;
	struct streak short_words = { .kind = "partial-word" };
	struct streak wrong_parity = { .kind = "parity" };

	for (size_t entry = image->files[file].first; entry < file_end(image, file); entry++) {
		const unsigned flags = entry_flags(image, entry);
		const bool mixed = flags & ENTRY_MIXED;

		if (flags & ENTRY_FLAGGED)
			add_record_row(table, entry, "flagged",
				       "the image marks it as read with an error");
		if (flags & ENTRY_TOO_WIDE)
			add_record_row(table, entry, "width",
				       "it uses eight bits, which seven tracks cannot hold");
		if (mixed && !(flags & ENTRY_BAD))
			add_record_row(table, entry, "parity",
				       "some of its frames have the wrong parity");
		continue_streak(table, &wrong_parity, entry,
				mixed || !unit_rejects_parity(table->unit, entry) ? NULL
				: flags & ENTRY_EVEN
					? "it has even parity, and is being read with odd"
					: "it has odd parity, and is being read with even");
		continue_streak(table, &short_words, entry,
				entry_length(image, entry) % manner->word_frames
					? "not a whole number of words; delivered whole"
					: NULL);
		if (!pause_take(table->pause, table->stop))
			return false;
	}
	continue_streak(table, &wrong_parity, 0, NULL);
	continue_streak(table, &short_words, 0, NULL);
	return true;
}

static bool check_records(struct table *table, struct fetcher *fetcher, size_t file,
			  const struct manner *manner)
{
	const struct image *image = table->image;
	const struct presentation presentation =
		file_presentation(table->unit, file, manner, FORM_DATA);
	const struct record_format *format = presentation.recipe.format;
	const struct dataset *dataset =
		volume_dataset_of(catalog_volume(&table->unit->transport.reel->catalog), file);
	const size_t first = image->files[file].first;
	const size_t end =
		format->fixed || format->describes_itself ? file_end(image, file) : first;
	struct renderer renderer = { .measuring = true };
	struct streak faults = { .kind = "format" };
	struct error error;

	render_from(&renderer, &presentation, &(struct bookmark){ 0 });
	for (size_t entry = first; entry < end; entry++) {
		const uint8_t *chars = fetch_chars(fetcher, image, entry, &error);

		if (!chars) {
			add_record_row(table, entry, "read", error.text);
			break;
		}
		render_block(&renderer, &(struct block){ chars, entry_length(image, entry),
							 .index = entry - first });
		/* A record may span the reels of a data set. */
		if (entry > first || !dataset || dataset->section <= 1 || !format->spanned)
			continue_streak(table, &faults, entry, renderer.fault);
		if (!pause_take(table->pause, table->stop)) {
			renderer_free(&renderer);
			return false;
		}
	}
	render_end(&renderer);
	if (renderer.fault && !(dataset && dataset->continues))
		continue_streak(table, &faults, end - 1, renderer.fault);
	continue_streak(table, &faults, 0, NULL);
	renderer_free(&renderer);
	return true;
}

/* The file whose fields are being checked. */
struct audited {
	struct table *table;
	size_t first; /* entry */
};

static void add_field_row(void *context, size_t block, const char *detail)
{
	const struct audited *audited = context;

	add_record_row(audited->table, audited->first + block, "field", detail);
}

static bool check_fields(struct table *table, struct fetcher *fetcher, size_t file,
			 const struct manner *manner)
{
	const struct image *image = table->image;
	const struct presentation presentation =
		file_presentation(table->unit, file, manner, FORM_CSV);
	struct audited audited = { table, image->files[file].first };
	struct audit audit = { .report = add_field_row, .context = &audited };
	struct renderer renderer = { .measuring = true, .audit = &audit };
	struct error error;
	bool ok = true;

	if (!presentation.recipe.layout)
		return true;
	if (!file_fits_its_layout(table->unit, file, &error))
		add_row(table, audited.first, true, entry_offset(image, audited.first), "layout",
			error.text, "");
	if (!layout_is_legible(presentation.recipe.layout, &error))
		add_row(table, audited.first, true, entry_offset(image, audited.first), "layout",
			error.text, "");
	render_from(&renderer, &presentation, &(struct bookmark){ 0 });
	for (size_t entry = audited.first; ok && entry < file_end(image, file); entry++) {
		const uint8_t *chars = fetch_chars(fetcher, image, entry, &error);

		if (!chars) {
			add_record_row(table, entry, "field",
				       "the fields from here on could not be checked");
			break;
		}
		render_block(&renderer,
			     &(struct block){ chars, entry_length(image, entry),
					      .index = entry - audited.first,
					      .even = entry_flags(image, entry) & ENTRY_EVEN });
		ok = pause_take(table->pause, table->stop);
	}
	if (ok) {
		render_end(&renderer);
		audit_end(&audit);
	}
	table->text.failed |= audit.failed || render_failed(&renderer);
	audit_free(&audit);
	renderer_free(&renderer);
	return ok;
}

static void check_labels(struct table *table, const struct turn *turn)
{
	const struct volume *volume = catalog_volume(&table->unit->transport.reel->catalog);

	for (size_t i = 0; i < volume->note_count; i++)
		add_file_row(table, volume->notes[i].file, volume->notes[i].text);
	for (size_t i = 0; i < volume->dataset_count; i++) {
		const struct dataset *dataset = &volume->datasets[i];

		if (part_lacks_its_start(turn, (struct part){ table->unit, dataset }))
			add_file_row(table, dataset->first_file,
				     "the data set begins on a reel that is not mounted");
		if (dataset->continues &&
		    !part_after(turn, (struct part){ table->unit, dataset }).dataset)
			add_file_row(table, dataset->first_file,
				     "the data set is continued on a reel that is not mounted");
	}
}

/* A table has its row at the first file that is read with it. */
static void check_code_tables(struct table *table)
{
	const struct code *last = NULL;
	struct error error;

	for (size_t file = 0; file < table->image->file_count; file++) {
		const struct code *code =
			reel_file_settings(table->unit->transport.reel, file).recipe.code;
		const size_t first = table->image->files[file].first;

		if (code && code != last && !code_is_whole(code, &error)) {
			add_row(table, first, true, entry_offset(table->image, first), "code",
				error.text, "");
			last = code;
		}
	}
}

static void add_archive_row(void *table, size_t entry, const char *detail)
{
	add_record_row(table, entry, "archive", detail);
}

/* The blocks of an archive are as it wants them, whatever record format they were taken for. */
static bool has_records(const struct turn *turn, struct unit *unit, size_t file)
{
	const struct exhibit *exhibit = exhibit_at(turn, unit, file);

	return !exhibit || !exhibit_saveset(exhibit) ||
	       catalog_decision(&unit->transport.reel->catalog, file).format_by != BY_GUESS;
}

static bool collect(struct table *table, const struct turn *turn, struct fetcher *fetcher)
{
	struct reel *reel = table->unit->transport.reel;
	const struct image *image = table->image;
	char extent[48];

	for (size_t i = 0; i < image->flaw_count; i++) {
		const struct flaw *flaw = &image->flaws[i];

		snprintf(extent, sizeof(extent), " (%" PRIu64 " bytes)", flaw->size);
		add_row(table, flaw->entry, false, flaw->offset, flaw->kind, flaw->detail,
			flaw->size ? extent : "");
	}
	check_labels(table, turn);
	check_code_tables(table);
	if (!archive_faults(turn, table->unit, add_archive_row, table, table->pause, table->stop))
		return false;
	for (size_t file = 0; file < image->file_count; file++) {
		const struct manner manner = unit_manner(table->unit, file);
		const char *note = catalog_decision(&reel->catalog, file).note;

		if (note)
			add_file_row(table, file, note);
		if (!check_frames(table, file, &manner) ||
		    (has_records(turn, table->unit, file) &&
		     !check_records(table, fetcher, file, &manner)) ||
		    !check_fields(table, fetcher, file, &manner) ||
		    !pause_take(table->pause, table->stop))
			return false;
	}
	for (size_t i = 0; i < reel->incident_count; i++)
		add_record_row(table, reel->incidents[i].entry, reel->incidents[i].kind,
			       reel->incidents[i].detail);
	return true;
}

static int in_tape_order(const void *one, const void *other)
{
	const struct row *a = one;
	const struct row *b = other;

	if (a->entry != b->entry)
		return a->entry < b->entry ? -1 : 1;
	return a->at < b->at ? -1 : 1;
}

static void put_rows(struct table *table, struct buffer *out)
{
	out->failed |= table->text.failed;
	if (table->count > 1)
		qsort(table->rows, table->count, sizeof(*table->rows), in_tape_order);
	for (size_t i = 0; i < table->count && !out->failed; i++)
		buffer_append(out, table->text.data + table->rows[i].at, table->rows[i].size);
	if (table->left_out)
		buffer_printf(out, "-\t-\t-\tlimit\t%zu more rows are over the limit of %d\n",
			      table->left_out, MOST_ROWS);
}

static bool compose_errors(const struct node *node, const struct pause *pause, struct buffer *out,
			   struct error *error)
{
	buffer_puts(out, "file\trecord\toffset\tkind\tdetail\n");
	if (!node_reel(node))
		return true;

	struct table table = {
		.unit = node->unit, .image = node_reel(node)->image, .pause = pause, .stop = error
	};
	struct fetcher fetcher = { 0 };
	const bool ok = collect(&table, node->turn, &fetcher);

	if (ok)
		put_rows(&table, out);
	fetcher_free(&fetcher);
	free(table.rows);
	buffer_free(&table.text);
	return ok;
}

const struct node_type errors_node = {
	.kind = NODE_ERRORS,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_errors,
};
