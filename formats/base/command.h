/*
 * One line written to `control` or `panel`: a name, then words and KEY=VALUE arguments.
 *
 * Asking for an argument never fails. The first mistake is remembered, and command_done()
 * reports it or any argument that nobody asked for, so a handler reads its arguments, checks
 * once, and only then acts.
 */
#ifndef FORMATS_BASE_COMMAND_H
#define FORMATS_BASE_COMMAND_H

#include "formats/base/lines.h"

enum { COMMAND_WORDS = 40, COMMAND_SIZE = 8192 };

struct command {
	char text[COMMAND_SIZE];
	const char *words[COMMAND_WORDS]; /* the first is the name */
	bool used[COMMAND_WORDS];
	size_t count; /* 0 for a blank line or a comment */
	bool lenient; /* it began with a dash */
	const char *usage;
	struct error mistake;
};

/* With `paths`, quotes group words and only a '#' that starts a word starts a comment. */
bool command_parse(struct command *command, const struct line *line, bool paths,
		   struct error *error);

bool command_is(const struct command *command, const char *name);

/* The value of KEY=, or NULL. */
const char *command_value(struct command *command, const char *key);

/* The next unused word without '=', or NULL. */
const char *command_word(struct command *command);

/* These take `text`, which is an argument named `what` or NULL, and return `absent` for NULL. */
uint64_t command_decimal(struct command *command, const char *what, const char *text,
			 uint64_t least, uint64_t most, uint64_t absent);
uint64_t command_duration_ns(struct command *command, const char *text);

/* These look up KEY= themselves. */
uint64_t command_number(struct command *command, const char *key, uint64_t least, uint64_t most,
			uint64_t absent);
uint64_t command_octal(struct command *command, const char *key, uint64_t most, uint64_t absent);
unsigned command_choice(struct command *command, const char *key, const char *choices,
			unsigned absent);
bool command_flag(struct command *command, const char *key, bool absent);

void command_mistake(struct command *command, const char *format, ...) PRINTF_LIKE(2, 3);
bool command_done(struct command *command, struct error *error);

/* Finds `value` among `choices`, which are written "one|two|three". */
bool choose(const char *key, const char *value, const char *choices, unsigned *index,
	    struct error *error);

/* Appends a `key=choice` line. */
void buffer_put_choice(struct buffer *buffer, const char *key, const char *choices, unsigned index);

/* Accepts yes, no, on, off, true and false. */
bool parse_flag(const char *key, const char *value, bool *flag, struct error *error);
bool parse_number(const char *key, const char *value, uint64_t least, uint64_t most,
		  uint64_t *number, struct error *error);

#endif
