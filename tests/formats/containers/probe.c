/* The questions that are asked of a file. */
#include "tests/formats/image/samples.h"

static struct source source;

static struct probe probe_of(const char *path)
{
	struct error error;

	ck_assert(source_open(&source, path, &error));
	return (struct probe){ .source = &source };
}

static void end(struct probe *probe)
{
	buffer_free(&probe->window.bytes);
	source_close(&source);
}

static int simh_bid(const char *objects)
{
	tape("x", objects);

	struct probe probe = probe_of("x");
	const int bid = bid_by_chain(&probe, &simh_container);

	end(&probe);
	return bid;
}

TEST(the_end_of_a_run_of_zeros_is_found_wherever_it_lies)
{
	poke_hex("x", 100, "01 0000");

	struct probe probe = probe_of("x");

	for (uint64_t from = 0; from <= 103; from++)
		EQUAL(probe_past_zeros(&probe, from), from <= 100 ? 100 : 103);
	end(&probe);
}

TEST(a_longer_chain_or_a_clean_end_makes_a_better_bid)
{
	static const char *const rising[] = { "* *", "'A =77",	     "'A 'B =77",
					      "'A",  "'A 'B 'C =77", "'A 'B =FFFFFFFF77" };

	EQUAL(simh_bid(rising[0]), BID_NONE);
	ck_assert_int_ge(simh_bid(rising[1]), BID_CONFIRMED);
	for (size_t i = 1; i < COUNT(rising); i++)
		ck_assert_int_gt(simh_bid(rising[i]), simh_bid(rising[i - 1]));
}

TEST(the_search_for_the_chain_passes_gaps_and_private_records)
{
	SAME(outline_tape("'AB =DEADBEEFDEADBEEFDEAD =FEFFFFFF 'CD *"),
	     "simh: 2 ?14 2 *; lost@10+14");
	SAME(outline_tape("'AB =DEADBEEFDEADBEEFDEAD =02000010585802000010 'CD *"),
	     "simh: 2 ?20 2 *; lost@10+20");
}

TEST(a_chance_block_in_lost_data_does_not_change_the_container)
{
	SAME(outline_tape("'AB =DEADBEEFDEAD =01000000C101000000 =DEADBEEFDEADBE 'CD *"),
	     "simh: 2 ?22 2 *; lost@10+22");
}

TEST(a_chain_is_followed_only_as_far_as_is_asked)
{
	tape("x", "'A * 'B 'C *");

	struct probe probe = probe_of("x");
	const struct chain two = probe_chain(&probe, &simh_container, 0, 2);
	const struct chain all = probe_chain(&probe, &simh_container, 0, 4);

	ck_assert(two.blocks == 2 && !two.ended);
	ck_assert(all.blocks == 3 && all.ended);
	end(&probe);
}

TEST(marks_alone_do_not_show_where_a_chain_resumes)
{
	REFUSED(outline_hex("7777777777 000000004000 000000004000", NULL));
}

TEST(one_byte_before_the_only_block_is_passed_over)
{
	SAME(outline_tape("=77 'A:20 *"), "simh: 20 *; (stray@0+1)");
}
