/* How a listing starts and ends. What a format may do in between is in format.h. */
#ifndef FORMATS_ARCHIVES_LISTING_H
#define FORMATS_ARCHIVES_LISTING_H

#include "formats/archives/saveset.h"

void listing_start(struct listing *listing);

/* Adds the leftovers as a member, and frees what only the listing needed. */
void listing_end(struct listing *listing);

#endif
