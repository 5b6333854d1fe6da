#include "engine/host/spacing.h"

void space_run(struct unit *unit, struct stride stride, size_t count, struct place before_last)
{
	struct machine *machine = unit->machine;
	const size_t start = unit->transport.place.entry;

	machine->channel.discard = true;
	machine_perform(machine, stride.word);
	if (count > 1 && unit->transport.place.entry != start) {
		const uint64_t first_ns =
			machine->trace ? trace_row(machine->trace, machine->ticket.row)->time_ns
				       : 0;

		if (count > 2)
			machine->clock.now_ns += transport_skip(&unit->transport, before_last) +
						 (count - 2) * stride.overhead_ns;
		if (machine->trace)
			machine->trace->total--;
		machine_perform(machine, stride.word);
		if (machine->trace) {
			trace_row(machine->trace, machine->ticket.row)->count = count;
			trace_row(machine->trace, machine->ticket.row)->time_ns = first_ns;
		}
	}
	machine->channel.discard = false;
}

void space_entries(struct unit *unit, struct stride stride, size_t entry)
{
	const size_t here = unit->transport.place.entry;

	if (entry > here)
		space_run(unit, stride, entry - here, (struct place){ .entry = entry - 1 });
	else if (entry < here)
		space_run(unit, stride, here - entry,
			  (struct place){ .entry = entry + 1, .past_gap = true });
}

bool nearer_from_load_point(const struct unit *unit, size_t entry)
{
	return entry < unit->transport.place.entry / 2 || entry == 0;
}

void space_towards(struct unit *unit, const struct spacing *spacing, size_t entry)
{
	const struct image *image = unit->transport.reel->image;
	const struct place *place = &unit->transport.place;
	const size_t file = image_file_of(image, entry);

	if (nearer_from_load_point(unit, entry))
		machine_perform(unit->machine, spacing->rewind);

	const size_t here = image_file_of(image, place->entry);

	if (file > here)
		space_run(unit, spacing->file[FORWARD], file - here,
			  (struct place){ .entry = image->files[file - 1].first });
	else if (file < here)
		space_run(unit, spacing->file[BACKWARD], here - file,
			  (struct place){ .entry = file_end(image, file + 1), .past_gap = true });
	if (image_file_of(image, place->entry) == file)
		space_entries(unit, spacing->record[entry > place->entry ? FORWARD : BACKWARD],
			      entry);
}
