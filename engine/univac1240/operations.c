#include "engine/univac1240/operations.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/univac1240/control.h"
#include "engine/univac1240/format.h"

/* Forward motion stops half a second after the end-of-tape marker. */
#define TIME_OUT_NS	 MILLISECONDS(500)
#define TIME_OUT_NIN	 MILS(56250)
#define GAP_NIN		 MILS(750)
#define EXTENDED_GAP_NIN MILS(3500)

static struct operation *operation_of(const struct machine *machine)
{
	return &state_of(machine)->operation;
}

/* Table 4 */
static uint64_t word_time_ns(const struct operation *operation)
{
	static const uint16_t low_density_us[2][4] = { { 133, 177, 222, 267 },
						       { 266, 355, 444, 534 } };
	const struct format *format = &operation->format;

	return MICROSECONDS(format->high ? 16 * frames_per_word(format)
					 : low_density_us[format->octal][format->modulus - 3]);
}

/* How many words are delivered before one finds the computer still busy with the last. */
static size_t words_in_time(const struct machine *machine, const struct operation *operation,
			    const struct run *run)
{
	const size_t modulus = operation->format.modulus;
	size_t delivered = 0;
	size_t previous = 0;

	if (machine->channel.word_ns <= word_time_ns(operation))
		return SIZE_MAX;
	for (size_t word = 0; word * modulus < run->count; word++) {
		const size_t last = (word + 1) * modulus - 1;

		if (operation->function->flags & SELECTIVE &&
		    (last < run->count ? run->chars[last] : 0U) != operation->format.id)
			continue;
		if (delivered &&
		    machine->channel.word_ns > (word - previous) * word_time_ns(operation))
			return delivered;
		delivered++;
		previous = word;
	}
	return SIZE_MAX;
}

static size_t frames_before_time_out(const struct transport *transport)
{
	const uint64_t left = transport_tape_left(transport);

	return left == UINT64_MAX
		       ? SIZE_MAX
		       : (left + TIME_OUT_NIN - GAP_NIN) / transport->recording.pitch_nin;
}

/* Notes in the status what the tape met. */
static void take_note(struct machine *machine, struct passage *passage)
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

/* Moves over one record, and returns its characters. */
static struct run pass_record(struct machine *machine, enum direction direction,
			      struct passage *passage)
{
	struct operation *operation = operation_of(machine);
	struct unit *unit = operation->unit;
	const struct sense sense = u1240_sense(unit, &operation->format);

	u1240_select_density(unit, operation->format.high);

	const size_t most =
		direction == FORWARD ? frames_before_time_out(&unit->transport) : SIZE_MAX;

	transport_pass(&unit->transport, direction, &sense, passage);
	if (passage->count > most) {
		passage->count = most;
		passage->longitudinal_error = true;
	}

	const struct run run = u1240_assemble(machine, &operation->format, passage);

	take_note(machine, passage);
	if (passage->met != MET_BLOCK && !operation->code)
		operation->code = ENODATA;
	return run;
}

static void deliver(struct machine *machine, struct run run, const struct passage *passage)
{
	struct operation *operation = operation_of(machine);
	const struct format *format = &operation->format;
	const unsigned flags = operation->function->flags;

	if (passage->count % frames_per_word(format))
		operation->status |= FRAME_COUNT_ERROR;
	if (passage->first_bad != NO_FRAME && !(flags & IGNORES_ERRORS))
		run.count = MIN(run.count,
				passage->first_bad / frames_per_word(format) * format->modulus);

	const size_t in_time = words_in_time(machine, operation, &run);

	run = u1240_for_computer(machine, run, flags & SELECTIVE ? &format->id : NULL);
	if (in_time != SIZE_MAX) {
		operation->status |= INPUT_TIMING_ERROR;
		run.count = MIN(run.count, in_time * (run.shape.word_bits / 6U));
	}
	channel_deliver(machine, operation->unit, &run);
}

void u1240_read(struct machine *machine, const struct function *function)
{
	struct passage passage;
	const struct run run = pass_record(machine, FORWARD, &passage);

	(void)function;
	deliver(machine, run, &passage);
	u1240_complete(machine, passage.elapsed_ns);
}

void u1240_backspace(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	struct passage passage;

	const struct run run = pass_record(machine, BACKWARD, &passage);

	if (function->flags & THEN_READS)
		channel_deliver(machine, NULL, &(struct run){ .shape = run.shape });
	if (function->flags & THEN_READS &&
	    !(operation->status & (PARITY_ERRORS | IMPROPER_CONDITION)))
		u1240_continue(machine, passage.elapsed_ns + START_NS, u1240_read);
	else
		u1240_complete(machine, passage.elapsed_ns);
}

void u1240_space_file(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	struct transport *transport = &operation->unit->transport;
	const enum direction direction = function->flags & REVERSE ? BACKWARD : FORWARD;
	struct passage passage;

	u1240_select_density(operation->unit, operation->format.high);
	/* It goes a record at a time if a master clear or the end of the tape may come first. */
	if ((machine->clock.mode != CLOCK_AUTO && !machine->driving) ||
	    (direction == FORWARD && transport_tape_left(transport) != UINT64_MAX))
		transport_pass(transport, direction, &(struct sense){ .skim = true }, &passage);
	else
		transport_space_file(transport, direction, &passage);
	take_note(machine, &passage);
	if (passage.met == MET_BLOCK &&
	    (direction == BACKWARD || transport_tape_left(transport) > 0)) {
		u1240_continue(machine, passage.elapsed_ns, u1240_space_file);
		return;
	}
	if (passage.met == MET_BLANK || passage.met == MET_BLOCK)
		operation->code = passage.met == MET_BLANK ? ENODATA : ENOSPC;
	u1240_complete(machine, passage.elapsed_ns);
}

static void search_on(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	const bool backward = function->flags & REVERSE;
	struct passage passage;
	const struct run run = pass_record(machine, backward ? BACKWARD : FORWARD, &passage);
	const uint64_t first = words_get(run.shape, run.chars, run.count, 0);
	const bool sound = !(operation->status & (DATA_ERRORS | IMPROPER_CONDITION));
	const bool found =
		passage.met == MET_BLOCK && !(operation->status & OUTPUT_TIMING_ERROR) &&
		passage.first_bad >= frames_per_word(&operation->format) &&
		(function->flags & IDENTICAL ? first : first & operation->key) == operation->key;

	if (found && backward && sound) {
		/* The first word is met last, so the record is read by going forward again. */
		u1240_continue(machine, passage.elapsed_ns + START_NS, u1240_read);
		return;
	}
	if (found && !backward) {
		deliver(machine, run, &passage);
	} else if (sound && (passage.met == MET_BLOCK ||
			     (passage.met == MET_MARK && !(function->flags & WITHIN_FILE)))) {
		operation->status &= ~(unsigned)TAPE_MARK;
		operation->code = !backward && transport_tape_left(&operation->unit->transport) == 0
					  ? ENOSPC
					  : 0;
		if (!operation->code) {
			u1240_continue(machine, passage.elapsed_ns, search_on);
			return;
		}
	}
	u1240_complete(machine, passage.elapsed_ns);
}

/* The computer's words, or none if they are late or cannot be made. */
static struct run take_output(struct machine *machine)
{
	struct operation *operation = operation_of(machine);
	struct run run = { .shape = u1240_computer_shape(machine, operation->format.modulus) };
	struct error error;

	if (!channel_output_words(machine, operation->unit, &run, &error)) {
		operation->code = machine_complain(machine, error.code, "%s", error.text);
		run.count = 0;
	} else if (run.count == 0) {
		machine_complain(machine, EIO,
				 "no words were waiting in data.bin, data.oct or data.txt");
	} else if (machine->channel.word_ns > START_NS) {
		run.count = 0;
	}
	if (run.count == 0)
		operation->status |= OUTPUT_TIMING_ERROR;
	return run;
}

void u1240_search(struct machine *machine, const struct function *function)
{
	const struct run key = take_output(machine);

	operation_of(machine)->key = words_get(key.shape, key.chars, key.count, 0);
	if (key.count)
		channel_consume(machine, &key, key.count);
	channel_deliver(machine, NULL, &(struct run){ .shape = key.shape });
	search_on(machine, function);
}

static uint64_t write_gap(struct machine *machine, struct unit *unit, uint64_t distance_nin)
{
	struct passage passage = { .met = MET_BLOCK };

	u1240_select_density(unit, operation_of(machine)->format.high);
	if (distance_nin)
		transport_erase(&unit->transport, distance_nin, &passage);
	if (passage.met == MET_TROUBLE)
		take_note(machine, &passage);
	return passage.elapsed_ns;
}

/* Every record brings its own normal gap; only what is beyond that is erased tape. */
static uint64_t gap_before(const struct function *function, bool record_follows)
{
	return (function->flags & EXTENDED_GAP ? EXTENDED_GAP_NIN : GAP_NIN) -
	       (record_follows ? GAP_NIN : 0);
}

static void note_end_of_tape(struct operation *operation, const struct unit *unit)
{
	if (!operation->code && transport_tape_left(&unit->transport) == 0)
		operation->code = ENOSPC;
}

static uint64_t write_record(struct machine *machine, struct unit *unit, struct run frames)
{
	struct operation *operation = operation_of(machine);
	struct transport *transport = &unit->transport;
	const struct sense sense = u1240_sense(unit, &operation->format);
	const uint64_t gap_ns =
		write_gap(machine, unit, gap_before(operation->function, frames.count > 0));
	const size_t count = MIN(frames.count, frames_before_time_out(transport));
	struct passage passage;

	if (count == 0 || operation->status & IMPROPER_CONDITION)
		return gap_ns;
	transport_write(transport, frames.chars, count, &sense, &passage);
	passage.longitudinal_error |= count < frames.count;
	take_note(machine, &passage);
	if (passage.first_bad < count - 1 && !(operation->function->flags & IGNORES_ERRORS)) {
		/* The error halts the write, so the record ends with the frame that failed. */
		transport->place.entry--;
		transport_write(transport, frames.chars, passage.first_bad + 1, &sense, &passage);
	}
	note_end_of_tape(operation, unit);
	return gap_ns + passage.elapsed_ns;
}

void u1240_write(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	const struct run output = take_output(machine);
	struct run words = output;

	(void)function;
	if (operation->code) {
		u1240_complete(machine, 0);
		return;
	}
	u1240_select_density(operation->unit, operation->format.high);
	if (machine->channel.word_ns > word_time_ns(operation) &&
	    words_count(words.shape, words.count) > 1) {
		operation->status |= OUTPUT_TIMING_ERROR;
		words.count = words.shape.word_bits / 6U;
	}

	const struct run frames = u1240_disassemble(machine, &operation->format, words);
	const uint64_t elapsed_ns = write_record(machine, operation->unit, frames);

	for (size_t i = 0; operation->twins[i]; i++)
		write_record(machine, operation->twins[i], frames);
	if (output.count)
		channel_consume(machine, &output, output.count);
	u1240_complete(machine, elapsed_ns);
}

/* Any first frame but zeros is recognised as a mark. Zeros leave nothing but the gap. */
void u1240_write_mark(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	struct unit *unit = operation->unit;
	const struct sense sense = u1240_sense(unit, &operation->format);
	const uint64_t gap_ns =
		write_gap(machine, unit, gap_before(function, operation->format.id != 0));
	struct passage passage = { 0 };

	if (operation->format.id && !operation->code) {
		transport_write_mark(&unit->transport, &sense, &passage);
		take_note(machine, &passage);
	}
	note_end_of_tape(operation, unit);
	u1240_complete(machine, gap_ns + passage.elapsed_ns);
}

void u1240_rewind(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	struct unit *unit = operation->unit;

	if (function->flags & CLEARS_WRITE_ENABLE)
		state_of(machine)->write_disabled[unit->index] = true;
	if (!unit_is_rewinding(unit) && !unit_rewind(unit, 0, NULL) &&
	    !(function->flags & THEN_READS))
		operation->status |= LOAD_POINT;
	if (function->flags & THEN_READS)
		u1240_continue(machine, unit_rewind_left_ns(unit) + START_NS, u1240_read);
	else
		u1240_complete(machine, 0);
}
