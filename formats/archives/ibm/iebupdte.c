/*
 * An IEBUPDTE deck: the cards of a library's members, each after a statement that names it.
 *
 *     ./LABEL  OPERATION  OPERAND,OPERAND  COMMENT              column 72 continues it
 */
#include <string.h>

#include "formats/archives/ibm/fields.h"

enum { STATEMENT_COLUMNS = 71 };

enum operation { DATA, UNKNOWN, ADD, ALIAS, ENDUP, NUMBER, EDIT };

static const struct {
	const char *word;
	enum operation operation;
} operations[] = {
	{ "ADD", ADD },	      { "REPL", ADD },	  { "ALIAS", ALIAS }, { "ENDUP", ENDUP },
	{ "NUMBER", NUMBER }, { "CHANGE", EDIT }, { "DELETE", EDIT }, { "REPRO", EDIT },
};

/* The CBT tape's OFFLOAD puts ISPF's statistics in the comment: vvmm-yyddd-yyddd-hhmm-... */
enum { CHANGED_YEAR = 32, CHANGED_DAY = 34, CHANGED_HOUR = 38, CHANGED_MINUTE = 40 };

struct statement {
	const struct code *code;
	uint8_t card[CARD];
	char text[STATEMENT_COLUMNS + 1]; /* the card in ASCII, as far as it can be */
	enum operation operation;
	bool continues;
	size_t operands; /* their column, from 0 */
};

struct deck {
	struct listing *listing;
	const struct code *code;
	enum operation continued; /* or DATA */
	bool in_member;
	struct member_facts facts;
	struct buffer name;
	struct buffer aliases; /* each ends in a NUL */
};

/* The column of the word after the one at `column`. */
static size_t next_word(const char *text, size_t column)
{
	column += strcspn(text + column, " ");
	return column + strspn(text + column, " ");
}

static void parse(struct statement *statement, const struct code *code, const uint8_t *card)
{
	char *text = statement->text;

	statement->operation = DATA;
	statement->continues = card[STATEMENT_COLUMNS] != code->blank;
	if (code->points[card[0]] != '.' || code->points[card[1]] != '/')
		return;
	statement->code = code;
	statement->operation = UNKNOWN;
	memcpy(statement->card, card, CARD);
	for (size_t i = 0; i < STATEMENT_COLUMNS; i++)
		text[i] = (char)code->narrow[card[i]];
	text[STATEMENT_COLUMNS] = '\0';

	const size_t column = statement->operands = next_word(text, 0);
	const size_t length = strcspn(text + column, " ");

	for (size_t i = 0; i < COUNT(operations); i++) {
		if (strlen(operations[i].word) == length &&
		    memcmp(operations[i].word, text + column, length) == 0) {
			statement->operation = operations[i].operation;
			statement->operands = next_word(text, column);
		}
	}
}

/* Appends the value of NAME=, if the statement has one. */
static bool put_name(struct buffer *name, const struct statement *statement)
{
	static const char key[] = "NAME=";
	const char *text = statement->text;

	for (size_t column = statement->operands;; column++) {
		const size_t end = column + strcspn(text + column, ", ");

		if (strncmp(text + column, key, strlen(key)) == 0) {
			column += strlen(key);
			name_put(name, statement->code, statement->card + column, end - column);
			return true;
		}
		if (text[end] != ',')
			return false;
		column = end;
	}
}

static time_t date_in_comment(const struct statement *statement)
{
	const struct code *code = statement->code;
	const uint8_t *card = statement->card;

	if (statement->text[CHANGED_YEAR - 1] != '-' || statement->text[CHANGED_HOUR - 1] != '-')
		return NO_DATE;
	return date_at(date_of_day(full_year(decimal(code, card + CHANGED_YEAR, 2)),
				   decimal(code, card + CHANGED_DAY, 3)),
		       decimal(code, card + CHANGED_HOUR, 2),
		       decimal(code, card + CHANGED_MINUTE, 2), 0);
}

static const char *code_of(struct stream *stream)
{
	const uint8_t *first = stream_peek(stream, 0, 1);

	return first && *first == '.' ? "ascii" : "ebcdic";
}

/* A deck that edits a library is no copy of one, and is better read as the text that it is. */
static bool has_edits(struct stream *stream, const struct code *code)
{
	struct statement statement;
	struct stream_block block;

	for (size_t number = 0; stream_block(stream, number, &block); number++) {
		for (size_t at = 0; at + CARD <= block.size; at += CARD) {
			parse(&statement, code, block.bytes + at);
			if (statement.operation == EDIT)
				return true;
		}
	}
	return false;
}

static unsigned bid(struct stream *stream)
{
	const struct code *code = code_named(code_of(stream));
	struct statement statement;
	struct stream_block block;

	if (!code || !stream_block(stream, 0, &block) || block.size < CARD || block.size % CARD)
		return BID_NONE;
	parse(&statement, code, block.bytes);
	return statement.operation == ADD && !has_edits(stream, code) ? BID_CONVINCING : BID_NONE;
}

static void end_member(struct deck *deck)
{
	struct member_facts *facts = &deck->facts;
	const char *aliases = buffer_text(&deck->aliases);

	if (deck->in_member) {
		facts->path = deck->name.size > 0 ? buffer_text(&deck->name) : UNNAMED;

		const uint32_t file = listing_file(deck->listing, facts);

		for (size_t at = 0; at < deck->aliases.size; at += strlen(aliases + at) + 1) {
			facts->path = aliases + at;
			listing_alias(deck->listing, file, facts);
		}
	}
	deck->in_member = false;
	buffer_clear(&deck->name);
	buffer_clear(&deck->aliases);
}

static void take_data(struct deck *deck, uint64_t at, size_t size)
{
	if (deck->in_member)
		splice_add(&deck->listing->data, at, size);
	else
		listing_leftover(deck->listing, at, size);
}

static void lose(struct deck *deck, uint64_t at, size_t size, const char *why)
{
	listing_note(deck->listing, at, "%s", why);
	if (deck->in_member)
		splice_lose(&deck->listing->data, size);
}

static void take_card(struct deck *deck, uint64_t at)
{
	const uint8_t *card = stream_peek(deck->listing->stream, at, CARD);
	struct statement statement;

	if (!card)
		return;
	parse(&statement, deck->code, card);

	const enum operation operation =
		statement.operation == UNKNOWN ? deck->continued : statement.operation;

	if (statement.operation == ADD || operation == ENDUP || operation == EDIT)
		end_member(deck);
	if (statement.operation == ADD) {
		deck->in_member = true;
		deck->facts.at = at;
		deck->facts.date = date_in_comment(&statement);
	}
	if (operation == ADD)
		put_name(&deck->name, &statement);
	else if (operation == ALIAS && put_name(&deck->aliases, &statement))
		buffer_fill(&deck->aliases, 0, 1);
	else if (operation == DATA || operation == EDIT)
		take_data(deck, at, CARD);
	deck->continued = statement.continues ? operation : DATA;
}

static void list(struct listing *listing)
{
	const char *own = code_of(listing->stream);
	const struct code *code = listing_code(listing, own);
	struct deck deck = {
		.listing = listing,
		/* A setting that would hide every statement is for the members alone. */
		.code = code_named(own) &&
					code_encode(code, '.') != code_encode(code_named(own), '.')
				? code_named(own)
				: code,
		.facts.form = { .code = code, .framing = &fixed_framing, .lrecl = CARD },
	};
	struct stream_block block = { 0 };

	for (size_t number = 0; stream_locate(listing->stream, number, &block); number++) {
		const size_t rest = block.size % CARD;

		for (size_t at = 0; at < block.size - rest; at += CARD)
			take_card(&deck, block.at + at);
		if (rest > 0) {
			take_data(&deck, block.at + block.size - rest, rest);
			lose(&deck, block.at, CARD - rest, "a block ends in the middle of a card");
		}
	}
	if (deck.in_member && stream_is_cut_off(listing->stream))
		lose(&deck, block.at, 1, "the deck is cut off, with no ENDUP and no tape mark");
	end_member(&deck);
	buffer_free(&deck.name);
	buffer_free(&deck.aliases);
}

const struct archive_format iebupdte_archive = { .name = "iebupdte", .bid = bid, .list = list };
