#include "fs/room/faults.h"

#include "formats/archives/reader.h"

struct inquiry {
	const struct image *image;
	const struct saveset *saveset;
	char name[NAME_MAX + 1];
	struct buffer detail;
	fault_function *tell;
	void *context;
};

static void tell_detail(struct inquiry *inquiry, uint64_t at)
{
	size_t part = 0;
	const size_t entry = saveset_entry_at(inquiry->saveset, at, &part);
	const struct image *image = inquiry->saveset->track.parts[part].image;

	if (image != inquiry->image)
		buffer_printf(&inquiry->detail, " (on %s)", image->source.path);
	inquiry->tell(inquiry->context, image == inquiry->image ? entry : NO_ENTRY,
		      buffer_text(&inquiry->detail));
	buffer_clear(&inquiry->detail);
}

static bool check_members(struct inquiry *inquiry, const struct pause *pause, struct error *error)
{
	const struct saveset *saveset = inquiry->saveset;

	for (uint32_t name = 0; name < saveset->tree.count; name++) {
		struct member *member = saveset_member(saveset, name);

		if (member->type == MEMBER_FILE &&
		    !member_measure(saveset, member, GUISE_ORIGINAL, pause, error))
			return false;
		if (!member_fault(member))
			continue;
		buffer_puts(&inquiry->detail, inquiry->name);
		tree_put_path(&inquiry->detail, &saveset->tree, name);
		buffer_printf(&inquiry->detail, " %s", member_fault(member));
		tell_detail(inquiry, member->at);
	}
	return true;
}

static bool check_saveset(struct inquiry *inquiry, const struct pause *pause, struct error *error)
{
	const struct saveset *saveset = inquiry->saveset;

	if (saveset->refusal) {
		buffer_printf(
			&inquiry->detail, "%s cannot be opened as %s, and is shown as %s.bin: %s",
			inquiry->name, saveset->format->name, inquiry->name, saveset->refusal);
		tell_detail(inquiry, 0);
		return true;
	}
	for (size_t i = 0; i < saveset->note_count; i++) {
		buffer_printf(&inquiry->detail, "%s: %s", inquiry->name,
			      (const char *)saveset->note_texts.data + saveset->notes[i].text);
		tell_detail(inquiry, saveset->notes[i].at);
	}
	return check_members(inquiry, pause, error);
}

bool archive_faults(const struct turn *turn, struct unit *unit, fault_function *tell, void *context,
		    const struct pause *pause, struct error *error)
{
	struct inquiry inquiry = { .image = unit->transport.reel->image,
				   .tell = tell,
				   .context = context };
	const struct contents *contents = contents_of(turn, unit, CONTENTS_LISTED, pause, error);
	bool ok = contents;

	for (size_t i = 0; ok && i < contents->count; i++) {
		inquiry.saveset = contents->exhibits[i].saveset;
		exhibit_name(inquiry.name, unit, &contents->exhibits[i]);
		ok = !inquiry.saveset || check_saveset(&inquiry, pause, error);
	}
	buffer_free(&inquiry.detail);
	return ok;
}
