/* Binary search in a sorted array. */
#ifndef FORMATS_BASE_RANK_H
#define FORMATS_BASE_RANK_H

#include <stddef.h>
#include <stdint.h>

/*
 * How many of `count` items of `size` bytes have a key of at most `key`. The key is a uint64_t at
 * `key_offset` in each, and they are in its order.
 */
size_t sorted_rank(const void *items, size_t count, size_t size, size_t key_offset, uint64_t key);

#define RANK(items, count, type, field, key)                                                       \
	sorted_rank(items, count, sizeof(type), offsetof(type, field), key)

#endif
