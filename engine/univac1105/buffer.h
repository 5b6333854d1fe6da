/* The functions that address a buffer. */
#ifndef ENGINE_UNIVAC1105_BUFFER_H
#define ENGINE_UNIVAC1105_BUFFER_H

#include "engine/univac1105/state.h"

handler u1105_bypass, u1105_clear_buffer, u1105_end_transfer, u1105_write_buffer, u1105_read_buffer;

#endif
