/* The parity of seven-track frames, as a container stores them. */
#ifndef FORMATS_CONTAINERS_PARITY_H
#define FORMATS_CONTAINERS_PARITY_H

#include <stddef.h>
#include <stdint.h>

/* How many of the frames have odd parity. */
size_t count_odd(const uint8_t *frames, size_t count);

/* ENTRY_EVEN and ENTRY_MIXED for some seven-track frames, given what check_frames() saw. */
unsigned parity_flags(const uint8_t *frames, size_t count, unsigned saw);

#endif
