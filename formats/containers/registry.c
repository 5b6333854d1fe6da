#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/containers/container.h"

/* Of equal bids, the earliest wins. */
static const struct container *const containers[] = {
	&simh_container, &e11_container, &aws_container, &het_container, &faketape_container,
	&tpc_container,	 &p7b_container, &tif_container, &raw_container, &files_container,
};

const struct container *container_at(size_t index)
{
	return index < COUNT(containers) ? containers[index] : NULL;
}

const struct container *container_named(const char *name)
{
	for (size_t i = 0; i < COUNT(containers); i++)
		if (strcasecmp(name, containers[i]->name) == 0)
			return containers[i];
	return NULL;
}

bool suffix_is_among(const char *path, const char *suffixes)
{
	const char *dot = strrchr(path, '.');
	char suffix[16];

	snprintf(suffix, sizeof(suffix), " %s ", dot ? dot + 1 : "");
	return strcasestr(suffixes, suffix) != NULL;
}

const struct container *container_for_suffix(const char *path)
{
	for (size_t i = 0; i < COUNT(containers); i++)
		if (suffix_is_among(path, containers[i]->suffixes))
			return containers[i];
	return containers[0];
}
