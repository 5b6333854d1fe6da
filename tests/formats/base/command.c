#include "formats/base/command.h"

#include "tests/support.h"

static struct command command;
static struct error error;

/* The words of a line, or why it is refused. */
static const char *parse(const char *content, bool paths)
{
	const char *words = "";

	if (!command_parse(&command, &(struct line){ content, strlen(content), 1 }, paths, &error))
		return error.text;
	for (size_t i = 0; i < command.count; i++)
		words = text("%s<%s>", words, command.words[i]);
	return words;
}

static const char *mistake(void)
{
	return command_done(&command, &error) ? "" : error.text;
}

TEST(a_line_is_cut_into_words)
{
	SAME(parse(" read\u00A0unit = 2\tx\u00A0", false), "<read><unit=2><x>");
	SAME(parse("read a#b", false), "<read><a>");
	SAME(parse("load a#b #c", true), "<load><a#b>");
	SAME(parse("load 'a b' c=\"d'e\" code=@'f g' it's", true),
	     "<load><a b><c=d'e><code=@f g><it's>");
	SAME(parse("load 'a", true), "a quote is not closed");
	ck_assert(!command.lenient);
	SAME(parse(" - read", false), "<read>");
	ck_assert(command.lenient);
	SAME(parse("", false), "");
	HAS(parse(text("%0*d", COMMAND_SIZE - 1, 0), false), "<000");
	HAS(parse(text("%0*d", COMMAND_SIZE, 0), false), "too long");
	ck_assert(!command_parse(&command, &(struct line){ "a\0b", 3, 1 }, false, &error));
}

TEST(arguments_are_checked_once_at_the_end)
{
	parse("go N=7 key=17 way=back on=off spare", false);
	EQUAL(command_number(&command, "n", 7, 7, 0), 7);
	EQUAL(command_octal(&command, "key", 017, 0), 017);
	EQUAL(command_choice(&command, "way", "ahead|back", 0), 1);
	EQUAL(command_flag(&command, "on", true), false);
	EQUAL(command_flag(&command, "absent", true), true);
	SAME(mistake(), "go does not take 'spare'; it takes no arguments");
	command.usage = "n=N";
	SAME(mistake(), "go does not take 'spare'; it takes n=N");
	SAME(command_word(&command), "spare");
	SAME(mistake(), "");

	parse("go n=8 key=20", false);
	EQUAL(command_number(&command, "n", 1, 7, 3), 3);
	EQUAL(command_octal(&command, "key", 017, 5), 5);
	SAME(mistake(), "go: n is a number from 1 to 7, not '8'");
	parse("go key=8 key=", false);
	EQUAL(command_octal(&command, "key", 017, 5), 5);
	SAME(mistake(), "go: key= is given twice");
	parse("go way=b", false);
	command_choice(&command, "way", "ahead|back", 0);
	SAME(mistake(), "go: way is one of ahead|back, not 'b'");
	parse("go on=1", false);
	command_flag(&command, "on", false);
	SAME(mistake(), "go: on is yes or no, not '1'");
}

TEST(a_time_has_a_unit)
{
	static const struct {
		const char *written;
		long long ns; /* or -1 */
	} times[] = {
		{ "0", 0 },
		{ "7ns", 7 },
		{ "0.5ns", 0 },
		{ "1.001us", 1001 },
		{ "2µs", 2000 },
		{ ".5 ms", 500000 },
		{ "1S", 1000000000 },
		{ "2min", 120000000000 },
		{ "1000000s", 1000000000000000 },
		{ "1000001s", -1 },
		{ "5", -1 },
		{ "-1s", -1 },
		{ "0h", -1 },
		{ "", -1 },
	};

	for (size_t i = 0; i < COUNT(times); i++) {
		parse(text("wait %s", times[i].written), false);

		const uint64_t ns = command_duration_ns(&command, command_word(&command));

		EQUAL(*mistake() ? -1 : (long long)ns, times[i].ns);
	}
}

TEST(nothing_past_the_end_of_a_line_is_read)
{
	ck_assert(command_parse(&command, &(struct line){ "-go", 0, 1 }, false, &error));
	ck_assert(!command.lenient && command.count == 0);
}

TEST(the_words_of_a_line_may_not_outgrow_a_command_together)
{
	HAS(parse(text("%0*d %0*d", COMMAND_SIZE / 2, 0, COMMAND_SIZE / 2, 0), false), "too long");
}

TEST(a_first_argument_that_nobody_asks_for_is_a_mistake)
{
	parse("go far", false);
	SAME(mistake(), "go does not take 'far'; it takes no arguments");
}

TEST(a_choice_is_shown_by_its_name)
{
	struct buffer out = { 0 };

	for (unsigned i = 0; i < 3; i++)
		buffer_put_choice(&out, "way", "ahead|back|stay", i);
	SAME(buffer_text(&out), "way=ahead\nway=back\nway=stay\n");
	buffer_free(&out);
}
