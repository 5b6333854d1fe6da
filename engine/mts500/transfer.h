/* Reading, writing and erasing. */
#ifndef ENGINE_MTS500_TRANSFER_H
#define ENGINE_MTS500_TRANSFER_H

#include "engine/mts500/order.h"

handler mts_read, mts_write, mts_write_mark, mts_erase;

#endif
