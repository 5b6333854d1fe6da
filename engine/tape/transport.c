#include "engine/tape/transport.h"

#include <errno.h>
#include <sys/param.h>

/* A marked bad spot, with the margins punched before and after it. */
#define BAD_SPOT_NIN MILS(2500)

/* No tape has more blank on it than a whole reel. */
#define MOST_OVERRUN_NIN FEET(2400)

static uint64_t time_to(uint64_t distance_nin, uint32_t speed_tenths)
{
	return distance_nin * 10 / speed_tenths;
}

static uint64_t measure(const struct image *image, const struct recording *recording,
			struct place place)
{
	const uint64_t frames = image->entries[place.entry].frames_before +
				image_erased_before(image, place.entry, place.past_gap);

	return frames * recording->pitch_nin + place.entry * recording->gap_nin +
	       image_file_of(image, place.entry) * recording->mark_nin;
}

static bool lies_before(struct place one, struct place other)
{
	return one.entry < other.entry ||
	       (one.entry == other.entry && one.past_gap < other.past_gap);
}

static bool follows_selection(const struct transport *transport)
{
	return transport->layout.count == 0 ||
	       (transport->place.entry == 0 && !transport->layout.mixed);
}

uint64_t transport_distance(const struct transport *transport, struct place place)
{
	if (follows_selection(transport))
		return measure(transport->reel->image, &transport->recording, place);

	const struct stretch *stretch = &transport->layout.stretches[transport->layout.count - 1];

	while (lies_before(place, stretch->start))
		stretch--;
	return measure(transport->reel->image, &stretch->recording, place) + stretch->shift_nin;
}

static void adopt_selection(struct transport *transport)
{
	transport->layout.stretches[0] = (struct stretch){ .recording = transport->recording };
	transport->layout.count = 1;
	transport->layout.frontier = 0;
	transport->layout.mixed = false;
}

static bool selection_is_new(const struct transport *transport)
{
	const struct recording *was =
		&transport->layout.stretches[transport->layout.count - 1].recording;

	return was->pitch_nin != transport->recording.pitch_nin ||
	       was->gap_nin != transport->recording.gap_nin;
}

/* Makes what lies ahead follow the selected recording. Returns the distance of the place. */
static uint64_t start_stretch(struct transport *transport)
{
	struct layout *layout = &transport->layout;
	const struct recording *now = &transport->recording;
	const struct place place = transport->place;
	const uint64_t here = transport_distance(transport, place);

	if (here == 0 || follows_selection(transport))
		adopt_selection(transport);
	while (layout->count > 1 && !lies_before(layout->stretches[layout->count - 1].start, place))
		layout->count--;
	if (selection_is_new(transport) && layout->count < MOST_STRETCHES)
		layout->stretches[layout->count++] =
			(struct stretch){ .start = place,
					  .recording = *now,
					  .shift_nin = here - measure(transport->reel->image, now,
								      place) };
	return transport_distance(transport, place);
}

static uint64_t head_distance(const struct transport *transport)
{
	/* A file appended meanwhile has filled the blank tape. */
	const bool at_end = transport->place.entry == transport->reel->image->count;

	return transport_distance(transport, transport->place) +
	       (at_end ? transport->overrun_nin : 0);
}

uint64_t transport_position(const struct transport *transport, uint64_t now_ns)
{
	if (now_ns >= transport->rewind_end_ns || now_ns < transport->rewind_start_ns)
		return head_distance(transport);

	const uint64_t covered =
		(now_ns - transport->rewind_start_ns) / 10 * transport->recording.rewind_tenths;

	return transport->rewind_from_nin - MIN(covered, transport->rewind_from_nin);
}

uint64_t transport_travel_ns(const struct transport *transport, uint64_t distance_nin)
{
	return time_to(distance_nin, transport->recording.speed_tenths);
}

bool transport_at_load_point(const struct transport *transport)
{
	return transport->place.entry == 0 && head_distance(transport) == 0;
}

uint64_t transport_tape_left(const struct transport *transport)
{
	const uint64_t length = FEET(transport->reel->settings.length_feet);

	return length ? length - MIN(length, head_distance(transport)) : UINT64_MAX;
}

static uint64_t time_between(const struct transport *transport, uint64_t from_nin, uint64_t to_nin)
{
	return transport_travel_ns(transport, MAX(from_nin, to_nin)) -
	       transport_travel_ns(transport, MIN(from_nin, to_nin));
}

uint64_t transport_skip(struct transport *transport, struct place place)
{
	if (follows_selection(transport))
		adopt_selection(transport);
	else if (place.entry > transport->place.entry &&
		 transport->place.entry >= transport->layout.frontier &&
		 selection_is_new(transport))
		start_stretch(transport);
	transport->layout.frontier = MAX(transport->layout.frontier, place.entry);

	const uint64_t from = head_distance(transport);
	const uint64_t to = transport_distance(transport, place);

	if (from != to) {
		transport->last_motion = to > from ? FORWARD : BACKWARD;
		transport->held = true;
	}
	transport->place = place;
	transport->overrun_nin = 0;
	return time_between(transport, from, to);
}

static void start_passage(struct passage *passage, enum met met)
{
	*passage = (struct passage){
		.met = met, .first_bad = NO_FRAME, .last_bad = NO_FRAME, .bad_spot = NO_FRAME
	};
}

static void sense_entry(struct transport *transport, size_t entry, const struct sense *sense,
			struct passage *passage)
{
	head_read(transport->head, transport->reel, entry, sense, passage);
	if (passage->met != MET_TROUBLE && passage->bad_spot != NO_FRAME)
		passage->elapsed_ns += transport_travel_ns(transport, BAD_SPOT_NIN);
}

/* Whether the erased tape that lies next in this direction is too long to be a gap. */
static bool meets_blank(const struct transport *transport, enum direction direction,
			const struct sense *sense)
{
	const struct image *image = transport->reel->image;
	const struct place place = transport->place;

	if (!sense->blank_nin || image->gap_count == 0 || place.past_gap != (direction == BACKWARD))
		return false;
	return entry_gap(image, place.entry) * transport->recording.pitch_nin >= sense->blank_nin;
}

static uint64_t run_into_blank(struct transport *transport, const struct sense *sense)
{
	transport->last_motion = FORWARD;
	if (sense->stays_in_blank) {
		transport->overrun_nin =
			MIN(transport->overrun_nin + sense->blank_nin, MOST_OVERRUN_NIN);
		transport->held = true;
	}
	return transport_travel_ns(transport, sense->blank_nin);
}

void transport_pass(struct transport *transport, enum direction direction,
		    const struct sense *sense, struct passage *passage)
{
	const struct image *image = transport->reel->image;
	const size_t here = transport->place.entry;
	const bool forward = direction == FORWARD;

	start_passage(passage, MET_BLANK);
	if (meets_blank(transport, direction, sense)) {
		passage->elapsed_ns =
			transport_skip(transport, (struct place){ here, .past_gap = forward });
	} else if (forward && here == image->count) {
		passage->elapsed_ns = run_into_blank(transport, sense);
	} else if (!forward && here == 0) {
		passage->met = MET_LOAD_POINT;
		passage->elapsed_ns = transport_skip(transport, (struct place){ 0 });
	} else {
		const size_t entry = forward ? here : here - 1;

		passage->met = entry_is_mark(image, entry) ? MET_MARK : MET_BLOCK;
		passage->elapsed_ns = transport_skip(
			transport, (struct place){ entry + forward, .past_gap = !forward });
		if (!sense->skim)
			sense_entry(transport, entry, sense, passage);
	}
}

void transport_space_file(struct transport *transport, enum direction direction,
			  struct passage *passage)
{
	const struct image *image = transport->reel->image;
	const size_t file = image_file_of(image, transport->place.entry);
	struct place place = { 0 };

	if (direction == FORWARD) {
		start_passage(passage, file < image->marks ? MET_MARK : MET_BLANK);
		place.entry = MIN(file_end(image, file) + 1, image->count);
		if (place.entry == transport->place.entry)
			return;
	} else {
		start_passage(passage, file > 0 ? MET_MARK : MET_LOAD_POINT);
		if (file > 0)
			place = (struct place){ file_end(image, file - 1), .past_gap = true };
	}
	passage->elapsed_ns = transport_skip(transport, place);
}

uint64_t transport_rewind(struct transport *transport, uint64_t now_ns, uint64_t overhead_ns)
{
	const uint64_t distance = head_distance(transport);
	const uint64_t elapsed_ns =
		distance ? time_to(distance, transport->recording.rewind_tenths) + overhead_ns : 0;

	transport_skip(transport, (struct place){ 0 });
	transport->held = false;
	transport->rewind_from_nin = distance;
	transport->rewind_start_ns = now_ns;
	transport->rewind_end_ns = now_ns + elapsed_ns;
	return elapsed_ns;
}

static bool may_write(struct transport *transport)
{
	struct error *trouble = &transport->head->trouble;

	if (transport->reel->image->savepoint.active && !transport->appending)
		return FAIL(trouble, EBUSY, "a file is being appended to this reel");
	return densities_reserve(&transport->reel->densities) || FAIL_MEMORY(trouble);
}

/* Follows a write that started at distance `from_nin` to the new end of the recording. */
static bool finish_write(struct transport *transport, bool written, uint64_t from_nin,
			 struct passage *passage)
{
	const struct image *image = transport->reel->image;

	if (!written) {
		passage->met = MET_TROUBLE;
		transport->place.entry = MIN(transport->place.entry, image->count);
		return false;
	}
	if (from_nin == 0 && transport->reel->settings.density)
		transport->reel->settings.density = transport->recording.density;
	densities_note(&transport->reel->densities, transport->place.entry,
		       transport->recording.density);
	transport->place = (struct place){ image->count, .past_gap = true };
	transport->overrun_nin = 0;
	transport->layout.frontier = image->count;
	transport->layout.mixed = transport->layout.count > 1;
	transport->last_motion = FORWARD;
	transport->held = true;
	passage->elapsed_ns =
		time_between(transport, from_nin, transport_distance(transport, transport->place));
	return true;
}

static void read_after_write(struct transport *transport, const struct sense *sense,
			     struct passage *passage)
{
	struct reel *reel = transport->reel;
	const size_t entry = reel->image->count - 1;

	/* Without a defect, what was written is what would be read. */
	if (defects_next(&reel->defects, reel->image, entry, NULL))
		sense_entry(transport, entry, sense, passage);
}

void transport_write(struct transport *transport, const uint8_t *chars, size_t count,
		     const struct sense *sense, struct passage *passage)
{
	const uint64_t from = start_stretch(transport);
	const bool written = may_write(transport) &&
			     record_block(transport->reel->image, transport->place, chars, count,
					  sense->parity == PARITY_EVEN ? ENTRY_EVEN : 0,
					  &transport->head->trouble);

	start_passage(passage, MET_BLOCK);
	passage->count = count;
	if (finish_write(transport, written, from, passage))
		read_after_write(transport, sense, passage);
}

void transport_write_mark(struct transport *transport, const struct sense *sense,
			  struct passage *passage)
{
	const uint64_t from = start_stretch(transport);
	const bool written =
		may_write(transport) &&
		record_mark(transport->reel->image, transport->place, &transport->head->trouble);

	start_passage(passage, MET_MARK);
	if (finish_write(transport, written, from, passage))
		read_after_write(transport, sense, passage);
}

void transport_erase(struct transport *transport, uint64_t distance_nin, struct passage *passage)
{
	struct reel *reel = transport->reel;
	const uint64_t from = start_stretch(transport);
	const uint64_t pitch = transport->recording.pitch_nin;
	const bool written = may_write(transport) && record_gap(reel->image, transport->place,
								(distance_nin + pitch - 1) / pitch,
								&transport->head->trouble);

	start_passage(passage, MET_BLANK);
	if (finish_write(transport, written, from, passage))
		defects_erase(&reel->defects, reel->image, reel->image->count);
}
