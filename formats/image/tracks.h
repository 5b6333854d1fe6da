/* Seven tracks or nine. For this folder only. */
#ifndef FORMATS_IMAGE_TRACKS_H
#define FORMATS_IMAGE_TRACKS_H

#include "formats/image/image.h"

/*
 * Settles the number of tracks, unless `given_tracks` does, and each block's parity.
 * `likely_tracks` decides where the content does not. Either may be 0.
 */
bool index_survey(struct image *image, unsigned given_tracks, unsigned likely_tracks,
		  struct error *error);

#endif
