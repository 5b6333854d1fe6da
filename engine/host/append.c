#include "engine/host/append.h"

#include <bsd/string.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "engine/host/drive.h"
#include "formats/labels/standard.h"
#include "formats/records/blocking.h"
#include "formats/records/packer.h"

/* A record of text and a block of bytes on nine tracks. On seven, each control has its own. */
enum { CARD = 80, TAR_BLOCK = 10240 };

struct append {
	struct unit *unit;
	uint32_t load_count;
	size_t number;
	bool labelled;
	const struct code *label_code;
	struct dataset dataset; /* its recipe and block count serve a plain file too */
	struct packer packer;
	struct drive drive;

	bool started;	     /* something has been acknowledged or is on its way */
	bool dirty;	     /* and not all of it is flushed */
	bool needs_mark;     /* the file before this one lacks its own */
	bool half_character; /* the last flush left one out */
	size_t next_entry;
	uint64_t revision; /* of the image, after the last flush */
	struct error failure;
};

static bool choose_recipe(struct append *append, struct error *error)
{
	struct unit *unit = append->unit;
	struct reel *reel = unit->transport.reel;
	const struct controller *type = unit->machine->type;
	const struct manner manner = unit_manner(unit, NO_ENTRY);
	const bool seven = reel->image->tracks == 7;
	struct recipe *recipe = &append->dataset.recipe;

	*recipe = reel->settings.recipe;
	recipe->char_bits = manner.shape.char_bits;
	recipe->ansi_padding = append->labelled && append->label_code->passes_utf8;
	if (manner.code)
		recipe->code = manner.code;
	else if (append->packer.text)
		recipe->code = reel_writing_code(reel);
	append->packer.word_frames = manner.word_frames;

	/* Bytes are cut into records only if these are fixed, or labels describe them. */
	if (!append->packer.text &&
	    !(recipe->format ? recipe->format->fixed || append->labelled : recipe->lrecl)) {
		recipe->format = &u_format;
		recipe->lrecl = 0;
		if (!recipe->blksize)
			recipe->blksize = seven ? type->binary_blksize : TAR_BLOCK;
	}
	if (!recipe->format && seven && !recipe->lrecl && !recipe->blksize)
		recipe->blksize = type->usual_blksize;
	if (!recipe->format)
		recipe->format = &fb_format;
	return recipe_complete(recipe, seven ? type->usual_lrecl : CARD, error);
}

static bool take_name(struct append *append, const char *name, struct error *error)
{
	struct reel *reel = append->unit->transport.reel;
	const struct volume *volume = catalog_volume(&reel->catalog);
	struct dataset *dataset = &append->dataset;

	if (!volume->standard || volume->code->bits != image_frame_bits(reel->image) ||
	    volume->code == code_named("gbcd"))
		return FAIL(error, EPERM,
			    "data sets are written only on a reel with IBM or ANSI labels");
	if (!unit_manner(append->unit, NO_ENTRY).verbatim)
		return FAIL(error, EINVAL,
			    "labels cannot be written through a translator; set mode=auto");
	if (!label_accept_name(dataset->name, name, LABEL_NAME_LENGTH, error))
		return false;
	for (const char *c = dataset->name; *c; c++)
		if (code_encode(volume->code, (uint8_t)*c) < 0)
			return FAIL(error, EINVAL, "the labels' code has no '%c'", *c);
	append->labelled = true;
	append->label_code = volume->code;
	strlcpy(dataset->set, volume->serial, LABEL_SERIAL_LENGTH + 1);
	dataset->created = time(NULL);
	return true;
}

static bool nobody_else_writes(const struct append *append, struct error *error)
{
	const struct append *other = append->unit->append;

	return !other || other == append || !other->dirty ||
	       FAIL(error, EBUSY, "another file is being appended to this reel");
}

static bool is_next(const struct append *append, struct error *error)
{
	struct reel *reel = append->unit->transport.reel;
	const size_t next = 1 + (append->labelled ? catalog_volume(&reel->catalog)->dataset_count
						  : reel->image->file_count);

	return !append->number || append->number == next ||
	       FAIL(error, EPERM, "only the next number, %zu, can be written", next);
}

/* A refusal to start says nothing about the reel, so it stays out of `errors`. */
static void tell(struct unit *unit, const struct error *error)
{
	machine_tell(unit->machine, error);
	if (unit->transport.reel && error->code != EPERM && error->code != EROFS &&
	    error->code != EBUSY)
		reel_note(unit->transport.reel, NO_ENTRY, "write", error->text);
}

static bool put(struct append *append, const uint8_t *chars, size_t count, struct error *error)
{
	return drive_write(&append->drive, append->next_entry++, chars, count, error);
}

static bool put_mark(struct append *append, struct error *error)
{
	return put(append, NULL, 0, error);
}

static bool put_data(void *context, const uint8_t *chars, size_t count, struct error *error)
{
	struct append *append = context;

	append->dataset.claimed_blocks++;
	return put(append, chars, count, error);
}

struct append *append_open(struct unit *unit, const struct append_request *request,
			   struct error *error)
{
	struct append *append = calloc(1, sizeof(*append));

	if (!append) {
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	append->unit = unit;
	append->load_count = unit->load_count;
	append->number = request->number;
	append->packer.text = request->text;
	append->packer.blocker = (struct blocker){ .recipe = &append->dataset.recipe,
						   .emit = put_data,
						   .context = append };
	if (drive_available(unit, ERRAND_WRITE, error) && nobody_else_writes(append, error) &&
	    (!request->name || take_name(append, request->name, error)) && is_next(append, error) &&
	    choose_recipe(append, error)) {
		machine_tell(unit->machine, NULL);
		return append;
	}
	tell(unit, error);
	free(append);
	return NULL;
}

static bool put_labels(struct append *append, const char *kind, struct error *error)
{
	struct buffer labels = { 0 };

	compose_dataset_labels(&labels, append->label_code, kind, &append->dataset);

	bool ok = !labels.failed || FAIL_MEMORY(error);

	for (size_t at = 0; ok && at < labels.size; at += LABEL_LENGTH)
		ok = put(append, labels.data + at, LABEL_LENGTH, error);
	buffer_free(&labels);
	return ok && put_mark(append, error);
}

enum step { STEP_BEGIN, STEP_COMMIT, STEP_ROLL_BACK };

/* The one place where an append syncs. It is never reached while the driver is running. */
static bool wait_for_disk(struct append *append, enum step step, struct error *error)
{
	struct image *image = append->unit->transport.reel->image;

	if (step == STEP_BEGIN)
		return record_begin(image, append->next_entry, error);
	return step == STEP_COMMIT ? record_commit(image, error) : record_roll_back(image, error);
}

/* Finds the end of the last file. */
static bool find_start(struct append *append, struct error *error)
{
	struct reel *reel = append->unit->transport.reel;
	const struct image *image = reel->image;
	const struct volume *volume = catalog_volume(&reel->catalog);
	const size_t end = image->file_count ? file_end(image, image->file_count - 1) : 0;
	const bool first_dataset =
		append->labelled && volume->dataset_count == 0 && image->file_count == 1;

	append->needs_mark = !first_dataset && end > 0 && end == image->count;
	append->dataset.sequence = (unsigned)volume->dataset_count + 1;
	append->next_entry =
		first_dataset ? volume->volume_labels : end + (end > 0 && !append->needs_mark);
	return is_next(append, error);
}

/* Writes what goes before the data, once. */
static bool put_opening(struct append *append, struct error *error)
{
	if (append->started)
		return true;
	append->started = true;
	return (!append->needs_mark || put_mark(append, error)) &&
	       (!append->labelled || put_labels(append, "HDR", error));
}

/* Takes the reel for this append, until the next flush. */
static bool resume(struct append *append, struct error *error)
{
	const struct reel *reel = append->unit->transport.reel;

	if (append->dirty)
		return true;
	if (!drive_available(append->unit, ERRAND_WRITE, error) ||
	    !nobody_else_writes(append, error))
		return false;
	if (append->started && append->revision != reel->image->revision)
		return FAIL(error, EBUSY,
			    "something else has been written to the reel since this file");
	if (!append->started && !find_start(append, error))
		return false;
	append->unit->append = append;
	append->dirty = true;
	return wait_for_disk(append, STEP_BEGIN, error);
}

static bool give_up(struct append *append, struct error *error)
{
	struct unit *unit = append->unit;
	struct error second;

	if (append->dirty) {
		struct transport *transport = &unit->transport;

		if (!wait_for_disk(append, STEP_ROLL_BACK, &second))
			reel_note(transport->reel, NO_ENTRY, "write", second.text);
		if (transport->place.entry > transport->reel->image->count)
			transport->place = (struct place){ .entry = transport->reel->image->count,
							   .past_gap = true };
		append->dirty = false;
	}
	append->failure = *error;
	tell(unit, error);
	return false;
}

static bool usable(struct append *append, struct error *error)
{
	if (!append->failure.code && append->load_count != append->unit->load_count)
		error_set(&append->failure, ESTALE, "the reel was taken off the unit");
	if (append->failure.code)
		*error = append->failure;
	return !append->failure.code;
}

bool append_write(struct append *append, const uint8_t *bytes, size_t count, struct error *error)
{
	if (!usable(append, error))
		return false;
	if (!resume(append, error) ||
	    !drive_begin(&append->drive, append->unit, ERRAND_WRITE, error))
		return give_up(append, error);

	const bool ok =
		put_opening(append, error) && packer_feed(&append->packer, bytes, count, error);

	drive_end(&append->drive);
	return ok || give_up(append, error);
}

void append_abandon(struct append *append, struct error *error)
{
	if (usable(append, error))
		give_up(append, error);
}

/* Writes an ending, but leaves the append as if it had not. */
static bool put_ending(struct append *append, struct error *error)
{
	const size_t next_entry = append->next_entry;
	const uint64_t blocks = append->dataset.claimed_blocks;
	struct packer whole = append->packer;

	if (!drive_begin(&append->drive, append->unit, ERRAND_WRITE, error))
		return false;
	/* The kernel flushes whenever a duplicate is closed, so the rest may be yet to come. */
	append->half_character = lines_drop_half_character(&whole.lines);

	const bool ok = packer_emit_rest(&whole, error) && put_mark(append, error) &&
			(!append->labelled || put_labels(append, "EOF", error)) &&
			put_mark(append, error);

	drive_end(&append->drive);
	append->next_entry = next_entry;
	append->dataset.claimed_blocks = blocks;
	return ok;
}

bool append_flush(struct append *append, struct error *error)
{
	if (!append->dirty)
		return !append->failure.code || append->failure.code == ESTALE ||
		       usable(append, error);
	if (!put_ending(append, error) || !wait_for_disk(append, STEP_COMMIT, error))
		return give_up(append, error);

	struct reel *reel = append->unit->transport.reel;

	if (append->packer.text && !append->labelled &&
	    unit_manner(append->unit, NO_ENTRY).verbatim)
		catalog_remember(&reel->catalog, image_file_of(reel->image, append->next_entry),
				 &append->dataset.recipe);
	append->revision = reel->image->revision;
	append->dirty = false;
	return true;
}

void append_settle(struct unit *unit)
{
	struct error error;

	if (unit->append)
		append_flush(unit->append, &error);
}

void append_detach(struct unit *unit)
{
	struct append *append = unit->append;
	struct error error;

	if (append && append_flush(append, &error))
		error_set(&append->failure, ESTALE, "the reel was changed at the panel");
	unit->append = NULL;
}

void append_close(struct append *append)
{
	struct error error;

	if (append_flush(append, &error) && append->half_character && usable(append, &error)) {
		error_set(&error, EINVAL,
			  "line %" PRIu64
			  " ends in part of a character, which was left out; is the text UTF-8?",
			  append->packer.lines.number + 1);
		tell(append->unit, &error);
	}
	if (append->unit->append == append)
		append->unit->append = NULL;
	packer_free(&append->packer);
	free(append);
}
