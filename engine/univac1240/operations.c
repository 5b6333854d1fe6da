#include "engine/univac1240/operations.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/univac1240/control.h"
#include "engine/univac1240/format.h"
#include "engine/univac1240/record.h"

void u1240_read(struct machine *machine, const struct function *function)
{
	struct passage passage;
	const struct run run = u1240_pass_record(machine, FORWARD, &passage);

	(void)function;
	u1240_deliver(machine, run, &passage);
	u1240_complete(machine, passage.elapsed_ns);
}

void u1240_backspace(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	struct passage passage;

	const struct run run = u1240_pass_record(machine, BACKWARD, &passage);

	if (function->flags & THEN_READS)
		channel_deliver(machine, NULL, &(struct run){ .shape = run.shape });
	if (function->flags & THEN_READS &&
	    !(operation->status & (PARITY_ERRORS | IMPROPER_CONDITION)))
		u1240_continue(machine, passage.elapsed_ns + START_NS, u1240_read);
	else
		u1240_complete(machine, passage.elapsed_ns);
}

/* Only a record of one frame may turn out to be a mark, so only that need be read. */
static bool lone_frame_is_next(const struct image *image, size_t entry, enum direction direction)
{
	if (entry == (direction == FORWARD ? image->count : 0))
		return false;
	return entry_length(image, entry - (direction == BACKWARD)) == 1;
}

/* Whether a space can be made in one step, since nothing but the image's mark can end it. */
static bool way_is_clear(const struct machine *machine, enum direction direction)
{
	const struct transport *transport = &operation_of(machine)->unit->transport;
	const struct image *image = transport->reel->image;
	const size_t here = transport->place.entry;
	const size_t file = image_file_of(image, here);

	if (direction == FORWARD && transport_tape_left(transport) != UINT64_MAX)
		return false;
	if (machine->driving || machine->clock.mode != CLOCK_AUTO)
		return machine->driving;
	for (size_t entry = direction == FORWARD ? here : image->files[file].first;
	     entry < (direction == FORWARD ? file_end(image, file) : here); entry++)
		if (entry_length(image, entry) == 1)
			return false;
	return true;
}

static void end_space(struct machine *machine, struct passage *passage)
{
	u1240_take_note(machine, passage);
	if (passage->met == MET_BLANK || passage->met == MET_BLOCK)
		operation_of(machine)->code = passage->met == MET_BLANK ? ENODATA : ENOSPC;
	u1240_complete(machine, passage->elapsed_ns);
}

static void space_on(struct machine *machine, const struct function *function)
{
	const struct transport *transport = &operation_of(machine)->unit->transport;
	const enum direction direction = function->flags & REVERSE ? BACKWARD : FORWARD;
	const struct sense sense = {
		.skim = !lone_frame_is_next(transport->reel->image, transport->place.entry,
					    direction),
	};
	struct passage passage;

	u1240_move_over(machine, direction, &sense, &passage);
	passage.lateral_error = passage.longitudinal_error = false; /* spacing checks no parity */
	if (passage.met == MET_BLOCK &&
	    (direction == BACKWARD || transport_tape_left(transport) > 0))
		u1240_continue(machine, passage.elapsed_ns, space_on);
	else
		end_space(machine, &passage);
}

void u1240_space_file(struct machine *machine, const struct function *function)
{
	const struct operation *operation = operation_of(machine);
	const enum direction direction = function->flags & REVERSE ? BACKWARD : FORWARD;
	struct passage passage;

	u1240_select_density(operation->unit, operation->format.high);
	if (!way_is_clear(machine, direction)) {
		space_on(machine, function);
		return;
	}
	transport_space_file(&operation->unit->transport, direction, &passage);
	end_space(machine, &passage);
}

static void search_on(struct machine *machine, const struct function *function)
{
	struct operation *operation = operation_of(machine);
	const bool backward = function->flags & REVERSE;
	struct passage passage;
	const struct run run = u1240_pass_record(machine, backward ? BACKWARD : FORWARD, &passage);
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
		u1240_deliver(machine, run, &passage);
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
	} else if (machine->channel.word_ns > START_NS && state_of(machine)->prompt_words == 0) {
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

/*
 * A word that does not come in its time ends the record. That is an error only if it then comes
 * after all, before the interrupt. Returns how many characters the computer has sent.
 */
static size_t end_at_late_word(struct machine *machine, struct run *words)
{
	struct operation *operation = operation_of(machine);
	const uint64_t allotted_ns = u1240_word_time_ns(operation);
	const size_t waiting = words->count;
	const size_t in_time =
		MAX(state_of(machine)->prompt_words, 1) * chars_per_word(words->shape);

	if (machine->channel.word_ns <= allotted_ns || waiting <= in_time)
		return waiting;
	words->count = in_time;
	if (machine->channel.word_ns > allotted_ns + INTERRUPT_DELAY_NS)
		return in_time;
	operation->status |= OUTPUT_TIMING_ERROR;
	return waiting;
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

	const size_t sent = end_at_late_word(machine, &words);
	const struct run frames = u1240_disassemble(machine, &operation->format, words);
	const uint64_t elapsed_ns = u1240_write_record(machine, operation->unit, frames);

	for (size_t i = 0; operation->twins[i]; i++)
		u1240_write_record(machine, operation->twins[i], frames);
	if (sent)
		channel_consume(machine, &output, sent);
	u1240_complete(machine, elapsed_ns);
}

void u1240_write_mark(struct machine *machine, const struct function *function)
{
	(void)function;
	u1240_complete(machine, u1240_record_mark(machine));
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
