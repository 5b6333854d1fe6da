#include <strings.h>

#include "formats/archives/format.h"

extern const struct archive_format dos11_archive;

/* Of formats that bid the same, the earliest wins. */
static const struct archive_format *const formats[] = {
	&dos11_archive,
};

const struct archive_format *archive_format_at(size_t index)
{
	return index < COUNT(formats) ? formats[index] : NULL;
}

const struct archive_format *archive_format_named(const char *name)
{
	for (size_t i = 0; i < COUNT(formats); i++)
		if (strcasecmp(name, formats[i]->name) == 0)
			return formats[i];
	return NULL;
}
