/*
 * The check characters of NRZI tape.
 *
 * A frame here is a number with its parity bit above its data: 0x100 on nine tracks, 0x40 on
 * seven.
 */
#ifndef ENGINE_TAPE_CHECKS_H
#define ENGINE_TAPE_CHECKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NINE_TRACK_PARITY = 0x100 };

static inline bool frame_is_odd(unsigned frame)
{
	return __builtin_parity(frame);
}

/* The character that makes every track even. That of 800 bpi tape is this XOR the CRC. */
uint16_t check_lrc(const uint16_t *frames, size_t count);

/* The cyclic check character of 800 bpi nine-track tape. */
uint16_t check_crc(const uint16_t *frames, size_t count);

/*
 * Given frames as read and the CRC recorded after them, the mask of the one track that is in
 * error, or 0 if that cannot be told.
 */
uint16_t check_track_in_error(const uint16_t *frames, size_t count, uint16_t crc);

#endif
