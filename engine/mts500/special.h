/* The special control instructions of Table 2-5: suspension, main memory and lock bytes. */
#ifndef ENGINE_MTS500_SPECIAL_H
#define ENGINE_MTS500_SPECIAL_H

#include "engine/mts500/order.h"

handler mts_suspend, mts_release_control;

/* The first IDCW of a pair says what is to be read or written, and the second moves the data. */
handler mts_address_memory, mts_address_lock, mts_initiate_read, mts_initiate_write;

handler mts_write_lock;

#endif
