/* Finds the bad fields of a file. The same field in neighbouring records makes one report. */
#ifndef FORMATS_RENDER_AUDIT_H
#define FORMATS_RENDER_AUDIT_H

#include "formats/layouts/row.h"

struct audit {
	/* `block` is the one in which the first of the records begins. */
	void (*report)(void *context, size_t block, const char *detail);
	void *context;
	bool failed; /* memory ran out */

	const struct record_layout *layout;
	struct bad_run *runs; /* one for each field */
	struct buffer value;
};

/* Looks at the loaded record, whose `number` counts from 1. */
void audit_record(struct audit *audit, struct table_row *row, uint64_t number, size_t block);

/* Reports the runs that are still open. */
void audit_end(struct audit *audit);
void audit_free(struct audit *audit);

#endif
