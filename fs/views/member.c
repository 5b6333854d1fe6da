#include "fs/views/member.h"

#include <errno.h>

static void stop_driving(struct member_cursor *cursor)
{
	if (cursor->driving)
		drive_end(&cursor->drive);
	cursor->driving = false;
}

static bool drive_to(struct member_cursor *cursor, struct unit *unit, struct error *error)
{
	if (cursor->driving && cursor->drive.unit == unit)
		return true;
	stop_driving(cursor);
	cursor->driving = drive_begin(&cursor->drive, unit, ERRAND_READ, error);
	if (!cursor->driving)
		note_refusal(unit, error);
	return cursor->driving;
}

static bool supply_block(void *context, size_t part, size_t entry, struct delivery *delivery,
			 struct error *error)
{
	struct member_cursor *cursor = context;
	const struct track_part *place = &cursor->reader.saveset->track.parts[part];
	struct unit *unit = cursor->find_unit(cursor->context, place->image);
	const struct manner manner = unit_manner(unit, place->file);
	struct run run = { 0 };

	if (!drive_to(cursor, unit, error))
		return false;

	const enum verdict verdict = drive_read(&cursor->drive, entry, &manner, &run, error);

	if (verdict != READ_GOOD)
		note_bad_read(unit, entry, error);
	*delivery = (struct delivery){ run.chars, run.count, verdict == READ_BAD };
	return verdict != READ_FAILED;
}

void member_cursor_open(struct member_cursor *cursor, const struct saveset *saveset,
			const struct member *member, enum guise guise, bool carry_on)
{
	*cursor = (struct member_cursor){ .carry_on = carry_on };
	reader_open(&cursor->reader, saveset, member, guise,
		    (struct supply){ supply_block, cursor });
}

int member_cursor_read(struct member_cursor *cursor, unit_finder *find_unit, const void *context,
		       uint64_t offset, size_t size, bool whole, struct bytes *out)
{
	struct error error;

	cursor->find_unit = find_unit;
	cursor->context = context;
	buffer_clear(&cursor->out);

	const bool ok =
		reader_read(&cursor->reader, offset, size, cursor->carry_on, &cursor->out, &error);

	stop_driving(cursor);
	if (!ok && (cursor->out.size == 0 || whole || error.code == ENOMEM))
		return error.code;
	*out = (struct bytes){ cursor->out.data, cursor->out.size };
	return 0;
}

void member_cursor_free(struct member_cursor *cursor)
{
	reader_close(&cursor->reader);
	buffer_free(&cursor->out);
}

bool member_reads_plainly(const struct saveset *saveset, const struct member *member,
			  unit_finder *find_unit, const void *context)
{
	const struct splice data = member_data(saveset, member);
	size_t first = 0, last = 0;

	/* A hole has no address, and is taken to be at the end of the tape. */
	saveset_entry_at(saveset, member->at, &first);
	saveset_entry_at(saveset, splice_address(&data, data.size - 1, NULL), &last);
	for (size_t part = first; data.size > 0 && part <= last; part++) {
		const struct track_part *place = &saveset->track.parts[part];
		struct unit *unit = find_unit(context, place->image);
		const struct manner manner = unit_manner(unit, place->file);

		if (!unit_reads_file_plainly(unit, &manner, place->file))
			return false;
	}
	return first <= last;
}
