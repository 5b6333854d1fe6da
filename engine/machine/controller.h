/*
 * A kind of tape control: its repertoire, its switches and its driver.
 *
 * A controller keeps two plain structs. `state` is what a program can see and change; it is set
 * aside while a driver works and put back afterwards. `hardware` is what outlasts that: models,
 * counters, memory.
 */
#ifndef ENGINE_MACHINE_CONTROLLER_H
#define ENGINE_MACHINE_CONTROLLER_H

#include "engine/machine/channel.h"
#include "formats/base/command.h"

/* A row of the repertoire. */
struct function {
	uint32_t code;
	const char *mnemonic;
	void (*handler)(struct machine *machine, const struct function *function);
	unsigned flags; /* the controller's own */
	const char *arguments;
	const char *summary;
};

/* A line of `control` that is no function word: a channel command, or a driver's sequence. */
struct directive {
	const char *name;
	bool (*run)(struct machine *machine, struct command *command, struct error *error);
	const char *arguments;
	const char *summary;
	bool issues_functions; /* and so has their outcome as its own */
};

/* A switch or button on a unit's panel, or with `whole_control` on the control's. */
struct panel_switch {
	const char *name;
	const char *values; /* "a|b|c"; NULL for a button */
	bool (*set)(struct unit *unit, unsigned value, struct error *error);
	unsigned (*get)(const struct unit *unit); /* NULL if the panel does not show it */
	bool whole_control;
	bool configuration_only;
};

/* A node of the controller's own. */
struct report {
	const char *name;
	bool per_unit;
	bool (*present)(const struct unit *unit); /* NULL if it always is */
	void (*show)(const struct machine *machine, const struct unit *unit, struct buffer *out);
};

/* How a driver reads or writes a file. */
struct manner {
	struct shape shape;
	const struct code *code; /* if the control translates */
	bool verbatim;		 /* the characters are the data bits of the frames */
	unsigned word_frames;	 /* a record should be a multiple of this long */
};

enum verdict {
	READ_GOOD,
	READ_BAD,   /* the best reading is in the channel, but it has errors */
	READ_FAILED /* nothing was read */
};

/* The host program behind numbered files. It works by issuing function words. */
struct driver {
	/* Fails if the program has left things so that a driver could not undo its work. */
	bool (*available)(const struct unit *unit, bool writing, struct error *error);

	/* Optional. Selects the unit and its modes on a control whose state is all zeros. */
	void (*prepare)(struct unit *unit);

	/* For a file, or with NO_ENTRY for what is about to be written. */
	struct manner (*manner)(struct unit *unit, size_t file);

	/* Moves the tape towards an entry; it is called again while it makes progress. */
	void (*approach)(struct unit *unit, size_t entry);

	enum verdict (*read)(struct unit *unit, const struct manner *manner);
	bool (*write)(struct unit *unit, const uint8_t *chars, size_t count);
	bool (*write_mark)(struct unit *unit);
};

struct controller {
	const char *name;
	unsigned unit_count;
	int code_digits, word_digits, status_digits; /* in octal; no status word if 0 */
	const char *native_code;		     /* on seven tracks */
	uint32_t usual_lrecl, usual_blksize;	     /* of text on seven tracks */
	uint32_t binary_blksize;		     /* on seven tracks: a whole number of words */
	bool odd_parity_only;
	bool writes_any_length;
	size_t state_size, hardware_size;

	/* Each ends with a row whose name is NULL. */
	const struct function *repertoire;
	const struct directive *directives;
	const struct panel_switch *switches;
	const struct report *reports;

	/* Both are optional. Units have seven tracks unless `power_on` says otherwise. */
	void (*power_on)(struct machine *machine);
	void (*power_off)(struct machine *machine);

	/* Master clear. Pending events are its to cancel. */
	void (*clear)(struct machine *machine);

	/* A reel was mounted or removed, or with `same_reel` its settings changed. */
	void (*reel_changed)(struct unit *unit, bool same_reel);

	/* Decodes a word, names it with machine_name(), and starts it. */
	void (*issue)(struct machine *machine, uint64_t word);

	/* Reads a mnemonic's arguments, and issues the words that it stands for. */
	bool (*assemble)(struct machine *machine, const struct function *function,
			 struct command *command, struct error *error);

	/* Optional. The program is about to read `status`, and may be waiting for the machine. */
	void (*poll)(struct machine *machine);

	void (*explain)(uint64_t word, uint64_t status, struct buffer *out);
	void (*show_status)(const struct machine *machine, struct buffer *out); /* its own keys */
	const struct driver *driver;
};

#endif
