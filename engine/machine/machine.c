#include "engine/machine/machine.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

struct machine *machine_create(const struct controller *type, const char *name)
{
	struct machine *machine = malloc(sizeof(*machine));

	if (!machine)
		return NULL;
	*machine = (struct machine){
		.type = type,
		.unit_count = type->unit_count,
		.port = 1,
		.head = calloc(1, sizeof(struct head)),
		.trace = calloc(1, sizeof(struct trace)),
		.state = calloc(1, type->state_size),
		.state_set_aside = calloc(1, type->state_size),
		.hardware = calloc(1, type->hardware_size),
		.complaint = calloc(1, sizeof(struct error)),
		.outcome = { .word = NO_WORD, .mnemonic = "" },
	};
	lock_init(&machine->lock);
	if (!machine->head || !machine->trace || !machine->state || !machine->state_set_aside ||
	    !machine->hardware || !machine->complaint) {
		machine_free(machine);
		return NULL;
	}
	strlcpy(machine->name, name, sizeof(machine->name));
	for (unsigned i = 0; i < MAX_UNITS; i++)
		machine->units[i] =
			(struct unit){ .machine = machine,
				       .index = i,
				       .transport = { .head = machine->head, .tracks = 7 } };
	if (type->power_on)
		type->power_on(machine);
	for (unsigned i = 0; i < machine->unit_count; i++)
		type->reel_changed(&machine->units[i], false);
	return machine;
}

void machine_free(struct machine *machine)
{
	if (!machine)
		return;
	for (unsigned i = 0; i < MAX_UNITS; i++)
		reel_close(machine->units[i].transport.reel);
	if (machine->hardware && machine->type->power_off)
		machine->type->power_off(machine);
	if (machine->head)
		head_free(machine->head);
	channel_free(&machine->channel);
	free(machine->head);
	free(machine->trace);
	free(machine->state);
	free(machine->state_set_aside);
	free(machine->hardware);
	free(machine->complaint);
	lock_destroy(&machine->lock);
	free(machine);
}

/* As users number them, with 0 for none. */
static uint8_t unit_number(const struct unit *unit)
{
	return (uint8_t)(unit ? unit->index + 1 : 0);
}

static struct ticket add_row(struct machine *machine, uint64_t word, const char *mnemonic,
			     const struct unit *unit)
{
	const struct ticket ticket = {
		.row = machine->trace ? machine->trace->total++ : 0,
		.word = word,
		.mnemonic = mnemonic,
		.unit = unit_number(unit),
	};

	if (machine->trace)
		*trace_row(machine->trace, ticket.row) = (struct trace_row){
			.time_ns = machine->clock.now_ns,
			.word = word,
			.count = 1,
			.mnemonic = mnemonic,
			.unit = ticket.unit,
			.by_driver = machine->driving,
		};
	return ticket;
}

/* The ticket's row, unless the trace has moved on since. */
static struct trace_row *row_of(struct machine *machine, const struct ticket *ticket)
{
	if (!machine->trace || machine->trace->total - ticket->row > TRACE_ROWS)
		return NULL;
	return trace_row(machine->trace, ticket->row);
}

static void report(struct machine *machine, const struct ticket *ticket, enum status_state state,
		   uint64_t status, int code)
{
	struct trace_row *row = row_of(machine, ticket);

	if (row) {
		row->state = state;
		row->status = status;
	}
	if (ticket->word != NO_WORD) {
		machine->outcome.word = ticket->word;
		machine->outcome.mnemonic = ticket->mnemonic;
		machine->outcome.unit = ticket->unit;
	}
	machine->outcome.state = state;
	machine->outcome.status = status;
	if (code)
		machine->outcome_errno = code;
}

void machine_issue(struct machine *machine, uint64_t word)
{
	machine->ticket = add_row(machine, word, "unknown", NULL);
	machine->outcome_errno = 0;
	machine->complaint->code = 0;
	machine->type->issue(machine, word);
}

int machine_perform(struct machine *machine, uint64_t word)
{
	machine_issue(machine, word);
	clock_settle(machine);
	return machine->outcome_errno;
}

struct ticket machine_name(struct machine *machine, const char *mnemonic, const struct unit *unit)
{
	struct trace_row *row = row_of(machine, &machine->ticket);

	machine->ticket.mnemonic = mnemonic;
	machine->ticket.unit = unit_number(unit);
	if (row) {
		row->mnemonic = mnemonic;
		row->unit = machine->ticket.unit;
	}
	return machine->ticket;
}

struct ticket machine_note(struct machine *machine, const char *mnemonic, const struct unit *unit)
{
	return add_row(machine, NO_WORD, mnemonic, unit);
}

void machine_pending(struct machine *machine)
{
	report(machine, &machine->ticket, STATUS_PENDING, 0, 0);
}

void machine_finish(struct machine *machine, const struct ticket *ticket, uint64_t status, int code)
{
	report(machine, ticket, STATUS_PRESENT, status, code);
}

void machine_finish_silently(struct machine *machine, const struct ticket *ticket, int code)
{
	report(machine, ticket, STATUS_NONE, 0, code);
}

int machine_complain(struct machine *machine, int code, const char *format, ...)
{
	struct error error = { .code = code };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error.text, sizeof(error.text), format, arguments);
	va_end(arguments);
	machine_tell(machine, &error);
	return code;
}

void machine_tell(struct machine *machine, const struct error *error)
{
	lock_take(&machine->lock);
	if (error)
		*machine->complaint = *error;
	else
		machine->complaint->code = 0;
	lock_release(&machine->lock);
}

int machine_trouble(struct machine *machine)
{
	*machine->complaint = machine->head->trouble;
	return machine->complaint->code;
}

const struct function *repertoire_find(const struct function *repertoire, uint32_t code)
{
	for (; repertoire->mnemonic; repertoire++)
		if (repertoire->code == code)
			return repertoire;
	return NULL;
}

bool machine_set_latency(struct machine *machine, struct command *command, struct error *error)
{
	const uint64_t word_ns = command_duration_ns(command, command_word(command));

	if (!command_done(command, error))
		return false;
	machine->channel.word_ns = word_ns;
	return true;
}

struct unit *machine_unit_argument(struct machine *machine, struct command *command)
{
	const uint64_t number = command_number(command, "unit", 1, machine->unit_count, 0);

	if (!number)
		command_mistake(command, "say which unit, with unit=N");
	return &machine->units[number ? number - 1 : 0];
}

bool unit_is_ready(const struct unit *unit, bool writing, struct error *error)
{
	const unsigned number = unit->index + 1;

	if (!unit->transport.reel)
		return FAIL(error, ENOMEDIUM,
			    "unit %u has no reel; write 'load PATH' or 'new PATH' to its panel",
			    number);
	if (unit->interlocked)
		return FAIL(error, ENOMEDIUM,
			    "unit %u is interlocked; write 'set interlock=no' to its panel",
			    number);
	return !writing || unit->transport.reel->settings.ring ||
	       FAIL(error, EROFS, "unit %u is protected; write 'set ring=yes' to its panel",
		    number);
}

bool unit_is_rewinding(const struct unit *unit)
{
	return clock_is_running(&unit->machine->clock, unit_timer(unit));
}

uint64_t unit_rewind_left_ns(const struct unit *unit)
{
	return clock_left_ns(&unit->machine->clock, unit_timer(unit));
}

uint64_t unit_rewind(struct unit *unit, uint64_t overhead_ns, const struct event *done)
{
	struct clock *clock = &unit->machine->clock;
	const uint64_t elapsed_ns = transport_rewind(&unit->transport, clock->now_ns, overhead_ns);

	if (elapsed_ns)
		clock_schedule(clock, unit_timer(unit), elapsed_ns, done ? done : &clock_non_event);
	return elapsed_ns;
}

void explain_add(struct buffer *out, size_t start, const char *text)
{
	buffer_printf(out, "%s%s", out->size > start ? ", " : "", text);
}
