/*
 * Makes the benchmark's reels on standard output, with no help from the program under test.
 *
 *     bench-reels aws|simh BLOCKS CARDS    labelled EBCDIC cards, CARDS to a block
 *     bench-reels p7b BLOCKS 9             Fieldata in 720-frame blocks, odd parity
 *     bench-reels aws|flat BLOCKS sales    the records of sales.cpy; flat has nothing else
 *     bench-reels aws BLOCKS words         cards full of random words, which compress less
 *     bench-reels aws BLOCKS tar           the tar on standard input, which has that many blocks
 *     bench-reels simh MEMBERS iebcopy     a library as IEBCOPY unloads it, with no labels
 *     bench-reels simh MEMBERS dumper      a TOPS-20 DUMPER saveset
 *     bench-reels simh FILES marks         that many tape files of one card
 */
#include <bsd/sys/endian.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CARD = 80, SALE = 27, TAR_BLOCK = 10240, LARGEST_BLOCK = 32760, CARDS_IN_A_MEMBER = 32 };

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

/* A word is made from its number, so that the same few thousand come again and again. */
static void random_words(uint8_t *to)
{
	enum { VOCABULARY = 4096 };
	char text[CARD + 16] = "";

	for (size_t length = 0; length < CARD; text[length++] = ' ')
		for (uint32_t word = next_random() % VOCABULARY * 2654435761U; word > 0; word /= 61)
			text[length++] = (char)('A' + word % 26);
	put_card(to, text);
}

static void next_of_input(uint8_t *to)
{
	if (fread(to, TAR_BLOCK, 1, stdin) != 1)
		exit(EXIT_FAILURE);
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

static void put_data_set(long blocks, long records, long length, void (*make_record)(uint8_t *to))
{
	static uint8_t block[LARGEST_BLOCK];
	const bool labelled = container == 'a' || container == 's';

	if (labelled) {
		put_label("VOL1BENCH1");
		put_labels("HDR", 0, records, length);
	}
	for (long i = 0; i < blocks; i++) {
		for (long record = 0; record < records; record++)
			make_record(block + record * length);
		put_block(block, (uint32_t)(records * length));
	}
	put_block(NULL, 0);
	if (labelled)
		put_labels("EOF", blocks, records, length);
}

static void put_small_files(long files)
{
	for (long i = 0; i < files; i++) {
		put_label("A FILE OF ONE CARD");
		put_block(NULL, 0);
	}
}

/* One record of format VS in a block of its own. */
static void put_spanned(const uint8_t *record, size_t size)
{
	static uint8_t block[LARGEST_BLOCK];

	be16enc(block, (uint16_t)(size + 8));
	be16enc(block + 4, (uint16_t)(size + 4));
	memcpy(block + 8, record, size);
	put_block(block, (uint32_t)size + 8);
}

/* Each member has a track to itself, on a disk with one head. Its name is M and its number. */
static void put_library(long members)
{
	enum { ITEM = 12, KEY = 8, DIRECTORY = 256, ENTRY = 12, ENTRIES = 21 };
	enum { DATA = CARDS_IN_A_MEMBER * CARD };
	const uint8_t header[56] = { 0,		0xCA,	    0x6D, 0x0F, 2,    0,
				     DATA >> 8, DATA & 255, 0,	  CARD, 0x90, [27] = 1 };
	const uint8_t extents[276] = { 1, [30] = 255, 255 };

	put_spanned(header, sizeof(header));
	put_spanned(extents, sizeof(extents));
	for (long member = 0; member < members;) {
		uint8_t item[ITEM + KEY + DIRECTORY + CARD] = { [9] = KEY, DIRECTORY >> 8 };
		uint8_t *const block = item + ITEM + KEY;
		uint8_t *entry = block + 2;

		for (int i = 0; i < ENTRIES && member < members; i++, member++, entry += ENTRY) {
			char name[32];

			snprintf(name, sizeof(name), "M%07ld", member);
			put_card(entry, name);
			be32enc(entry + KEY, (uint32_t)member << 16 | 1 << 8);
		}
		be16enc(block, (uint16_t)(entry - block));
		put_spanned(item, ITEM + KEY + DIRECTORY);
	}
	for (long member = 0; member < members; member++) {
		uint8_t items[ITEM + DATA + ITEM] = { [8] = 1, [ITEM + DATA + 8] = 2 };

		be16enc(items + 4, (uint16_t)member);
		be16enc(items + 10, DATA);
		be16enc(items + ITEM + DATA + 4, (uint16_t)member);
		for (size_t card = 0; card < CARDS_IN_A_MEMBER; card++)
			random_card(items + ITEM + card * CARD);
		put_spanned(items, sizeof(items));
	}
	put_block(NULL, 0);
}

enum { PAGE = 512, DESCRIPTOR = 128, WORD_BITS = 36 };
enum dumper_type { PAGE_OF_DATA, SAVESET, FILE_HEADER, FILE_TRAILER, TAPE_END };

/* Six words of header and a page, five frames to a word. All the words sum to minus zero. */
static void put_dumper_record(enum dumper_type type, const uint64_t *page)
{
	enum { HEADER = 6, FRAMES = 5 };
	static uint64_t sequence;
	const uint64_t mask = (UINT64_C(1) << WORD_BITS) - 1;
	uint64_t words[HEADER + PAGE] = { [4] = -(uint64_t)type & mask, ++sequence };
	uint8_t frames[(HEADER + PAGE) * FRAMES];
	uint64_t sum = 0;

	memcpy(words + HEADER, page, PAGE * sizeof(*page));
	for (size_t i = 0; i < HEADER + PAGE; i++)
		sum = (sum + words[i]) % mask;
	words[0] = mask - sum;
	for (size_t i = 0; i < HEADER + PAGE; i++) {
		be32enc(frames + i * FRAMES, (uint32_t)(words[i] >> 4));
		frames[i * FRAMES + 4] = words[i] & 15;
	}
	put_block(frames, sizeof(frames));
}

static void pack_ascii(uint64_t *words, const char *text)
{
	for (size_t i = 0; text[i]; i++)
		words[i / 5] |= (uint64_t)text[i] << (WORD_BITS - 7 * (i % 5 + 1));
}

/* Each member is one page of text. */
static void put_saveset(long members)
{
	enum { FORMAT = 4, SIZES = 9, LENGTH = 10 };
	uint64_t text[PAGE] = { 0 };

	for (size_t word = 0; word < PAGE; word += 4)
		pack_ascii(text + word, "MOVE 1,TOTAL ;SAVE\r\n");
	put_dumper_record(SAVESET, (uint64_t[PAGE]){ FORMAT });
	for (long member = 0; member < members; member++) {
		uint64_t header[PAGE + DESCRIPTOR] = { [DESCRIPTOR + SIZES] = 7 << 24 | 1,
						       [DESCRIPTOR + LENGTH] = 5 * (uint64_t)PAGE };
		char name[64];

		snprintf(name, sizeof(name), "PS:<BENCH>M%07ld.MAC.1", member);
		pack_ascii(header, name);
		put_dumper_record(FILE_HEADER, header);
		put_dumper_record(PAGE_OF_DATA, text);
		put_dumper_record(FILE_TRAILER, header + DESCRIPTOR);
	}
	put_dumper_record(TAPE_END, (uint64_t[PAGE]){ 0 });
	put_block(NULL, 0);
}

int main(int count, char **arguments)
{
	if (count != 4)
		return EXIT_FAILURE;
	container = arguments[1][0];

	const long size = strtol(arguments[2], NULL, 10);
	const char *kind = arguments[3];

	choose_encoding();
	if (strcmp(kind, "iebcopy") == 0)
		put_library(size);
	else if (strcmp(kind, "dumper") == 0)
		put_saveset(size);
	else if (strcmp(kind, "marks") == 0)
		put_small_files(size);
	else if (strcmp(kind, "tar") == 0)
		put_data_set(size, 1, TAR_BLOCK, next_of_input);
	else if (strcmp(kind, "sales") == 0)
		put_data_set(size, 1000, SALE, random_sale);
	else if (strcmp(kind, "words") == 0)
		put_data_set(size, 100, CARD, random_words);
	else
		put_data_set(size, strtol(kind, NULL, 10) % (LARGEST_BLOCK / CARD), CARD,
			     random_card);
	put_block(NULL, 0);
	return fflush(stdout) != 0;
}
