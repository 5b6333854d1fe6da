/* summary: what a reel is, what is on it and what is wrong with it, for people. */
#include <bsd/string.h>
#include <errno.h>
#include <sys/param.h>

#include "formats/archives/reader.h"
#include "formats/base/prose.h"
#include "formats/base/unicode.h"
#include "fs/nodes/advice.h"
#include "fs/nodes/contents.h"
#include "fs/room/names.h"
#include "fs/room/survey.h"
#include "fs/views/preview.h"

enum { WIDEST_NAME = 26, SIZE_COLUMNS = 4, DATE_COLUMNS = 10, GAP = 2 };

/* More than a line can show. */
enum { ENOUGH_NAMES = PAGE_COLUMNS, ENOUGH_BYTES = 3 * PAGE_COLUMNS };

/* The widths of the columns that vary. That of the date is 0 if nothing on the reel has one. */
struct columns {
	size_t name, date, kind;
};

struct summary_line {
	char name[NAME_MAX + 1];
	uint64_t size;
	time_t date;
	const char *kind;
	struct buffer words;
};

static void put_heading(struct buffer *out, const struct node *node, const struct survey *survey)
{
	const struct reel *reel = node_reel(node);
	const struct volume *volume = unit_volume(node->unit);
	struct buffer text = { 0 };

	buffer_put_visible(&text, reel->name);
	buffer_printf(&text, ": %s tracks, ", reel->image->tracks == 7 ? "seven" : "nine");
	if (volume->standard)
		buffer_printf(&text, "%s labels", volume->standard);
	else
		buffer_puts(&text, "no labels");
	if (*volume->serial)
		buffer_printf(&text, ", volume %s", volume->serial);
	if (*volume->owner)
		buffer_printf(&text, ", owner %s", volume->owner);
	prose_put_paragraph(out, "", buffer_text(&text));
	buffer_clear(&text);
	prose_put_count(&text, survey->bytes, "byte");
	buffer_puts(&text, " in ");
	prose_put_count(&text, survey->records, "block");
	buffer_puts(&text, " and ");
	prose_put_count(&text, reel->image->file_count, "tape file");
	buffer_printf(&text, "; %s image", reel->image->container->name);
	if (reel->image->source.wrapper[0])
		buffer_printf(&text, " in %s", survey->compression);
	prose_put_paragraph(out, "", buffer_text(&text));
	buffer_free(&text);
}

/* The name, the kind and the date, which cost nothing. An archive has its newest member's date. */
static void start_line(struct summary_line *line, const struct node *tree,
		       const struct exhibit *exhibit)
{
	const struct saveset *saveset = exhibit_saveset(exhibit);
	const enum form form = exhibit_form(tree->unit, exhibit, GUISE_READY);
	time_t newest = NO_DATE;

	for (size_t i = 0; saveset && i < saveset->member_count; i++)
		newest = MAX(newest, saveset->members[i].date);
	*line = (struct summary_line){
		.date = newest != NO_DATE ? newest : exhibit_date(tree->unit, exhibit, NULL),
		.kind = exhibit->claim.format ? exhibit_kind(exhibit) : content_name(form),
	};
	if (form == FORM_TXT)
		line->kind = catalog_decision(&node_reel(tree)->catalog, exhibit->file)
				     .recipe.code->name;
	exhibit_name(line->name, tree->unit, exhibit);
	strlcat(line->name, saveset ? "/" : form_suffix(form), sizeof(line->name));
}

static struct columns fit_columns(const struct node *tree, const struct contents *contents)
{
	enum { WIDEST_KIND = 14 };
	struct columns columns = { .name = strlen("name"), .kind = strlen("kind") };
	struct summary_line line;

	for (size_t i = 0; i < contents->count; i++) {
		start_line(&line, tree, &contents->exhibits[i]);
		columns.name = MIN(MAX(columns.name, strlen(line.name)), WIDEST_NAME);
		columns.kind = MIN(MAX(columns.kind, strlen(line.kind)), WIDEST_KIND);
		columns.date = line.date != NO_DATE ? DATE_COLUMNS : columns.date;
	}
	return columns;
}

static void put_cells(struct buffer *out, const struct columns *columns, const char *name,
		      const char *size, const char *date, const char *kind, const char *words)
{
	const size_t used = columns->name + GAP + SIZE_COLUMNS + GAP +
			    (columns->date ? columns->date + GAP : 0) + columns->kind + GAP;

	prose_put_column(out, name, columns->name, true);
	buffer_printf(out, "%*s%*s", GAP + SIZE_COLUMNS, size, GAP, "");
	if (columns->date)
		prose_put_column(out, date, columns->date + GAP, false);
	prose_put_column(out, kind, columns->kind, false);
	buffer_fill(out, ' ', GAP);
	prose_put_column(out, words, PAGE_COLUMNS - used, false);
	prose_end_line(out);
}

static void put_line(struct buffer *out, const struct columns *columns, struct summary_line *line)
{
	char date[DATE_COLUMNS + 1] = "";
	struct buffer size = { 0 };
	struct buffer kind = { 0 };
	struct tm parts;

	if (line->date != NO_DATE && gmtime_r(&line->date, &parts) &&
	    !strftime(date, sizeof(date), "%F", &parts))
		date[0] = '\0';
	prose_put_size(&size, line->size);
	buffer_put_visible(&kind, line->kind);
	put_cells(out, columns, line->name, buffer_text(&size), date, buffer_text(&kind),
		  buffer_text(&line->words));
	buffer_free(&size);
	buffer_free(&kind);
	buffer_free(&line->words);
}

static bool measure_members(const struct saveset *saveset, const struct pause *pause,
			    struct error *error)
{
	for (size_t i = 0; i < saveset->member_count; i++)
		if (saveset->members[i].type == MEMBER_FILE &&
		    !member_measure(saveset, &saveset->members[i], GUISE_READY, pause, error))
			return false;
	return true;
}

/* Its members have been measured. */
static void describe_archive(struct summary_line *line, const struct saveset *saveset)
{
	const struct tree *tree = &saveset->tree;
	struct buffer names = { 0 };
	size_t files = 0;

	for (uint32_t name = 0; name < tree->count; name++) {
		const struct member *member = saveset_member(saveset, name);

		if (member->type != MEMBER_FILE)
			continue;
		line->size += member->sizes[GUISE_READY];
		if (files++ < ENOUGH_NAMES)
			buffer_printf(&names, " %s", tree_text(tree, tree->names[name].text));
	}
	prose_put_count(&line->words, files, "file");
	buffer_printf(&line->words, "%s%s", files ? ":" : "", buffer_text(&names));
	buffer_free(&names);
}

static void describe_blocks(struct buffer *out, struct reel *reel, size_t file)
{
	const struct file_summary blocks = catalog_summary(&reel->catalog, file);

	buffer_puts(out, "(");
	prose_put_count(out, file_records(reel->image, file), "block");
	buffer_puts(out, blocks.shortest == blocks.longest ? " of " : " of up to ");
	prose_put_count(out, blocks.longest, "byte");
	buffer_puts(out, ")");
}

static bool put_exhibit(struct buffer *out, const struct columns *columns, const struct node *tree,
			const struct exhibit *exhibit, struct error *error)
{
	const struct saveset *saveset = exhibit_saveset(exhibit);
	const struct node whole = whole_node_of(tree, exhibit);
	struct summary_line line;

	start_line(&line, tree, exhibit);
	if (saveset)
		describe_archive(&line, saveset);
	else if (!measure_for_a_report(&whole, &line.size, error))
		return false;
	else if (whole.form == FORM_TXT || whole.form == FORM_CSV)
		preview_file(&line.words, tree->unit, exhibit->file, whole.form, ENOUGH_BYTES);
	else
		describe_blocks(&line.words, node_reel(tree), exhibit->file);
	put_line(out, columns, &line);
	if (saveset && saveset->leftover != NO_MEMBER) {
		line = (struct summary_line){ .size = saveset->members[saveset->leftover].size,
					      .date = NO_DATE,
					      .kind = "binary" };
		exhibit_name(line.name, tree->unit, exhibit);
		strlcat(line.name, form_suffix(FORM_BIN), sizeof(line.name));
		buffer_puts(&line.words, "(what is in no member)");
		put_line(out, columns, &line);
	}
	return true;
}

static bool put_contents(const struct node *node, const struct pause *pause, struct buffer *out,
			 struct error *error)
{
	const struct node tree = node_beside(node, &reel_contents_node, FORM_OF_CONTENTS, 0);
	const struct contents *contents =
		contents_of(node->turn, node->unit, CONTENTS_LISTED, pause, error);

	if (!contents)
		return false;

	const struct columns columns = fit_columns(&tree, contents);

	if (contents->count == 0)
		buffer_puts(out, "It holds no data.\n");
	else
		put_cells(out, &columns, "name", "size", "date", "kind", "first words");
	for (size_t i = 0; i < contents->count; i++) {
		const struct exhibit *exhibit = &contents->exhibits[i];
		char name[NAME_MAX + 1];

		if (exhibit->shown_before) {
			exhibit_name(name, node->unit, exhibit);
			put_cells(out, &columns, name, "", "", "", "(with its first reel)");
		} else if ((exhibit_saveset(exhibit) &&
			    !measure_members(exhibit->saveset, pause, error)) ||
			   !put_exhibit(out, &columns, &tree, exhibit, error) ||
			   !pause_take(pause, error)) {
			return false;
		}
	}
	return true;
}

static bool compose_summary(const struct node *node, const struct pause *pause, struct buffer *out,
			    struct error *error)
{
	const struct node errors = node_beside(node, &errors_node, FORM_BIN, 0);
	const uint64_t generation = node_reel_generation(node);
	struct buffer rows = { 0 };
	struct survey survey;

	if (!node_reel(node)) {
		buffer_puts(out,
			    "No reel is mounted. Write 'load PATH' or 'new PATH' to the panel.\n");
		return true;
	}

	const int code = node_show(&errors, &rows);
	bool ok = (!code && node_reel_generation(node) == generation) ||
		  FAIL(error, code ? code : ESTALE, "the errors cannot be listed");

	ok = ok && survey_reel(&survey, node->turn, node->unit, pause, error);
	if (ok) {
		put_heading(out, node, &survey);
		buffer_puts(out, "\n");
		ok = put_contents(node, pause, out, error);
	}
	if (ok) {
		buffer_puts(out, "\n");
		buffer_text(&rows);
		put_advice(out, (char *)rows.data, survey.suggestion);
	}
	buffer_free(&rows);
	return ok;
}

const struct node_type summary_node = {
	.kind = NODE_SUMMARY,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_summary,
};
