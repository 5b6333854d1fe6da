#include "engine/host/latency.h"

#include "formats/base/bounds.h"

bool latency_command(struct machine *machine, struct command *command, size_t *prompt_words,
		     struct error *error)
{
	const uint64_t first_slow = command_number(command, "from", 1, MAX_BLOCK, 1);

	if (!machine_set_latency(machine, command, error))
		return false;
	*prompt_words = first_slow - 1;
	return true;
}
