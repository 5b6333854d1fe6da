/*
 * A COBOL copybook.
 *
 * Nothing in one says which of its margins are in use, so each likely choice is tried in turn.
 * Sequence numbers or text in the wrong place break the grammar almost at once.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/layouts/copybook/item.h"
#include "formats/layouts/copybook/source.h"

static void forget_items(struct copybook *book)
{
	for (size_t i = 0; i < book->count; i++) {
		free(book->items[i]->name);
		free(book->items[i]->redefines);
		free(book->items[i]->depending);
		free(book->items[i]);
	}
	book->count = 0;
	book->top = (struct item){ .most = 1 };
}

static bool read_with(struct copybook *book, struct margins margins, size_t *reached)
{
	char *copy = strdup(book->draft->text);

	if (!copy)
		return FAIL_MEMORY(book->draft->error);
	forget_items(book);
	source_clean(copy, margins);

	/* A last entry without its period may have lost more than that to the margin. */
	const bool ok = copybook_read(book, copy, margins.right, reached);

	free(copy);
	return ok;
}

/* If no choice works, the mistake is taken to be where the likelier left margin got furthest. */
static bool read_items(struct copybook *book)
{
	const bool early = source_starts_early(book->draft->text);
	const bool marked = source_has_marks(book->draft->text);
	const struct margins choices[] = {
		{ .left = !early, .right = false },
		{ .left = !early, .right = true },
		{ .left = early, .right = false },
		{ .left = early, .right = true },
	};
	struct error best;
	size_t furthest = 0;

	for (size_t i = 0; i < COUNT(choices); i++) {
		size_t reached = 0;

		/* A left margin would cut away the entries that start early, mistakes and all. */
		if (choices[i].left && early && !marked)
			continue;
		if (read_with(book, choices[i], &reached))
			return true;
		if (i == 0 || (choices[i].left == (marked || !early) && reached > furthest)) {
			best = *book->draft->error;
			furthest = reached;
		}
	}
	*book->draft->error = best;
	return false;
}

static bool parse(struct draft *draft)
{
	struct copybook book = { .draft = draft };
	const bool ok = read_items(&book) && copybook_place(&book) && copybook_read_rules(&book) &&
			copybook_qualify(&book) && copybook_expand(&book);

	forget_items(&book);
	free(book.items);
	free(book.rules);
	return ok;
}

/* Wherever the margins are, a copybook has a short number and then a name or a clause. */
static unsigned bid(const char *text)
{
	struct lexer lexer = { .text = text };
	unsigned sureness = 0;

	for (lexer_advance(&lexer); lexer.token.kind != TOKEN_END; lexer_advance(&lexer)) {
		if (lexer_sees(&lexer, "PIC|PICTURE"))
			return LOOKS_MINE;
		if (lexer_sees(&lexer, "1|01|02|03|05|10"))
			sureness = MAY_BE_MINE;
	}
	return sureness;
}

const struct notation copybook_notation = {
	"COBOL copybook",
	.bid = bid,
	.parse = parse,
	.assumes_bytes = true,
};
