#include "fs/nodes/advice.h"

#include <string.h>

#include "formats/base/prose.h"

static const char read_on[] = "A read stops at a bad block; -o on_error=continue reads on.";

/* By the `kind` in `errors`. A kind that is not here has no remedy. */
static const struct remedy {
	const char *kind;
	const char *advice;
	bool harmless; /* and so not worth a word */
} remedies[] = {
	{ "flagged", .advice = read_on },
	{ "broken", .advice = read_on },
	{ "lost", .advice = read_on },
	{ "parity", .advice = read_on },
	{ "width", .advice = "If the tape had nine tracks, give -o tracks=9." },
	{ "tail", .advice = "If the image was cut off, look for a whole copy." },
	{ "wrapper", .advice = "Look for a better copy of the compressed file." },
	{ "label", .advice = "If the reel is one of a set, give all of its reels together." },
	{ "format", .advice = "Give the right record format with -o recfm=NAME,lrecl=LENGTH." },
	{ "archive", .advice = "With -o archive=none an archive is one file of bytes." },
	{ "padding", .harmless = true },
	{ "partial-word", .harmless = true },
};

/* The first row of one kind, and how many there are. */
struct finding {
	const char *file, *record, *kind, *detail;
	size_t count;
};

enum { MOST_KINDS = 32 };

static struct remedy remedy_for(const char *kind)
{
	for (size_t i = 0; i < COUNT(remedies); i++)
		if (strcmp(kind, remedies[i].kind) == 0)
			return remedies[i];
	return (struct remedy){ 0 };
}

static size_t find_kinds(char *errors, struct finding findings[MOST_KINDS])
{
	size_t kinds = 0;

	strsep(&errors, "\n");
	for (char *line = strsep(&errors, "\n"); line && *line; line = strsep(&errors, "\n")) {
		struct finding row = { .file = strsep(&line, "\t") };
		size_t i = 0;

		row.record = strsep(&line, "\t");
		strsep(&line, "\t");
		row.kind = strsep(&line, "\t");
		row.detail = line;
		while (i < kinds && strcmp(findings[i].kind, row.kind) != 0)
			i++;
		if (i == MOST_KINDS || remedy_for(row.kind).harmless)
			continue;
		if (i == kinds)
			findings[kinds++] = row;
		findings[i].count++;
	}
	return kinds;
}

static void put_finding(struct buffer *out, const struct finding *finding)
{
	const char *advice = remedy_for(finding->kind).advice;
	struct buffer text = { 0 };

	if (*finding->file != '-')
		buffer_printf(&text, *finding->record == '-' ? "File %s: " : "File %s, ",
			      finding->file);
	if (*finding->record != '-')
		buffer_printf(&text, "block %s: ", finding->record);
	buffer_printf(&text, "%s.", finding->detail);
	if (finding->count > 1) {
		buffer_puts(&text, " The errors file has ");
		prose_put_count(&text, finding->count - 1, "more row");
		buffer_printf(&text, " of the kind \"%s\".", finding->kind);
	}
	if (advice)
		buffer_printf(&text, " %s", advice);
	prose_put_paragraph(out, "- ", buffer_text(&text));
	buffer_free(&text);
}

void put_advice(struct buffer *out, char *errors, const char *suggestion)
{
	struct finding findings[MOST_KINDS];
	const size_t kinds = find_kinds(errors, findings);

	buffer_puts(out, kinds || suggestion ? "What is wrong, and what to try:\n"
					     : "No damage was found.\n");
	for (size_t i = 0; i < kinds; i++)
		put_finding(out, &findings[i]);
	if (suggestion)
		buffer_printf(out, "- More of it would be legible with -o %s.\n", suggestion);
}
