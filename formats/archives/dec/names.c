#include "formats/archives/dec/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Copies up to one of the characters in `ends`, and returns where that is. */
static const char *copy_part(struct buffer *path, const char *at, const char *ends, char quote)
{
	for (; *at && !strchr(ends, *at); at++) {
		const bool quoted = *at == quote && at[1];

		at += quoted;
		buffer_append(path, quoted && quote == '^' && *at == '_' ? " " : at, 1);
	}
	return at;
}

static const char *copy_directories(struct buffer *path, const char *at, char quote)
{
	static const char top[] = "000000";

	if (strncmp(at + 1, top, strlen(top)) == 0 && strchr(".]", at[sizeof(top)]))
		at += sizeof(top);
	while (*at && !strchr("]>", *at)) {
		at = copy_part(path, at + 1, ".]>", quote);
		buffer_puts(path, PART_BREAK);
	}
	return *at ? at + 1 : at;
}

uint32_t dec_path(struct buffer *path, const char *name, char quote)
{
	const size_t device = strcspn(name, (const char[]){ ':', '[', '<', quote, 0 });
	const char *at = name;

	if (name[device] == ':') {
		buffer_append(path, name, device);
		buffer_puts(path, PART_BREAK);
		at += device + 1;
	}
	if (*at == '[' || *at == '<')
		at = copy_directories(path, at, quote);
	at = copy_part(path, at, ".;", quote);
	if (*at == '.') {
		buffer_append(path, ".", at[1] && !strchr(".;", at[1]));
		at = copy_part(path, at + 1, ".;", quote);
	}
	return *at && isdigit((unsigned char)at[1]) ? (uint32_t)strtoul(at + 1, NULL, 10) : 0;
}
