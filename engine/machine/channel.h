/* The computer's side of a transfer: what it last received, and what it will send next. */
#ifndef ENGINE_MACHINE_CHANNEL_H
#define ENGINE_MACHINE_CHANNEL_H

#include "formats/render/render.h"

struct machine;
struct unit;

/* Characters, and how they make words. */
struct run {
	const uint8_t *chars;
	size_t count;
	struct shape shape;
	const struct code *code; /* if the control has translated them */
};

struct channel {
	struct run input;
	struct buffer kept; /* the program's input; a driver's stays where it is */

	/* Where the input came from, which decides its code. The unit is NULL if not from tape. */
	struct unit *input_unit;
	uint32_t input_load;
	size_t input_file;

	struct buffer output; /* as it was written to data.bin, data.oct or data.txt */
	enum form output_form;
	struct buffer converted;
	struct run offered; /* a driver's output */

	uint64_t word_ns; /* how long the computer takes over each word */
	bool discard;	  /* no input buffer is set up */
};

/* Takes input. `unit` is NULL if it is not from tape. */
void channel_deliver(struct machine *machine, struct unit *unit, const struct run *run);

/*
 * Sets `run` to the waiting output as characters of `run->shape`, without using it up. Text is
 * encoded in `run->code`, or if that is NULL in the unit's. Fails if it does not fit them.
 */
bool channel_output(struct machine *machine, struct unit *unit, struct run *run,
		    struct error *error);

/* The same, with a short last word filled with zeros unless a driver is writing. */
bool channel_output_words(struct machine *machine, struct unit *unit, struct run *run,
			  struct error *error);

/* Uses up the first `count` characters of the run that channel_output() gave. */
void channel_consume(struct machine *machine, const struct run *run, size_t count);

/* For the data.* nodes. Writing one form drops what was waiting in another. */
bool channel_put_output(struct channel *channel, enum form form, bool replace, const void *bytes,
			size_t size, struct error *error);
void channel_show_input(struct machine *machine, enum form form, struct buffer *out);

void channel_free(struct channel *channel);

#endif
