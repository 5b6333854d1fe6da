/* Names, numbers, times and permissions. */
#include <fcntl.h>
#include <sys/time.h>
#include <unistd.h>

#include "fs/nodes/ids.h"
#include "tests/support.h"

#define OWNER	 (&(struct caller){ .uid = getuid() })
#define STRANGER (&(struct caller){ .uid = getuid() + 1 })

static int stat_by_id(struct id_table *ids, uint64_t id, struct description *found)
{
	struct node node;

	return ids_decode(ids, &room, id, &node) ? call_stat(&node, OWNER, found) : ENOENT;
}

static uint64_t id_of(struct id_table *ids, const char *path)
{
	const struct node node = describe(path).node;

	return ids_remember(ids, &node);
}

TEST(an_id_leads_back_to_its_node_until_the_content_changes)
{
	static const char *const lasting[] = { "/", "/reels", "/univac1105/unit20/panel",
					       "data.oct", "./files" };
	static const char *const passing[] = { "./files/2.jsonl", "./records/2/2.oct",
					       "/reels/reel1.tap" };
	uint64_t kept[COUNT(lasting)];
	uint64_t lost[COUNT(passing)];
	struct description found;
	struct id_table ids;

	ids_init(&ids);
	load("'A * 'B 'C * *", "");
	EQUAL(id_of(&ids, "/"), 1); /* the kernel's id for the root */
	for (size_t i = 0; i < COUNT(lasting); i++)
		kept[i] = id_of(&ids, lasting[i]);
	for (size_t i = 0; i < COUNT(passing); i++) {
		lost[i] = id_of(&ids, passing[i]);
		OK(stat_by_id(&ids, lost[i], &found));
		EQUAL(found.status.st_ino, describe(passing[i]).status.st_ino);
	}
	load("'A * 'B 'C * *", "");
	for (size_t i = 0; i < COUNT(lasting); i++) {
		OK(stat_by_id(&ids, kept[i], &found));
		EQUAL(found.status.st_ino, describe(lasting[i]).status.st_ino);
	}
	for (size_t i = 0; i < COUNT(passing); i++)
		EQUAL(stat_by_id(&ids, lost[i], &found), ESTALE);
	EQUAL(stat_by_id(&ids, 0, &found), ENOENT);
	EQUAL(stat_by_id(&ids, NODE_KINDS, &found), ENOENT);
	EQUAL(stat_by_id(&ids, NODE_UNIT | 4 << PLACE_MACHINE, &found), ENOENT);
	EQUAL(stat_by_id(&ids, NODE_UNIT | MAX_UNITS << PLACE_UNIT, &found), ENOENT);
	ids_free(&ids);
}

TEST(a_node_in_the_table_stays_until_every_lookup_is_forgotten)
{
	struct description found;
	struct id_table ids;

	ids_init(&ids);
	load("'A * *", "");

	const uint64_t id = id_of(&ids, "./records/1");

	ck_assert(id != id_of(&ids, "./records/0001") && id != id_of(&ids, "./records/01"));
	ck_assert(id == id_of(&ids, "./records/1") && id == id_of(&ids, "./records/1"));
	ids_forget(&ids, id, 2);
	OK(stat_by_id(&ids, id, &found));
	ids_forget(&ids, id, 1);
	EQUAL(stat_by_id(&ids, id, &found), ENOENT);
	ids_forget(&ids, id_of(&ids, "./records/01"), 2);
	ck_assert(!ids.rows.tree);
	ids_free(&ids);
}

TEST(an_inode_number_in_the_table_goes_with_the_reel_and_not_its_unit)
{
	load("'A * 'B * *", "");

	const ino_t first = describe("./records/1").status.st_ino;

	ck_assert(first != describe("./records/2").status.st_ino);
	ck_assert(first != describe("./records/01").status.st_ino);
	load("'A * 'B * *", "");
	ck_assert(first != describe("./records/1").status.st_ino);
	use("mts500", 2);
	OK(panel("load reel1.tap"));
	EQUAL(describe("./records/1").status.st_ino, first);
}

TEST(no_number_of_writes_lets_an_open_file_read_the_next_reel)
{
	struct bytes bytes;
	int code = 0;

	OK(panel("new a.tap blksize=8"));
	OK(put("./files/next.bin", text("%*s", 251 * 8, "")));

	struct handle *handle = open_node("./files/1.bin", O_RDONLY, &code);
	const uint64_t generation = handle->node.generation;

	load("'OTHER * *", "");
	ck_assert(describe("./files/1.bin").node.generation > generation);
	EQUAL(read_node(handle, 0, 6, &bytes), ESTALE);
	close_node(handle);
}

static time_t time_of(const char *path)
{
	return describe(path).status.st_mtime;
}

TEST(the_time_is_the_images_until_something_changes_the_content)
{
	static const char *const changes[] = { "set bit_order=reversed", "set file=1 code=ebcdic",
					       "defect 1:1", "load old.tap" };
	const struct timeval then[] = { { .tv_sec = 86400 }, { .tv_sec = 86400 } };

	tape("old.tap", "'OLD * *");
	ck_assert(utimes("old.tap", then) == 0);
	OK(panel("load old.tap\nset ring=yes\nset ring=no"));
	EQUAL(time_of("./files/1.bin"), 86400);
	EQUAL(time_of("./info"), room.started);
	for (size_t i = 0; i < COUNT(changes); i++) {
		const time_t file = time_of("./files/1.bin");

		OK(panel(changes[i]));
		ck_assert(time_of("./files/1.bin") > file);
		ck_assert(time_of("./files/1.bin") >= room.started);
		EQUAL(time_of("./files/1.bin"), time_of("./info"));
	}
}

TEST(a_controllers_nodes_carry_the_time_of_its_last_work)
{
	load("'A * *", "");
	room.started = 1000;
	room.stations[0]->active = 1000;
	EQUAL(time_of("functions"), 1000);
	SAME(cat("./files/1.bin"), "A");
	ck_assert(time_of("trace") > 1000);
}

TEST(modes_and_owners_are_as_the_options_say)
{
	load("'A * *", "");
	EQUAL(describe("./records/1").status.st_mode, S_IFDIR | 0755);
	EQUAL(describe("/").status.st_mode, S_IFDIR | 0755);
	room.appearance = (struct appearance){ .user = 7, .group = 8, .mask = 027 };

	const struct stat status = describe("./files/1.bin").status;

	ck_assert(status.st_mode == (S_IFREG | 0440) && status.st_uid == 7 && status.st_gid == 8);
	ck_assert(status.st_nlink == 1 && status.st_blocks == 1);
	EQUAL(describe("/reels/reel1.tap").status.st_mode, S_IFLNK | 0777);
}

TEST(only_the_owner_writes_or_opens_control)
{
	static const struct {
		const char *path;
		int wanted, for_owner, for_others;
	} cases[] = {
		{ "./panel", R_OK, 0, 0 },
		{ "./panel", W_OK, 0, EACCES },
		{ "./files", W_OK | X_OK, 0, EACCES },
		{ "./records", W_OK, EACCES, EACCES },
		{ "./records", X_OK, 0, 0 },
		{ "./info", X_OK, EACCES, EACCES },
	};
	struct handle handle;

	for (size_t i = 0; i < COUNT(cases); i++) {
		const struct node node = describe(cases[i].path).node;

		EQUAL(call_access(&node, cases[i].wanted, OWNER), cases[i].for_owner);
		EQUAL(call_access(&node, cases[i].wanted, STRANGER), cases[i].for_others);
	}

	const struct node node = describe("control").node;

	EQUAL(call_open(&handle, &node, O_RDONLY, STRANGER), EACCES);
	STATUS("error", "");
	EQUAL(put("./info", "x"), EPERM);
	HAS(cat("status"), "cannot be written");
}

TEST(space_is_the_images_and_is_free_only_under_a_ring)
{
	const struct node root = root_of(&room);
	struct statvfs space;

	load("'A:2040 *", ""); /* 2,052 bytes */
	call_statfs(&root, OWNER, &space);
	ck_assert(space.f_blocks * space.f_frsize == 3072 && space.f_bavail == 0);
	OK(panel("set ring=yes"));
	call_statfs(&root, OWNER, &space);
	ck_assert(space.f_bavail > 0 && space.f_blocks == 3 + space.f_bfree);
}

static bool note_entry(void *text, const struct listed *entry)
{
	const struct stat *status = &entry->description.status;

	if (entry->in_full)
		buffer_printf(text, "%s=%lld ", entry->name, (long long)status->st_size);
	else
		buffer_printf(text, "%s@%llu ", entry->name, (unsigned long long)status->st_ino);
	return entry->next < 4;
}

static const char *first_entries(const char *path)
{
	const struct node directory = describe(path).node;
	struct buffer entries = { 0 };
	const struct list_request request = { .in_full = true,
					      .take = note_entry,
					      .context = &entries };

	OK(call_list(&directory, OWNER, &request));

	const char *result = text("%s", buffer_text(&entries));

	buffer_free(&entries);
	return result;
}

TEST(a_listing_names_its_parent_and_measures_only_what_is_cheap)
{
	static const char *const families[][2] = {
		{ "/", "/" },	    { "/reels", "/" },	{ "/mts500", "/" },
		{ ".", "/mts500" }, { "./files", "." }, { "./records/0001", "./records" },
	};

	use("mts500", 2);
	load("'ABC * *", "");
	for (size_t i = 0; i < COUNT(families); i++)
		HAS(first_entries(families[i][0]),
		    text(".@%llu ..@%llu ",
			 (unsigned long long)describe(families[i][0]).status.st_ino,
			 (unsigned long long)describe(families[i][1]).status.st_ino));
	HAS(first_entries("./records/0001"), "000001.bin=3 000001.oct=13 ");
	HAS(first_entries("./files"), "0001.bin@");
}

TEST(the_kernel_is_lent_only_what_cannot_change_unannounced)
{
	load("'A * *", "");
	ck_assert(describe("./files/1.bin").status_seconds > 0 && room.leased_until_ns > 0);
	ck_assert(describe("./files/1.bin").name_seconds < 1 && describe(".").name_seconds > 1);
	ck_assert(describe("./info").status_seconds == 0);

	room.mount_point = strdup("/mounted");

	const uint64_t leased_until_ns = room.leased_until_ns;

	OK(panel("set ring=yes"));
	ck_assert(wall_clock_ns() >= leased_until_ns);
	ck_assert(describe("./files/1.bin").name_seconds == 0);
	ck_assert(describe("/reels/reel1.tap").status_seconds > 0);
}

TEST(any_name_leaves_the_map_well_formed)
{
	tape("<\xEF\xBF\xBF&.tap", "'A * *");
	OK(panel("load <\xEF\xBF\xBF&.tap"));
	HAS(cat("./map.svg"), ">&#60;\xEF\xBF\xBD&#38;.tap<");
}
