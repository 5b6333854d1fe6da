#include "fs/room/sets.h"

#include "formats/base/digest.h"
#include "formats/base/serial.h"

const struct volume *unit_volume(const struct unit *unit)
{
	static const struct volume none;

	return unit->transport.reel ? catalog_volume(&unit->transport.reel->catalog) : &none;
}

static bool follows(const struct notice *notice, const struct dataset *dataset)
{
	return dataset_is_continued_by(dataset, &notice->first);
}

static bool precedes(const struct notice *notice, const struct dataset *dataset)
{
	return dataset_is_continued_by(&notice->last, dataset);
}

/* The first other unit whose notice says that it `adjoins` the part, or NULL. */
static struct unit *neighbour(struct room *room, struct part part,
			      bool (*adjoins)(const struct notice *, const struct dataset *))
{
	struct unit *unit = room_next_unit(room, NULL);

	pthread_mutex_lock(&room->lock);
	while (unit &&
	       (unit == part.unit || !adjoins(&room_berth(room, unit)->notice, part.dataset)))
		unit = room_next_unit(room, unit);
	pthread_mutex_unlock(&room->lock);
	return unit;
}

static bool is_in_a_set(const struct turn *turn, const struct unit *unit)
{
	return room_berth(turn->room, unit)->notice.in_a_set;
}

static struct unit *next_reel(const struct turn *turn, struct part part)
{
	return part.dataset->continues ? neighbour(turn->room, part, follows) : NULL;
}

struct part part_after(const struct turn *turn, struct part part)
{
	struct unit *unit = next_reel(turn, part);
	const struct volume *volume = unit && turn_has(turn, unit) ? unit_volume(unit) : NULL;

	if (volume && volume->dataset_count > 0 &&
	    dataset_is_continued_by(part.dataset, volume->datasets))
		return (struct part){ unit, volume->datasets };
	return (struct part){ 0 };
}

static struct unit *reel_to_gather(const struct turn *turn, struct unit *unit)
{
	const struct volume *volume = unit_volume(unit);

	for (size_t i = 0; i < volume->dataset_count; i++) {
		for (struct part part = { unit, &volume->datasets[i] }; part.dataset;
		     part = part_after(turn, part)) {
			struct unit *next = next_reel(turn, part);

			if (next && !turn_has(turn, next))
				return next;
		}
	}
	return NULL;
}

void set_gather(struct turn *turn, struct unit *unit)
{
	for (struct unit *next = NULL;
	     is_in_a_set(turn, unit) && (next = reel_to_gather(turn, unit));) {
		turn_leave(turn);
		turn_add_unit(turn, next);
		turn_take(turn);
	}
}

bool part_lacks_its_start(const struct turn *turn, struct part part)
{
	return part.dataset->section > 1 && !neighbour(turn->room, part, precedes);
}

uint64_t set_generation(const struct turn *turn, struct unit *unit)
{
	struct berth *berth = room_berth(turn->room, unit);
	const struct volume *volume = unit_volume(unit);
	uint64_t digest = 0;

	if (!is_in_a_set(turn, unit))
		return 0;
	for (size_t i = 0; i < volume->dataset_count; i++) {
		const struct part first = { unit, &volume->datasets[i] };

		if (part_lacks_its_start(turn, first))
			digest = digest_add(digest, i);
		for (struct part part = part_after(turn, first); part.dataset;
		     part = part_after(turn, part))
			digest = digest_add(digest_add(digest, part.unit->epoch),
					    part.unit->transport.reel->image->revision);
	}
	if (digest != berth->set_digest) {
		berth->set_digest = digest;
		berth->set_serial = serial_next();
	}
	return berth->set_serial;
}

uint64_t part_blocks(struct part part)
{
	uint64_t blocks = 0;

	for (size_t i = 0; i < part.dataset->file_count; i++)
		blocks += file_records(part.unit->transport.reel->image,
				       part.dataset->first_file + i);
	return blocks;
}

const char *dataset_lack(const struct turn *turn, struct part part)
{
	if (part_lacks_its_start(turn, part))
		return "it begins on a reel that is not mounted";
	for (; part.dataset; part = part_after(turn, part)) {
		if (!part.dataset->has_trailer)
			return "it has no trailer label, and may be cut off";
		if (!dataset_count_agrees(part.dataset, part_blocks(part)))
			return "the tape does not have as many blocks as its trailer label counts";
		if (!part.dataset->continues)
			return NULL;
	}
	return "it continues on a reel that is not mounted";
}
