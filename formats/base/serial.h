/* One counter for everything that must tell its states apart. It only rises. */
#ifndef FORMATS_BASE_SERIAL_H
#define FORMATS_BASE_SERIAL_H

#include <stdint.h>

/* Never 0, and never the same twice. Safe for concurrent use. */
uint64_t serial_next(void);

#endif
