#include "fs/room/request.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "engine/host/panel.h"
#include "formats/base/serial.h"
#include "formats/labels/standard.h"

static const char *const verbs[] = {
	[VERB_LOAD] = "load", [VERB_NEW] = "new",	[VERB_UNLOAD] = "unload",
	[VERB_SET] = "set",   [VERB_DEFECT] = "defect", [VERB_COPY] = "copy",
};

bool path_from(char path[PATH_MAX], const char *folder, const char *given, struct error *error)
{
	const bool relative = given[0] != '/';

	if (relative && !folder)
		return FAIL(error, ENOENT,
			    "%s: the writer's directory is not known; give a full path", given);
	if (snprintf(path, PATH_MAX, "%s%s%s", relative ? folder : "", relative ? "/" : "",
		     given) >= PATH_MAX)
		return FAIL(error, ENAMETOOLONG, "the path is too long");
	return true;
}

bool changes_add(struct changes *changes, const struct controller *type, bool whole_control,
		 const char *key, const char *value, const char *folder, struct error *error)
{
	const struct panel_switch *which = panel_find_switch(type, key, whole_control);
	struct spelling spelling = { .typed = key };

	if (changes->key_count == COMMAND_WORDS || changes->switch_count == COMMAND_WORDS)
		return FAIL(error, EINVAL, "too many settings");
	if (scope_named(key))
		return FAIL(
			error, EINVAL,
			"name one %s or range, as in: set %s=2 KEY=VALUE, or [mts500/unit01/%s2]",
			key, key, key);
	if (changes->selection.scope && (which || settings_has_key(key)) &&
	    !settings_key_is_for_files(key, error))
		return false;
	if (which) {
		changes->switches[changes->switch_count].which = which;
		return panel_parse_switch(
			which, value, &changes->switches[changes->switch_count++].position, error);
	}
	if (settings_has_key(key)) {
		strlcpy(changes->keys[changes->key_count++], key, sizeof(changes->keys[0]));
		return settings_set(&changes->settings, key, value ? value : "", folder, error);
	}
	settings_offer_keys(&spelling);
	for (which = type->switches; which->name; which++)
		spelling_offer(&spelling, which->name);
	return FAIL(error, EINVAL, "no setting is named '%s'; %s", key,
		    spelling_advice(&spelling, "reading a loaded unit's panel lists them"));
}

void changes_apply(const struct changes *changes, struct settings *settings)
{
	for (size_t i = 0; !changes->selection.scope && i < changes->key_count; i++)
		settings_copy_key(settings, &changes->settings, changes->keys[i]);
}

bool changes_set_files(const struct changes *changes, struct unit *unit, struct error *error)
{
	struct reel *reel = unit->transport.reel;

	if (!unit_has_reel(unit, error) || !reel_has(reel, changes->selection, error))
		return false;

	bool ok = !changes->clear ||
		  overrides_clear(&reel->overrides, changes->selection, NULL, error);

	for (size_t i = 0; ok && i < changes->key_count; i++)
		ok = overrides_set(&reel->overrides, changes->selection, changes->keys[i],
				   &changes->settings, error);
	unit->epoch = serial_next();
	return ok && unit_recut(unit, error);
}

bool changes_set_switches(const struct changes *changes, struct unit *unit, struct error *error)
{
	for (size_t i = 0; i < changes->switch_count; i++) {
		const struct panel_switch *which = changes->switches[i].which;

		if (which->configuration_only && !unit->machine->configuring)
			return FAIL(error, EINVAL, "%s can be set only in the configuration file",
				    which->name);
		if (!which->set(unit, changes->switches[i].position, error))
			return false;
	}
	return true;
}

/* A path may hold spaces without quotes: it runs up to the first KEY=VALUE. */
static bool take_path(struct request *request, const char *folder, struct error *error)
{
	struct command *command = &request->command;
	char given[PATH_MAX] = "";

	for (size_t i = 1; i < command->count && (i == 1 || !strchr(command->words[i], '=')); i++) {
		strlcat(given, i > 1 ? " " : "", sizeof(given));
		strlcat(given, command->words[i], sizeof(given));
		command->used[i] = true;
	}
	if (!given[0])
		return FAIL(error, EINVAL, "%s needs the path of an image", command->words[0]);
	return path_from(request->path, folder, given, error);
}

static bool take_labels(struct request *request, struct error *error)
{
	static const char *const standards[] = { NULL, "ibm", "ansi" };
	const char *volume = command_value(&request->command, "volume");

	request->label_standard =
		standards[command_choice(&request->command, "labels", "none|ibm|ansi", 0)];
	if (volume && !request->label_standard && !request->command.mistake.code)
		return FAIL(error, EINVAL, "volume= goes with labels=ibm or labels=ansi");
	return label_accept_name(request->serial, volume ? volume : "REEL01", LABEL_SERIAL_LENGTH,
				 error);
}

static bool take_changes(struct request *request, const struct controller *type, const char *folder,
			 struct error *error)
{
	struct command *command = &request->command;

	for (size_t i = 0; i < command->count; i++) {
		const char *word = command->words[i];
		const size_t length = strcspn(word, "=");
		char key[48];

		if (command->used[i])
			continue;
		command->used[i] = true;
		snprintf(key, sizeof(key), "%.*s", (int)length, word);

		/* "printer on" is as good as "printer=on". */
		const struct panel_switch *which = panel_find_switch(type, key, false);
		const char *value = word[length]	      ? word + length + 1
				    : which && !which->values ? NULL
							      : command_word(command);

		if (!changes_add(&request->changes, type, false, key, value, folder, error))
			return false;
	}
	return true;
}

/* file=N or dataset=N, and the "clear" that may go with either. */
static bool take_selection(struct request *request, struct error *error)
{
	struct command *command = &request->command;
	struct changes *changes = &request->changes;

	for (size_t i = 0; i < command->count && !changes->selection.scope; i++) {
		const char *word = command->words[i];
		const char *numbers = strchr(word, '=');
		char key[SETTING_KEY_SIZE];

		snprintf(key, sizeof(key), "%.*s", (int)strcspn(word, "="), word);
		if (!numbers || !scope_named(key))
			continue;
		command->used[i] = true;
		if (!selection_parse(&changes->selection, scope_named(key), numbers + 1, error))
			return false;
	}
	for (size_t i = 1; i < command->count && changes->selection.scope; i++)
		if (strcasecmp(command->words[i], "clear") == 0)
			changes->clear = command->used[i] = true;
	return true;
}

static bool parse_set(struct request *request, const struct controller *type, const char *folder,
		      struct error *error)
{
	const struct changes *changes = &request->changes;

	return take_selection(request, error) && take_changes(request, type, folder, error) &&
	       (changes->key_count > 0 || changes->switch_count > 0 || changes->clear ||
		FAIL(error, EINVAL, "set needs KEY=VALUE"));
}

static bool unknown_verb(const struct command *command, const struct controller *type,
			 struct error *error)
{
	struct spelling spelling = { .typed = command->words[0] };

	for (size_t i = 1; i < COUNT(verbs); i++)
		spelling_offer(&spelling, verbs[i]);
	for (const struct panel_switch *which = type->switches; which->name; which++)
		spelling_offer(&spelling, which->name);
	return FAIL(error, EINVAL, "the panel has no '%s'; %s", command->words[0],
		    spelling_advice(&spelling, "it takes load, new, unload, set, defect and copy"));
}

static bool parse_arguments(struct request *request, const struct controller *type,
			    const char *folder, struct error *error)
{
	struct command *command = &request->command;

	switch (request->verb) {
	case VERB_NEW:
		return take_path(request, folder, error) && take_labels(request, error) &&
		       take_changes(request, type, folder, error);
	case VERB_LOAD:
		return take_path(request, folder, error) &&
		       take_changes(request, type, folder, error);
	case VERB_COPY: {
		const char *container = command_value(command, "container");

		command->usage = "PATH [container=NAME] [lossy=yes]";
		request->lossy = command_flag(command, "lossy", false);
		return take_path(request, folder, error) &&
		       (!container || settings_set(&request->changes.settings, "container",
						   container, NULL, error));
	}
	case VERB_SET:
		return parse_set(request, type, folder, error);
	default:
		return true;
	}
}

bool request_parse(struct request *request, const struct controller *type, const struct line *line,
		   const char *folder, struct error *error)
{
	struct command *command = &request->command;

	memset(request, 0, sizeof(*request));
	if (!command_parse(command, line, true, error))
		return false;
	if (command->count == 0)
		return true;
	for (size_t i = 1; i < COUNT(verbs); i++)
		if (command_is(command, verbs[i]))
			request->verb = (enum verb)i;

	/* A switch or a setting may stand without "set". On its own, "load" is a button. */
	const bool button = panel_find_switch(type, command->words[0], false) &&
			    (!request->verb || command->count == 1);

	if (button || (!request->verb && strchr(command->words[0], '='))) {
		request->verb = VERB_SET;
		command->used[0] = false;
	}
	if (!request->verb)
		return unknown_verb(command, type, error);
	return parse_arguments(request, type, folder, error) &&
	       (request->verb == VERB_DEFECT || command_done(command, error));
}
