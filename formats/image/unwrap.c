#include "formats/image/unwrap.h"

#include <errno.h>
#include <limits.h>

#include "formats/image/members.h"
#include "formats/image/wrapper.h"

/* Whether the chosen container, or any, is sure of the source as it is. */
static bool looks_like_tape(const struct source *source, const struct container *chosen)
{
	struct probe probe = { .source = source };
	bool sure = false;

	for (size_t i = 0; !sure && container_at(i); i++) {
		const struct container *container = container_at(i);

		if (!container->bid || (chosen && container != chosen))
			continue;
		probe.dialect = (struct dialect){ 0 };

		const int bid = container->bid(&probe);

		sure = bid >= BID_CONVINCING ||
		       (bid > BID_NONE && probe_chain(&probe, container, 0, UINT_MAX).ended);
	}
	buffer_free(&probe.window.bytes);
	return sure;
}

/*
 * Takes off one layer of compression, or sets `plain` if the source only begins like a compressed
 * file. On failure the source is as it was.
 */
static bool unwrap(struct source *source, const struct container *chosen,
		   progress_function *progress, bool *plain, struct error *error)
{
	struct source unpacked;

	*plain = looks_like_tape(source, chosen);
	if (wrapper_undo(source, &unpacked, progress, error)) {
		*plain = *plain && !looks_like_tape(&unpacked, chosen);
		source_close(*plain ? &unpacked : source);
		if (!*plain)
			*source = unpacked;
		return true;
	}
	/* Any bytes make a raw image, so these may well be a damaged compressed one. */
	if (chosen && !chosen->bid && !source->damage.code) {
		source->damage = *error;
		*plain = true;
	}
	return *plain && error->code == EINVAL;
}

bool source_unwrap(struct source *source, const struct container *chosen,
		   progress_function *progress, struct error *error)
{
	enum { MOST_WRAPPINGS = 4 };
	bool plain = source->unwrapped;

	for (unsigned depth = 0; !plain && depth < MOST_WRAPPINGS && wrapper_suspected(source) &&
				 bundle_kind(source) != ZIP_OF_SEVERAL;
	     depth++)
		if (!unwrap(source, chosen, progress, &plain, error))
			return false;
	source->unwrapped = true;
	return true;
}
