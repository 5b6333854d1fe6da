/*
 * Makes the benchmark's reels on standard output, with no help from the program under test.
 *
 *     bench-reels aws|simh BLOCKS CARDS    labelled EBCDIC cards, CARDS to a block
 *     bench-reels p7b BLOCKS 9             Fieldata in 720-frame blocks, odd parity
 *     bench-reels aws|flat BLOCKS sales    the records of sales.cpy; flat has nothing else
 */
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CARD = 80, MOST_CARDS = 400, SALE = 27, SALES_IN_A_BLOCK = 1000 };

static char container;
static uint8_t encoding[128];

static uint32_t next_random(void)
{
	static uint64_t state = 1;

	state = state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(state >> 33);
}

static void put_block(uint8_t *frames, uint32_t length)
{
	static uint32_t previous;
	const uint8_t word[] = { length & 255, length >> 8, 0, 0 };
	const uint8_t header[] = { length & 255,  length >> 8,		previous & 255,
				   previous >> 8, length ? 0xA0 : 0x40, 0 };

	if (container == 'p' && length)
		frames[0] |= 0x80;
	if (container == 'p' && !length)
		putchar(0x8F);
	if (container == 'a' || container == 's')
		fwrite(container == 'a' ? header : word, 1,
		       container == 'a' ? sizeof(header) : sizeof(word), stdout);
	if (length)
		fwrite(frames, 1, length, stdout);
	if (container == 's' && length)
		fwrite(word, 1, sizeof(word), stdout);
	previous = length;
}

static void put_card(uint8_t *to, const char *text)
{
	const size_t length = strlen(text);

	for (size_t i = 0; i < CARD; i++)
		to[i] = encoding[i < length ? (uint8_t)text[i] : ' '];
}

static void put_label(const char *text)
{
	uint8_t card[CARD];

	put_card(card, text);
	put_block(card, CARD);
}

static void put_labels(const char *kind, long blocks, long count, long length)
{
	char text[128];

	snprintf(text, sizeof(text), "%s1%-17sBENCH100010001       85001 000000%06ldBENCH", kind,
		 "CARDS", blocks % 1000000);
	put_label(text);
	snprintf(text, sizeof(text), "%s2F%05ld%05ld30BENCH   /BENCH       B", kind, count * length,
		 length);
	put_label(text);
	put_block(NULL, 0);
}

static void random_card(uint8_t *to)
{
	static const char *const words[] = { "MOVE",	"THE",	   "TOTAL",  "TO",
					     "ACCOUNT", "BALANCE", "ADD",    "1",
					     "PERFORM", "UNTIL",   "END",    "OF",
					     "FILE",	"READ",	   "MASTER", "RECORD" };
	const size_t wanted = next_random() % 70;
	char text[CARD + 16] = "";

	for (size_t length = 0; length < wanted;) {
		const uint32_t choice = next_random();

		length += (size_t)(choice & 0700 ? sprintf(text + length, "%s ", words[choice % 16])
						 : sprintf(text + length, "%u ", choice >> 16));
	}
	put_card(to, text);
}

/* Returns the end of the field. */
static uint8_t *put_packed(uint8_t *to, size_t size, uint32_t number, bool negative)
{
	to[size - 1] = (uint8_t)(number % 10 << 4 | (negative ? 0xD : 0xC));
	number /= 10;
	for (size_t i = size - 1; i-- > 0; number /= 100)
		to[i] = (uint8_t)(number / 10 % 10 << 4 | number % 10);
	return to + size;
}

/* One sale in eight is a refund, and the numbers vary in length. */
static void random_sale(uint8_t *to)
{
	const bool refund = next_random() % 8 == 0;

	for (int i = 0; i < 8; i++)
		*to++ = encoding['0' + next_random() % 10];
	to = put_packed(to, 2, 1 + next_random() % 300, false);
	to = put_packed(to, 4, 40101 + next_random() % 1130, false);
	to = put_packed(to, 2, 1 + next_random() % 999, false);
	to = put_packed(to, 5, 1 + next_random() % 20, refund);
	put_packed(to, 6, 1 + (next_random() % 1000000 >> next_random() % 12), refund);
}

static void choose_encoding(void)
{
	static const char fieldata[] =
		"@[]#^ ABCDEFGHIJKLMNOPQRSTUVWXYZ)-+<=>&$*(%:?!,\\0123456789';/.";
	iconv_t converter = iconv_open("IBM037", "ASCII");

	for (size_t i = 0; i < sizeof(encoding); i++) {
		char ascii = (char)i;
		char *from = &ascii;
		char *to = (char *)&encoding[i];
		size_t one = 1;
		size_t room = 1;

		iconv(converter, &from, &one, &to, &room);
	}
	iconv_close(converter);
	for (uint8_t i = 0; container == 'p' && fieldata[i]; i++)
		encoding[(uint8_t)fieldata[i]] = i | (__builtin_parity(i) ? 0 : 0x40);
}

int main(int count, char **arguments)
{
	static uint8_t block[MOST_CARDS * CARD];

	if (count != 4)
		return EXIT_FAILURE;
	container = arguments[1][0];

	const long blocks = strtol(arguments[2], NULL, 10);
	const bool sales = strcmp(arguments[3], "sales") == 0;
	const long records = sales ? SALES_IN_A_BLOCK : strtol(arguments[3], NULL, 10) % MOST_CARDS;
	const long length = sales ? SALE : CARD;
	const bool labelled = container == 'a' || container == 's';

	choose_encoding();
	if (labelled) {
		put_label("VOL1BENCH1");
		put_labels("HDR", 0, records, length);
	}
	for (long i = 0; i < blocks; i++) {
		for (long record = 0; record < records; record++)
			(sales ? random_sale : random_card)(block + record * length);
		put_block(block, (uint32_t)(records * length));
	}
	put_block(NULL, 0);
	if (labelled)
		put_labels("EOF", blocks, records, length);
	put_block(NULL, 0);
	return fflush(stdout) != 0;
}
