/* Files with no labels, read with no settings. Each stands for a kind of real reel. */
#include "formats/codes/packed.h"
#include "formats/codes/text.h"
#include "tests/support.h"

static const char *joined(struct buffer *parts)
{
	const char *whole = text("%s", buffer_text(parts));

	buffer_free(parts);
	return whole;
}

/* Text as the digits of a block: hexadecimal for nine tracks, and octal for seven. */
static const char *in_code(const char *name, enum packing packing, unsigned bits, const char *line)
{
	const struct code *code = code_named(name);
	struct buffer chars = { 0 };
	struct buffer frames = { 0 };
	struct buffer digits = { 0 };
	struct error error;

	ck_assert(text_encode(&chars, code, line, strlen(line), true, &error));
	packed_encode(&frames, (struct packed){ code->bits, bits, packing }, chars.data,
		      chars.size);
	for (size_t i = 0; i < frames.size; i++) {
		buffer_fill(&digits, "0123456789ABCDEF"[frames.data[i] >> bits / 2], 1);
		buffer_fill(&digits, "0123456789ABCDEF"[frames.data[i] % (1 << bits / 2)], 1);
	}
	buffer_free(&chars);
	buffer_free(&frames);
	return joined(&digits);
}

static const char *nine(const char *code, const char *line)
{
	return in_code(code, PACKING_CORE_DUMP, 8, line);
}

static const char *seven(const char *code, const char *line)
{
	return in_code(code, PACKING_AUTO, 6, line);
}

static const char *times(int count, const char *part)
{
	struct buffer whole = { 0 };

	while (count-- > 0)
		buffer_puts(&whole, part);
	return joined(&whole);
}

/* Random frames, of which only one in `sparseness` is not zero. */
static const char *noise(int count, unsigned bits, unsigned sparseness)
{
	struct buffer digits = { 0 };

	while (count-- > 0)
		buffer_printf(&digits, bits == 6 ? "%02o" : "%02X",
			      roll(sparseness) ? 0 : roll(1U << bits));
	return joined(&digits);
}

static const char *cards(int count, int width)
{
	static const char *const words[] = { "MOVE",  "THE", "TOTAL", "TO",   "LINE",
					     "COUNT", "AND", "READ",  "NEXT", "RECORD" };
	struct buffer deck = { 0 };

	while (count-- > 0) {
		const size_t end = deck.size + (size_t)width;

		buffer_puts(&deck, "      ");
		for (unsigned left = 2 + roll(5); left > 0; left--)
			buffer_printf(&deck, " %s", words[roll(COUNT(words))]);
		buffer_fill(&deck, ' ', end - deck.size);
	}
	return joined(&deck);
}

/* What .txt should make of some cards. */
static const char *lines_of(const char *deck, int width)
{
	struct buffer lines = { 0 };

	for (; *deck; deck += width) {
		int length = width;

		while (length > 0 && deck[length - 1] == ' ')
			length--;
		buffer_printf(&lines, "%.*s\n", length, deck);
	}
	return joined(&lines);
}

/* The code, recfm, lrecl and content of a file in `index`. */
static const char *verdict(unsigned file)
{
	const char *row = strstr(cat("./index"), text("\n%u\t", file));
	char cells[4][32];

	EQUAL(sscanf(row, "%*s%*s%*s%*s%*s%*s%*s%31s%*s%31s%31s%*s%31s", cells[0], cells[1],
		     cells[2], cells[3]),
	      4);
	return text("%s %s %s %s", cells[0], cells[1], cells[2], cells[3]);
}

#define NO_ERRORS "file\trecord\toffset\tkind\tdetail\n"
#define SENTENCE  "This is a line of a text file on a PDP-10."

TEST(control_cards_among_object_cards_are_read_in_their_own_code)
{
	const char *objects = "";
	const char *source = cards(6, 84);

	for (int i = 0; i < 40; i++)
		objects = text("%s p%s", objects, noise(168, 6, 3));
	use("mts500", 13);
	load(text("v%s v%s %s *", seven("ibm-bcd", text("%-84s", "$IBJOB NOSOURCE")),
		  seven("ibm-bcd", text("%-84s", "$IBLDR PRIME")), objects),
	     "");
	SAME(text("%.29s", cat("./files/1.txt")), "$IBJOB NOSOURCE\n$IBLDR PRIME\n");
	load(text("p%s v%s *", seven("ibm-7090", source),
		  seven("ibm-bcd", text("%-84s", "END OF THE SOURCE"))),
	     "");
	SAME(cat("./files/1.txt"), text("%sEND OF THE SOURCE\n", lines_of(source, 84)));
	SAME(cat("./records/1/2.txt"), "END OF THE SOURCE\n");
	SAME(value("./info", "code"), "ibm-7090");
}

TEST(a_file_with_no_evidence_is_binary_and_has_the_code_of_its_reel)
{
	for (unsigned sparseness = 1; sparseness < 200; sparseness *= 5) {
		use("mts500", 1);
		load(text("x%s * x01%s *", nine("ebcdic", cards(10, 80)),
			  noise(799, 8, sparseness)),
		     "");
		SAME(verdict(2), "ebcdic f 800 binary");
		use("mts500", 13);
		load(text("p%s * p%s *", seven("ibm-7090", cards(10, 84)),
			  noise(1680, 6, sparseness)),
		     "");
		SAME(verdict(2), "ibm-7090 f 1680 binary");
	}
}

TEST(a_file_with_evidence_has_a_code_of_its_own)
{
	load(text("x%s * 'Hello * x%s *", nine("ebcdic", cards(60, 80)),
		  in_code("cdc", PACKING_BINARY, 8, cards(10, 80))),
	     "");
	SAME(verdict(2), "ascii f 5 text");
	SAME(verdict(3), "cdc fb 60 text");
	use("mts500", 13);
	load(text("p%s * p%s * p%s%s *", seven("cdc", cards(200, 80)), seven("xs3", cards(2, 60)),
		  noise(4000, 6, 1), seven("fieldata", cards(15, 50))),
	     "");
	SAME(verdict(2), "xs3 f 120 text");
	HAS(verdict(3), "fieldata");
}

TEST(prime_text_is_known_by_its_blanks)
{
	const char *entry =
		text("x0001001E0002%s%s x0002001E0001%s ",
		     nine("ascii-mark", text("%-32s", "EMACS")), times(12, "00"), times(54, "00"));

	load(text("%s x%s *", times(20, entry),
		  nine("ascii-mark", times(20, "the editor reads each line of the file\n"))),
	     "");
	HAS(verdict(1), "ascii-mark stream");
}

TEST(object_cards_are_cut_by_their_steady_columns)
{
	for (int spare = 0; spare < 2; spare++) {
		const char *deck = "";

		for (int i = 0; i < 12; i++)
			deck = text("%s%s02E3E7E3%s", deck, spare ? "41" : "", noise(76, 8, 1));
		load(text("x%s x%.*s *", deck, 2 * 5 * (80 + spare), deck), "");
		HAS(verdict(1), text(" fb %d binary", 80 + spare));
	}

	const char *numbered = "";
	const char *table = "";

	for (int i = 0; i < 10; i++) {
		numbered = text("%s00%02X%s", numbered, i, noise(78, 8, 1));
		table = text("%s02E3E7E3%s", table, noise(36, 8, 1));
	}
	load(text("x%s * x%s *", numbered, table), "");
	HAS(verdict(1), " fb 80 binary");
	HAS(verdict(2), " f 400 binary");
}

/* Five blocks of ten cards, each with something before and after. */
static const char *load_framed(const char *before, const char *after, const char *settings)
{
	const char *deck = cards(50, 80);
	const char *blocks = "";

	for (int i = 0; i < 5; i++)
		blocks = text("%s x%s%s%s", blocks, before,
			      nine("ebcdic", text("%.800s", deck + (size_t)800 * i)), after);
	load(blocks, settings);
	return lines_of(deck, 80);
}

TEST(cards_are_found_behind_a_prefix_and_before_padding)
{
	static const char *const frames[][3] = {
		{ "", "00", "" },
		{ "02C1C2C340", "", "" },
		{ "00000001", "", "" },
		{ "", "0000", "lrecl=80" },
		{ "02C1C2C340", "", "recfm=fb" },
		{ "C1C2C3", "", "prefix=3" },
	};

	for (size_t i = 0; i < COUNT(frames); i++) {
		const char *lines = load_framed(frames[i][0], frames[i][1], frames[i][2]);

		SAME(cat("./files/1.txt"), lines);
		SAME(verdict(1), "ebcdic fb 80 text");
		SAME(cat("./errors"), NO_ERRORS);
	}
}

TEST(what_may_be_data_is_never_taken_for_a_prefix_or_padding)
{
	load_framed("C1", "", "");
	HAS(cat("./files/1.txt"), "\nA      ");
	load_framed("", "01", "");
	HAS(cat("./files/1.txt"), "␁\n");
	load_framed("02C1C2C340", "", "prefix=0");
	HAS(cat("./files/1.txt"), "␂ABC");
	load_framed("02C1C2C340", "", "lrecl=100");
	HAS(cat("./files/1.txt"), "␂ABC");
	load_framed("02C1C2C340", "", "recfm=f");
	SAME(verdict(1), "ebcdic f 805 text");

	const char *blocks = "";

	for (int i = 0; i < 20; i++)
		blocks = text("%s%s09%s", blocks, i % 5 ? "" : " x", nine("ebcdic", cards(1, 80)));
	load(blocks, "");
	SAME(verdict(1), "ebcdic fb 81 text");
}

TEST(a_line_is_neither_halved_nor_doubled)
{
	const char *rows = "";

	for (int i = 0; i < 41; i++)
		rows = text("%sTOWN %-30s%-25s", rows, times(3 + i % 7, text("%c", 'A' + i % 8)),
			    i > 1 ? "COUNTY" : "");
	use("mts500", 13);
	load(text("v%s v%s *", seven("ibm-bcd", text("%.2400s", rows)),
		  seven("ibm-bcd", rows + 2400)),
	     "");
	SAME(cat("./files/1.txt"), lines_of(rows, 60));
	use("mts500", 1);
	for (int width = 60; width <= 132; width += 12) {
		load(text("x%s x%s *", nine("ebcdic", cards(20, width)),
			  nine("ebcdic", cards(20, width))),
		     "");
		SAME(verdict(1), text("ebcdic fb %d text", width));
	}
}

TEST(a_dos11_header_is_no_line_and_no_fault)
{
	const char *header = "x22220000222201009B00CE3A0000";
	const char *lines = times(16, text("%-32s", "?Error message"));

	load(text("%s x%s * %s x%s%s * %s 'short *", header, nine("ascii", lines), header,
		  nine("ascii", "one\r\n"), times(507, "00"), header),
	     "");
	HAS(verdict(1), " fb ");
	SAME(text("%.14s", cat("./files/1.txt")), "?Error message");
	SAME(cat("./files/2.txt"), "one\r\n");
	SAME(verdict(2), "ascii stream 0 text");
	HAS(cat("./files/2.jsonl"), "{\"record\":1,\"block\":1,\"length\":14,\"ok\":true,");
	HAS(cat("./files/3.txt"), "\"\"␀␀");
	ck_assert(!strstr(cat("./errors"), "\tformat\t"));
	OK(panel("set prefix=0"));
	HAS(cat("./files/2.txt"), "\"\"␀␀");
}

TEST(pdp10_text_is_found_in_every_packing)
{
	const char *page = times(10, SENTENCE "\r\n");
	const char *expected = times(20, SENTENCE "\n");

	for (int i = 0; i < 3; i++) {
		const char *block =
			i == 2 ? text("p%s", seven("ascii7", page))
			       : text("x%s",
				      in_code("ascii7", i ? PACKING_BINARY : PACKING_CORE_DUMP, 8,
					      page));

		use("mts500", i == 2 ? 13 : 1);
		load(text("%s %s *", block, block), "");
		SAME(verdict(1), "ascii7 stream 0 text");
		SAME(cat("./files/1.txt"), expected);
		SAME(text("%.26s", cat("./files/1.oct")), "523215171500 647464060500 ");
	}
}

TEST(line_numbers_show_the_ansi_ascii_packing)
{
	load("x30303130B009454E440D0A0000000030303230B00953544F500D0A000000 *", "");
	SAME(cat("./files/1.txt"), "00100\tEND\n00200\tSTOP\n");
	SAME(text("%.12s", cat("./files/1.oct")), "301406130141");
	load("x4142434445 *", "code=ascii7");
	SAME(cat("./files/1.txt"), "ABCDE\n");
	load("x830A1C480A *", "code=ascii7");
	SAME(cat("./files/1.oct"), "406050342212\n");
	OK(panel("set packing=ansi-ascii"));
	SAME(cat("./files/1.oct"), "014243444024\n");
}

TEST(words_with_no_text_take_the_packing_of_their_reel)
{
	const char *page = nine("ascii7", times(10, SENTENCE "\r\n"));

	load(text("x%s * x0000000001 * x00000000F1 * x000000000001 *", page), "");
	SAME(cat("./files/2.oct"), "000000000001\n");
	SAME(cat("./files/3.oct"), "000000000017 040000000000\n");
	SAME(cat("./files/4.oct"), "000000000000 000100000000\n");
	load(text("x%s *", times(20, "C1C2C3C405")), "");
	HAS(verdict(1), "ebcdic");
}

TEST(a_return_and_its_line_feed_may_lie_in_two_blocks)
{
	load(text("x%s x%s x%s *", nine("ascii7", "ABCD\r"), nine("ascii7", "\nABC\r"),
		  nine("ascii7", "_\r\n")),
	     "code=ascii7");
	SAME(cat("./files/1.txt"), "ABCD\nABC\r_\n");
}

TEST(one_card_of_even_parity_is_read_as_bcd)
{
	use("mts500", 13);
	load(text("p%s * v%s *", seven("cdc", cards(20, 80)), seven("ibm-bcd", cards(1, 80))), "");
	HAS(verdict(1), "cdc ");
	HAS(verdict(2), "ibm-bcd ");
}

TEST(a_file_that_is_partly_in_the_code_of_its_reel_has_that_of_its_greater_part)
{
	const char *first = text("p%s *", seven("cdc", cards(200, 80)));

	use("mts500", 13);
	load(text("%s p%s%s * p%s%s%s *", first, seven("xs3", cards(30, 60)),
		  seven("cdc", cards(18, 60)), noise(3000, 6, 1), seven("xs3", cards(40, 60)),
		  seven("cdc", cards(8, 60))),
	     "");
	HAS(verdict(2), "xs3 ");
	HAS(verdict(3), "xs3 ");
}
