#include "engine/mts500/idcw.h"

uint64_t mts_word(struct idcw idcw)
{
	return (uint64_t)idcw.operation << 30 | idcw.device << 24 | 07U << 15 |
	       (unsigned)idcw.continues << 13 | (unsigned)idcw.marker << 12 | idcw.channel << 6 |
	       idcw.tally;
}

struct idcw mts_decode(uint64_t word)
{
	return (struct idcw){
		.operation = word >> 30 & 077,
		.device = word >> 24 & 077,
		.valid = (word >> 15 & 07) == 07,
		.continues = word >> 13 & 1,
		.marker = word >> 12 & 1,
		.channel = word >> 6 & 077,
		.tally = word & 077,
	};
}
