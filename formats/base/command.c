#include "formats/base/command.h"

#include <bsd/stdlib.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

struct scanner {
	const char *at, *end;
};

/* The length of the space at the scanner, counting the no-break space of word processors. */
static size_t space_at(const struct scanner *scanner)
{
	if (scanner->end - scanner->at >= 2 && memcmp(scanner->at, "\xC2\xA0", 2) == 0)
		return 2;
	return scanner->at < scanner->end && isspace((uint8_t)*scanner->at);
}

static void skip_spaces(struct scanner *scanner)
{
	while (space_at(scanner))
		scanner->at += space_at(scanner);
}

/* Copies one word. Spaces around '=' do not end it. */
static bool scan_word(struct scanner *scanner, char **to, struct error *error)
{
	const char *const start = *to;
	char quote = 0;

	while (scanner->at < scanner->end) {
		if (!quote && space_at(scanner)) {
			skip_spaces(scanner);
			if (scanner->at == scanner->end ||
			    (*scanner->at != '=' && (*to == start || (*to)[-1] != '=')))
				break;
		}

		const char c = *scanner->at;
		const bool may_open = *to == start || (*to)[-1] == '=' || (*to)[-1] == '@';

		scanner->at++;
		if (c == '\0')
			return FAIL(error, EINVAL, "the line holds a zero byte, so it is not text");
		if (quote ? c == quote : may_open && (c == '"' || c == '\''))
			quote = (char)(quote ? 0 : c);
		else
			*(*to)++ = c;
	}
	*(*to)++ = '\0';
	return !quote || FAIL(error, EINVAL, "a quote is not closed");
}

bool command_parse(struct command *command, const struct line *line, bool paths,
		   struct error *error)
{
	struct scanner scanner = { line->text, line->text + line->size };
	const char *comment = paths ? NULL : memchr(line->text, '#', line->size);
	char *to = command->text;

	command->count = 0;
	command->usage = NULL;
	command->mistake.code = 0;
	if (comment)
		scanner.end = comment;
	skip_spaces(&scanner);
	command->lenient = scanner.at < scanner.end && *scanner.at == '-';
	scanner.at += command->lenient;
	for (skip_spaces(&scanner); scanner.at < scanner.end && *scanner.at != '#';
	     skip_spaces(&scanner)) {
		if (command->count == COMMAND_WORDS ||
		    scanner.end - scanner.at >= COMMAND_SIZE - (to - command->text))
			return FAIL(error, EINVAL, "the line is too long to be a command");
		command->used[command->count] = command->count == 0;
		command->words[command->count++] = to;
		if (!scan_word(&scanner, &to, error))
			return false;
	}
	return true;
}

bool command_is(const struct command *command, const char *name)
{
	return strcasecmp(command->words[0], name) == 0;
}

void command_mistake(struct command *command, const char *format, ...)
{
	va_list arguments;

	if (command->mistake.code)
		return;
	command->mistake.code = EINVAL;
	va_start(arguments, format);
	vsnprintf(command->mistake.text, sizeof(command->mistake.text), format, arguments);
	va_end(arguments);
}

const char *command_value(struct command *command, const char *key)
{
	const size_t length = strlen(key);
	const char *value = NULL;

	for (size_t i = 1; i < command->count; i++) {
		if (strncasecmp(command->words[i], key, length) != 0 ||
		    command->words[i][length] != '=')
			continue;
		if (value)
			command_mistake(command, "%s= is given twice", key);
		command->used[i] = true;
		value = command->words[i] + length + 1;
	}
	return value;
}

const char *command_word(struct command *command)
{
	for (size_t i = 1; i < command->count; i++) {
		if (!command->used[i] && !strchr(command->words[i], '=')) {
			command->used[i] = true;
			return command->words[i];
		}
	}
	return NULL;
}

bool parse_number(const char *key, const char *value, uint64_t least, uint64_t most,
		  uint64_t *number, struct error *error)
{
	const char *complaint = NULL;
	const long long parsed = strtonum(value, (long long)least, (long long)most, &complaint);

	if (complaint)
		return FAIL(error, EINVAL,
			    "%s is a number from %" PRIu64 " to %" PRIu64 ", not '%s'", key, least,
			    most, value);
	*number = (uint64_t)parsed;
	return true;
}

uint64_t command_decimal(struct command *command, const char *what, const char *text,
			 uint64_t least, uint64_t most, uint64_t absent)
{
	uint64_t number = absent;
	struct error error;

	if (text && !parse_number(what, text, least, most, &number, &error))
		command_mistake(command, "%s", error.text);
	return number;
}

uint64_t command_number(struct command *command, const char *key, uint64_t least, uint64_t most,
			uint64_t absent)
{
	return command_decimal(command, key, command_value(command, key), least, most, absent);
}

uint64_t command_octal(struct command *command, const char *key, uint64_t most, uint64_t absent)
{
	const char *text = command_value(command, key);

	if (!text)
		return absent;

	const uint64_t number = strtoull(text, NULL, 8);

	if (*text && !text[strspn(text, "01234567")] && number <= most)
		return number;
	command_mistake(command, "%s is an octal number up to %" PRIo64 ", not '%s'", key, most,
			text);
	return absent;
}

uint64_t command_duration_ns(struct command *command, const char *text)
{
	static const struct {
		const char *name;
		double ns;
	} units[] = { { "ns", 1 },   { "us", 1e3 }, { "µs", 1e3 },
		      { "ms", 1e6 }, { "s", 1e9 },  { "min", 6e10 } };
	const double longest_ns = 1e15;	 /* eleven days */
	const double rounding_ns = 0.25; /* 1.001 * 1e3 comes out just under 1001 */
	char *end = NULL;
	const double amount =
		text && (isdigit((uint8_t)*text) || *text == '.') ? strtod(text, &end) : -1;
	const char *unit = end && !*end ? command_word(command) : end;

	if (amount == 0 && !unit)
		return 0;
	for (size_t i = 0; unit && amount >= 0 && i < COUNT(units); i++)
		if (strcasecmp(unit, units[i].name) == 0 && amount * units[i].ns <= longest_ns)
			return (uint64_t)(amount * units[i].ns + rounding_ns);
	command_mistake(command, "a time is a number and a unit: 500us, 2.5ms, 10s");
	return 0;
}

bool choose(const char *key, const char *value, const char *choices, unsigned *index,
	    struct error *error)
{
	const char *choice = choices;

	for (unsigned i = 0;; i++) {
		const size_t length = strcspn(choice, "|");

		if (strlen(value) == length && strncasecmp(choice, value, length) == 0) {
			*index = i;
			return true;
		}
		if (!choice[length])
			return FAIL(error, EINVAL, "%s is one of %s, not '%s'", key, choices,
				    value);
		choice += length + 1;
	}
}

void buffer_put_choice(struct buffer *buffer, const char *key, const char *choices, unsigned index)
{
	for (; index > 0; index--)
		choices += strcspn(choices, "|") + 1;
	buffer_printf(buffer, "%s=%.*s\n", key, (int)strcspn(choices, "|"), choices);
}

unsigned command_choice(struct command *command, const char *key, const char *choices,
			unsigned absent)
{
	const char *value = command_value(command, key);
	struct error error;

	if (value && !choose(key, value, choices, &absent, &error))
		command_mistake(command, "%s", error.text);
	return absent;
}

bool parse_flag(const char *key, const char *value, bool *flag, struct error *error)
{
	unsigned index = 0;

	if (!choose(key, value, "no|yes|off|on|false|true", &index, error))
		return FAIL(error, EINVAL, "%s is yes or no, not '%s'", key, value);
	*flag = index & 1;
	return true;
}

bool command_flag(struct command *command, const char *key, bool absent)
{
	const char *value = command_value(command, key);
	struct error error;

	if (value && !parse_flag(key, value, &absent, &error))
		command_mistake(command, "%s", error.text);
	return absent;
}

bool command_done(struct command *command, struct error *error)
{
	/* A misspelt key explains a missing one, so it is reported first. */
	for (size_t i = 1; i < command->count; i++)
		if (!command->used[i])
			return FAIL(error, EINVAL, "%s does not take '%s'; it takes %s",
				    command->words[0], command->words[i],
				    command->usage && *command->usage ? command->usage
								      : "no arguments");
	return !command->mistake.code ||
	       FAIL(error, EINVAL, "%s: %s", command->words[0], command->mistake.text);
}
