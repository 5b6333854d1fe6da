#include "engine/machine/control.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "formats/base/unicode.h"

static bool set_clock(struct machine *machine, struct command *command, struct error *error)
{
	const char *name = command_word(command);
	unsigned mode = 0;

	if (!command_done(command, error) ||
	    !choose("clock", name ? name : "", CLOCK_MODES, &mode, error))
		return false;
	clock_set_mode(&machine->clock, mode);
	return true;
}

static bool pass_time(struct machine *machine, struct command *command, struct error *error)
{
	const uint64_t duration_ns = command_duration_ns(command, command_word(command));

	if (!command_done(command, error))
		return false;
	clock_wait(machine, duration_ns, true);
	return true;
}

static bool clear(struct machine *machine, struct command *command, struct error *error)
{
	if (!command_done(command, error))
		return false;
	machine->type->clear(machine);
	machine_note(machine, "clear", NULL);
	machine->outcome = (struct trace_row){ .word = NO_WORD, .mnemonic = "clear" };
	return true;
}

static const struct directive common_directives[] = {
	{ "clock", set_clock, CLOCK_MODES, "Choose how simulated time passes",
	  .issues_functions = false },
	{ "wait", pass_time, "TIME", "Let time pass: 500us, 2.5ms, 10s",
	  .issues_functions = false },
	{ "clear", clear, "", "Master clear, from the computer's console",
	  .issues_functions = false },
	{ 0 },
};

static bool issue_word(struct machine *machine, const struct command *command, struct error *error)
{
	enum { MOST_DIGITS = 12 };
	uint64_t word = 0;
	size_t digits = 0;

	for (size_t i = 0; i < command->count; i++) {
		for (const char *digit = command->words[i]; *digit; digit++, digits++) {
			if (*digit < '0' || *digit > '7')
				return FAIL(error, EINVAL,
					    "a function word is octal, and '%s' is not",
					    command->words[i]);
			word = word << 3 | (uint64_t)(*digit - '0');
		}
	}
	if (digits > MOST_DIGITS)
		return FAIL(error, EINVAL, "a function word has at most 12 digits, not %zu",
			    digits);
	machine_issue(machine, word);
	return true;
}

static bool run(struct machine *machine, struct control_session *session, struct command *command,
		struct error *error)
{
	const struct controller *type = machine->type;
	const struct directive *const tables[] = { common_directives, type->directives };

	if (isdigit((uint8_t)command->words[0][0]))
		return issue_word(machine, command, error);
	for (size_t i = 0; i < COUNT(tables); i++) {
		for (const struct directive *directive = tables[i]; directive->name; directive++) {
			if (command_is(command, directive->name)) {
				command->usage = directive->arguments;
				session->reports_tape = directive->issues_functions;
				return directive->run(machine, command, error);
			}
		}
	}
	for (const struct function *function = type->repertoire; function->mnemonic; function++) {
		if (command_is(command, function->mnemonic)) {
			command->usage = function->arguments;
			return type->assemble(machine, function, command, error);
		}
	}

	struct spelling spelling = { .typed = command->words[0] };

	for (const struct function *function = type->repertoire; function->mnemonic; function++)
		spelling_offer(&spelling, function->mnemonic);
	for (size_t i = 0; i < COUNT(tables); i++)
		for (const struct directive *directive = tables[i]; directive->name; directive++)
			spelling_offer(&spelling, directive->name);
	return FAIL(error, EINVAL, "the %s has no '%s'; %s", type->name, command->words[0],
		    spelling_advice(&spelling, "its functions node lists what it has"));
}

void control_start(struct machine *machine, struct control_session *session,
		   const struct line *line)
{
	struct command command;
	struct error error;
	const bool parsed = command_parse(&command, line, false, &error);

	*session = (struct control_session){ .port = session->port ? session->port : 1,
					     .lenient = parsed && command.lenient };
	if (parsed && command.count == 0)
		return;
	clock_follow_wall(machine);
	machine->port = session->port;
	machine->complaint->code = 0;
	machine->outcome_errno = 0;
	session->ran = session->reports_tape = true;
	if (!parsed || !run(machine, session, &command, &error)) {
		/* A dash excuses a status, not a line that makes no sense. */
		session->lenient = session->lenient && error.code != EINVAL;
		session->refusal = error.code;
		*machine->complaint = error;
		if (line->number > 1)
			error_prefix(machine->complaint, "line %" PRIu64, line->number);
	}
	session->port = machine->port;
	if (machine->clock.mode == CLOCK_AUTO)
		clock_settle(machine);
}

int control_finish(struct machine *machine, const struct control_session *session)
{
	if (session->ran)
		machine->program_time_ns = machine->clock.now_ns;
	if (session->lenient)
		return 0;
	if (session->refusal)
		return session->refusal;
	return session->reports_tape ? machine->outcome_errno : 0;
}

void control_poll(struct machine *machine)
{
	const uint64_t before_ns = machine->clock.now_ns;

	if (machine->type->poll)
		machine->type->poll(machine);
	if (machine->clock.now_ns != before_ns)
		machine->program_time_ns = machine->clock.now_ns;
}

void control_show_status(const struct machine *machine, struct buffer *out)
{
	const struct controller *type = machine->type;
	const struct trace_row *outcome = &machine->outcome;
	const struct run *input = &machine->channel.input;
	struct buffer meaning = { 0 };

	buffer_puts(out, "function=");
	if (outcome->word != NO_WORD)
		buffer_printf(out, "%0*" PRIo64, type->word_digits, outcome->word);
	buffer_puts(out, "\nstatus=");
	if (outcome->state == STATUS_PRESENT && type->status_digits)
		buffer_printf(out, "%0*" PRIo64, type->status_digits, outcome->status);
	buffer_puts(out, "\n");
	trace_explain(machine, outcome, &meaning);
	buffer_put_pair(out, "meaning", buffer_text(&meaning));
	buffer_free(&meaning);
	buffer_put_pair(out, "error", machine->complaint->code ? machine->complaint->text : "");
	buffer_put_pair(out, "mnemonic", outcome->mnemonic);
	buffer_put_count(out, "unit", outcome->unit);
	buffer_put_count(out, "characters", input->count);
	buffer_put_count(out, "words", input->count ? words_count(input->shape, input->count) : 0);
	buffer_put_choice(out, "clock", CLOCK_MODES, machine->clock.mode);
	buffer_put_count(out, "time_ns", machine->program_time_ns);
	type->show_status(machine, out);
}

void control_show_functions(const struct machine *machine, struct buffer *out)
{
	const struct controller *type = machine->type;
	const struct directive *const tables[] = { type->directives, common_directives };

	buffer_puts(out, "code\tmnemonic\targuments\tsummary\n");
	for (const struct function *function = type->repertoire; function->mnemonic; function++)
		buffer_printf(out, "%0*o\t%s\t%s\t%s\n", type->code_digits, function->code,
			      function->mnemonic, *function->arguments ? function->arguments : "-",
			      function->summary);
	for (size_t i = 0; i < COUNT(tables); i++)
		for (const struct directive *directive = tables[i]; directive->name; directive++)
			buffer_printf(out, "-\t%s\t%s\t%s\n", directive->name,
				      *directive->arguments ? directive->arguments : "-",
				      directive->summary);
}
