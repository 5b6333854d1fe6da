#include "engine/mts500/order.h"

void mts_give(struct machine *machine, const struct run *run)
{
	struct order *order = mts_order(machine);

	channel_deliver(machine, order->tries ? order->unit : NULL, run);
	order->words = words_count(run->shape, run->count);
	order->acted = order->input = true;
}

bool mts_take(struct machine *machine, struct run *run)
{
	struct order *order = mts_order(machine);
	struct error error;

	order->abandoned = !channel_output(machine, order->unit, run, &error);
	if (order->abandoned)
		*machine->complaint = error;
	return !order->abandoned;
}

unsigned mts_status_of(struct machine *machine, const struct passage *passage)
{
	struct order *order = mts_order(machine);

	order->acted = true;
	order->elapsed_ns += passage->elapsed_ns;
	switch (passage->met) {
	case MET_MARK:
		if (passage->lateral_error)
			return MARK_DATA_ALERT;
		return is_nine_track(order->unit) ? MARK_NINE_TRACK : MARK_SEVEN_TRACK;
	case MET_BLANK:
		return ALERT_BLANK_TAPE;
	case MET_TROUBLE:
		order->code = machine_trouble(machine);
		return MPC_MTH_MALFUNCTION;
	default:
		return READY;
	}
}
