#include "engine/mts500/order.h"

/* Cuts the input short where the DCW's tally runs out. An odd packed word ends in half a byte. */
static void apply_dcw(struct machine *machine, struct order *order, unsigned tally)
{
	struct channel *channel = &machine->channel;
	const struct shape shape = channel->input.shape;
	const size_t bits = (size_t)tally * shape.word_bits;

	if (order->words <= tally) {
		order->words_unused = (tally - (unsigned)order->words) % MOST_DCW_WORDS;
		return;
	}
	order->words_dropped = order->words - tally;
	order->words = tally;
	channel->input.count = (bits + shape.slot_bits - 1) / shape.slot_bits;
	if (bits % shape.slot_bits)
		channel->kept.data[channel->input.count - 1] &= 0xF0;
}

void mts_give(struct machine *machine, const struct run *run)
{
	struct mts_channel *channel = mts_channel(machine);
	struct order *order = &channel->order;
	const bool wanted = order->idcw.channel != CHANNEL_NO_DATA;

	channel_deliver(machine, order->tries ? order->unit : NULL,
			wanted ? run : &(struct run){ .shape = run->shape });
	order->words = words_count(run->shape, machine->channel.input.count);
	order->acted = true;
	order->input = wanted;
	if (wanted && channel->dcw_words) {
		apply_dcw(machine, order, channel->dcw_words);
		channel->dcw_words = 0;
	}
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
