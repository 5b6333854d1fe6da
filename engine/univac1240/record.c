#include "engine/univac1240/record.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/univac1240/format.h"

/* Forward motion stops half a second after the end-of-tape marker. */
#define TIME_OUT_NS	 MILLISECONDS(500)
#define TIME_OUT_NIN	 MILS(56250)
#define EXTENDED_GAP_NIN MILS(3500)

uint64_t u1240_word_time_ns(const struct operation *operation)
{
	static const uint16_t low_density_us[2][4] = { { 133, 177, 222, 267 },
						       { 266, 355, 444, 534 } };
	const struct format *format = &operation->format;

	return MICROSECONDS(
		format->high ? 16 * frames_per_word(format)
			     : low_density_us[format->octal][format->modulus - NARROWEST_MODULUS]);
}

static size_t frames_before_time_out(const struct transport *transport)
{
	const uint64_t left = transport_tape_left(transport);

	return left == UINT64_MAX
		       ? SIZE_MAX
		       : (left + TIME_OUT_NIN - GAP_NIN) / transport->recording.pitch_nin;
}

void u1240_take_note(struct machine *machine, struct passage *passage)
{
	struct operation *operation = operation_of(machine);

	operation->status |= (passage->lateral_error ? LATERAL_ERROR : 0U) |
			     (passage->longitudinal_error ? LONGITUDINAL_ERROR : 0U);
	if (passage->met == MET_TROUBLE) {
		operation->status |= IMPROPER_CONDITION;
		operation->code = machine_trouble(machine);
	} else if (passage->met == MET_MARK) {
		operation->status |= TAPE_MARK;
	} else if (passage->met == MET_LOAD_POINT) {
		operation->status |= LOAD_POINT;
	} else if (passage->met == MET_BLANK) {
		/* With nothing more recorded, the tape would run on to the marker and time out. */
		operation->status |= END_OF_TAPE;
		passage->elapsed_ns += TIME_OUT_NS;
	}
}

/* On the automatic clock an operation is over before the program can do anything. */
static bool can_be_cut_short(const struct machine *machine)
{
	return machine->clock.mode != CLOCK_AUTO && !machine->driving;
}

static void keep_passing(struct machine *machine, const struct run *run)
{
	if (!can_be_cut_short(machine))
		return;
	buffer_clear(&hardware_of(machine)->passing);
	buffer_append(&hardware_of(machine)->passing, run->chars, run->count);
}

void u1240_move_over(struct machine *machine, enum direction direction, const struct sense *sense,
		     struct passage *passage)
{
	struct operation *operation = operation_of(machine);
	struct transport *transport = &operation->unit->transport;
	const struct place from = transport->place;

	transport_pass(transport, direction, sense, passage);
	operation->record = (struct passing_record){
		.from = from,
		.ends_ns = machine->clock.now_ns + passage->elapsed_ns,
	};
	if (transport->place.entry != from.entry)
		operation->record.frames =
			MAX(entry_length(transport->reel->image,
					 MIN(from.entry, transport->place.entry)),
			    1);
	u1240_recognise_mark(machine, passage);
}

struct run u1240_pass_record(struct machine *machine, enum direction direction,
			     struct passage *passage)
{
	struct operation *operation = operation_of(machine);
	struct unit *unit = operation->unit;
	const struct sense sense = u1240_sense(unit, &operation->format);

	u1240_select_density(unit, operation->format.high);

	const size_t most =
		direction == FORWARD ? frames_before_time_out(&unit->transport) : SIZE_MAX;

	u1240_move_over(machine, direction, &sense, passage);
	if (passage->count > most) {
		passage->count = most;
		passage->longitudinal_error = true;
	}

	const struct run run = u1240_assemble(machine, &operation->format, passage);

	u1240_take_note(machine, passage);
	if (passage->met != MET_BLOCK && !operation->code)
		operation->code = ENODATA;
	return run;
}

/* How many words are delivered before one finds the computer still busy with the last. */
static size_t words_in_time(const struct machine *machine, const struct run *run)
{
	const struct operation *operation = operation_of(machine);
	const uint64_t word_ns = u1240_word_time_ns(operation);
	const size_t modulus = operation->format.modulus;
	size_t delivered = 0;
	size_t previous = 0;

	if (machine->channel.word_ns <= word_ns)
		return SIZE_MAX;
	for (size_t word = 0; word * modulus < run->count; word++) {
		const size_t last = (word + 1) * modulus - 1;

		if (operation->function->flags & SELECTIVE &&
		    (last < run->count ? run->chars[last] : 0U) != operation->format.id)
			continue;
		if (delivered > state_of(machine)->prompt_words &&
		    machine->channel.word_ns > (word - previous) * word_ns)
			return delivered;
		delivered++;
		previous = word;
	}
	return SIZE_MAX;
}

static void hand_over(struct machine *machine, struct run run)
{
	struct operation *operation = operation_of(machine);
	const size_t in_time = words_in_time(machine, &run);

	run = u1240_for_computer(machine, run,
				 operation->function->flags & SELECTIVE ? &operation->format.id
									: NULL);
	if (in_time != SIZE_MAX) {
		operation->status |= INPUT_TIMING_ERROR;
		run.count = MIN(run.count, in_time * chars_per_word(run.shape));
	}
	channel_deliver(machine, operation->unit, &run);
}

/* The characters of the whole words among so many frames. */
static size_t whole_words(const struct format *format, size_t frames)
{
	return frames / frames_per_word(format) * format->modulus;
}

void u1240_deliver(struct machine *machine, struct run run, const struct passage *passage)
{
	struct operation *operation = operation_of(machine);

	if (passage->count % frames_per_word(&operation->format))
		operation->status |= FRAME_COUNT_ERROR;
	if (passage->first_bad != NO_FRAME && !(operation->function->flags & IGNORES_ERRORS))
		run.count = MIN(run.count, whole_words(&operation->format, passage->first_bad));
	operation->record.delivered = true;
	keep_passing(machine, &run);
	hand_over(machine, run);
}

static uint64_t erase(struct machine *machine, struct unit *unit, uint64_t distance_nin)
{
	struct passage passage;

	transport_erase(&unit->transport, distance_nin, &passage);
	if (passage.met == MET_TROUBLE)
		u1240_take_note(machine, &passage);
	return passage.elapsed_ns;
}

/* Every record brings its own normal gap; only what is beyond that is erased tape. */
static uint64_t write_gap(struct machine *machine, struct unit *unit, bool record_follows)
{
	const struct operation *operation = operation_of(machine);
	const uint64_t distance_nin =
		(operation->function->flags & EXTENDED_GAP ? EXTENDED_GAP_NIN : GAP_NIN) -
		(record_follows ? GAP_NIN : 0);

	u1240_select_density(unit, operation->format.high);
	return distance_nin ? erase(machine, unit, distance_nin) : 0;
}

/* Makes the record just written end after `count` of its frames. */
static void write_again(struct machine *machine, struct unit *unit, const uint8_t *frames,
			size_t count, struct passage *passage)
{
	const struct sense sense = u1240_sense(unit, &operation_of(machine)->format);

	unit->transport.place.entry--;
	transport_write(&unit->transport, frames, count, &sense, passage);
}

static uint64_t end_write(struct machine *machine, const struct unit *unit, size_t frames,
			  uint64_t elapsed_ns)
{
	struct operation *operation = operation_of(machine);

	if (!operation->code && transport_tape_left(&unit->transport) == 0)
		operation->code = ENOSPC;
	if (unit == operation->unit)
		operation->record = (struct passing_record){
			.frames = frames,
			.ends_ns = machine->clock.now_ns + elapsed_ns,
		};
	return elapsed_ns;
}

uint64_t u1240_write_record(struct machine *machine, struct unit *unit, struct run frames)
{
	struct operation *operation = operation_of(machine);
	const struct sense sense = u1240_sense(unit, &operation->format);
	const uint64_t gap_ns = write_gap(machine, unit, frames.count > 0);
	const size_t count = MIN(frames.count, frames_before_time_out(&unit->transport));
	size_t written = count;
	struct passage passage;

	if (count == 0 || operation->status & IMPROPER_CONDITION)
		return gap_ns;
	keep_passing(machine, &frames);
	transport_write(&unit->transport, frames.chars, count, &sense, &passage);
	passage.longitudinal_error |= count < frames.count;
	u1240_take_note(machine, &passage);
	/* The error halts the write, so the record ends with the frame that failed. */
	if (passage.first_bad != NO_FRAME && !(operation->function->flags & IGNORES_ERRORS)) {
		written = passage.first_bad + 1;
		write_again(machine, unit, frames.chars, written, &passage);
	}
	return end_write(machine, unit, written, gap_ns + passage.elapsed_ns);
}

uint64_t u1240_record_mark(struct machine *machine)
{
	struct operation *operation = operation_of(machine);
	struct unit *unit = operation->unit;
	const struct sense sense = u1240_sense(unit, &operation->format);
	const uint8_t frame = (uint8_t)operation->format.id;
	const uint64_t gap_ns = write_gap(machine, unit, frame != 0);
	struct passage passage;

	if (frame == 0 || operation->code)
		return end_write(machine, unit, 0, gap_ns);
	if (frame == TAPE_MARK_CODE)
		transport_write_mark(&unit->transport, &sense, &passage);
	else
		transport_write(&unit->transport, &frame, 1, &sense, &passage);
	if (passage.met == MET_BLOCK)
		passage.met = MET_MARK;
	u1240_take_note(machine, &passage);
	return end_write(machine, unit, 1, gap_ns + passage.elapsed_ns);
}

/* The frames of the record that have yet to reach the head. */
static size_t frames_to_come(const struct machine *machine)
{
	const struct operation *operation = operation_of(machine);
	const struct transport *transport = &operation->unit->transport;
	const uint64_t frame_ns = transport_travel_ns(transport, transport->recording.pitch_nin);
	const uint64_t ends_ns = MAX(operation->record.ends_ns, machine->clock.now_ns);
	const uint64_t frames = (ends_ns - machine->clock.now_ns + frame_ns - 1) / frame_ns;

	return MIN(frames - MIN(frames, CHECK_FRAMES), operation->record.frames);
}

static void cut_write(struct machine *machine, struct unit *unit, size_t passed)
{
	const struct buffer *frames = &hardware_of(machine)->passing;
	struct passage passage;

	if (passed == 0 || frames->failed) {
		unit->transport.place.entry--;
		erase(machine, unit, GAP_NIN);
		return;
	}
	write_again(machine, unit, frames->data, passed, &passage);
	u1240_take_note(machine, &passage);
}

static void cut_read(struct machine *machine, size_t passed)
{
	const struct operation *operation = operation_of(machine);
	const struct buffer *chars = &hardware_of(machine)->passing;

	if (passed == 0)
		transport_skip(&operation->unit->transport, operation->record.from);
	if (operation->record.delivered)
		hand_over(machine,
			  (struct run){ .chars = chars->data,
					.count = MIN(chars->size,
						     whole_words(&operation->format, passed)),
					.shape = u1240_tape_shape(operation->format.modulus) });
}

int u1240_cut_short(struct machine *machine)
{
	struct operation *operation = operation_of(machine);
	const size_t passed = operation->record.frames - frames_to_come(machine);

	if (passed == operation->record.frames || operation->status & IMPROPER_CONDITION)
		return 0;
	if (!(operation->function->flags & WRITES)) {
		cut_read(machine, passed);
		return 0;
	}
	cut_write(machine, operation->unit, passed);
	for (size_t i = 0; operation->twins[i]; i++)
		cut_write(machine, operation->twins[i], passed);
	return operation->status & IMPROPER_CONDITION ? operation->code : 0;
}
