/* What the archives of Unix share. */
#ifndef FORMATS_ARCHIVES_UNIX_UNIX_H
#define FORMATS_ARCHIVES_UNIX_UNIX_H

#include "formats/archives/format.h"

enum { UNIX_BLOCK = 512 };

/* The PDP-11 keeps the high half first, and the low byte of each half. */
static inline uint32_t pdp_long(const uint8_t *bytes)
{
	return (uint32_t)le16dec(bytes) << 16 | le16dec(bytes + 2);
}

static inline struct member_facts unix_facts(const char *path, unsigned mode, time_t date,
					     uint64_t at)
{
	return (struct member_facts){
		.path = path,
		.separator = '/',
		.date = date,
		.at = at,
		.executable = mode & 0111,
		.form = { .code = code_named("ascii"), .verbatim = true },
	};
}

#endif
