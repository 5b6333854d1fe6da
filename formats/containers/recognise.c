#include "formats/containers/recognise.h"

#include <errno.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/containers/foreign.h"

struct choice {
	const struct container *container;
	struct dialect dialect;
	int bid;
};

static bool chain_lies_ahead(struct probe *probe, const struct container *container,
			     bool big_endian)
{
	enum { BEYOND_CHANCE = 3 };
	const uint64_t limit = MIN(probe->source->size, 128 * KIB);

	probe->dialect.big_endian = big_endian;

	const uint64_t found = probe_find_chain(probe, container, 1, limit, 0);
	const struct chain chain = probe_chain(probe, container, found, BEYOND_CHANCE);

	return found < limit &&
	       (chain.blocks == BEYOND_CHANCE || (chain.blocks > 0 && chain.ended));
}

/* With the first block damaged, no chain starts at the start. */
static int bid_past_damage(struct probe *probe, const struct container *container)
{
	const bool found = container->seven_track_only
				   ? container->bid(probe) > BID_NONE
				   : chain_lies_ahead(probe, container, false) ||
					     chain_lies_ahead(probe, container, true);

	return found ? BID_LAST_RESORT : BID_NONE;
}

static void take_bids(struct probe *probe, const struct container *chosen, struct choice *best)
{
	const struct dialect given = best->dialect;

	for (size_t i = 0; container_at(i); i++) {
		const struct container *container = container_at(i);

		if (!container->bid || (chosen && container != chosen))
			continue;
		/* It cannot win, and would follow thousands of chance lengths first. */
		if (container->lengths_unchecked && best->bid >= BID_CONFIRMED)
			continue;
		probe->dialect = given;

		const int bid = probe->first_damaged ? bid_past_damage(probe, container)
						     : container->bid(probe);

		if (bid > best->bid)
			*best = (struct choice){ container, probe->dialect, bid };
	}
}

const struct container *container_recognise(struct probe *probe, const struct container *chosen,
					    struct error *error)
{
	struct choice best = { chosen, probe->dialect, BID_NONE };

	take_bids(probe, chosen, &best);
	if (best.bid == BID_NONE) {
		probe->first_damaged = true;
		take_bids(probe, chosen, &best);
	}
	probe->dialect = best.dialect;
	if (!chosen && !foreign_rule_out(probe, best.bid, error))
		return NULL;
	if (!best.container)
		error_set(error, EINVAL,
			  "not a tape image in any known container; if it is one, name it with "
			  "container= (container=raw reads a flat dump)");
	return best.container;
}
