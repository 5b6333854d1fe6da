/* The operations of section 5.4.3. Each is a series of steps, one for each record that passes. */
#ifndef ENGINE_UNIVAC1240_OPERATIONS_H
#define ENGINE_UNIVAC1240_OPERATIONS_H

#include "engine/univac1240/state.h"

step u1240_read, u1240_space_file, u1240_search, u1240_write, u1240_write_mark, u1240_backspace,
	u1240_rewind;

#endif
