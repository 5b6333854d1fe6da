/* The language of the `control` node, and the nodes that describe it and its outcome. */
#ifndef ENGINE_MACHINE_CONTROL_H
#define ENGINE_MACHINE_CONTROL_H

#include "engine/machine/machine.h"

/* What belongs to one open descriptor of `control`. Zero-initialise it. */
struct control_session {
	unsigned port;
	bool ran;	   /* the current line is more than a comment */
	bool lenient;	   /* the current line began with a dash */
	bool reports_tape; /* its errno is that of its function */
	int refusal;	   /* its errno, if it failed of itself */
};

/* Starts one line, and on the automatic clock runs it to its end. */
void control_start(struct machine *machine, struct control_session *session,
		   const struct line *line);

/* The errno of that line, once the machine is at rest. */
int control_finish(struct machine *machine, const struct control_session *session);

/* The program is about to read `status`. A mere stat of the node is no poll. */
void control_poll(struct machine *machine);

void control_show_status(const struct machine *machine, struct buffer *out);
void control_show_functions(const struct machine *machine, struct buffer *out);

#endif
