/* Tables, as they are read from a tape. */
#include <fcntl.h>

#include "formats/render/render.h"
#include "tests/formats/layouts/trials.h"

#define PAY "01 R. 05 NAME PIC X(4). 05 PAY PIC S9V99 COMP-3."

TEST(a_layout_adds_a_table_and_its_description)
{
	load_table(PAY, "xC1D5D540123CC2D6C240005D *", "code=ebcdic lrecl=6");
	SAME(list("./files"), "0001.bin 0001.csv 0001.jsonl 0001.layout 0001.oct 0001.txt");
	SAME(cat("./files/1.csv"), "NAME,PAY\nANN,1.23\nBOB,-0.05\n");
	SAME(cat("./files/1.layout"), "name\toffset\tlength\ttype\tscale\tunit\trecord\n"
				      "NAME\t0\t4\ttext\t0\tcharacter\t1\n"
				      "PAY\t4\t2\tpacked\t2\tcharacter\t1\n");
	HAS(cat("./files/1.jsonl"),
	    "\"base64\":\"wtbCQABd\",\"fields\":{\"NAME\":\"BOB\",\"PAY\":-0.05}}\n");
	HAS(value("./panel", "layout"), "/layout");
	OK(panel("set layout=none"));
	SAME(list("./files"), "0001.bin 0001.jsonl 0001.oct 0001.txt");
	ck_assert(!exists("./files/1.csv") && !strstr(cat("./files/1.jsonl"), "fields"));
}

TEST(text_is_quoted_and_kept_from_running)
{
	load_table("column,start,length\n\"=a,\"\"b\\\",0,4\nz,4,1",
		   "'a,b_1 'a\"\\_2 '=1+23 '-1.54 '@\"_\" *", "code=ascii recfm=u");
	SAME(cat("./files/1.csv"),
	     "\"'=a,\"\"b\\\",z\n\"a,b\",1\n\"a\"\"\\\",2\n'=1+2,3\n-1.5,4\n\"'@\"\" \"\"\",\n");
	HAS(cat("./files/1.layout"), "\n'=a,\"b\\\t0");
	HAS(cat("./files/1.jsonl"), "{\"=a,\\\"b\\\\\":\"a\\\"\\\\\",\"z\":\"2\"}");
	HAS(cat("./files/1.jsonl"), ":\"=1+2\",");
	OK(panel("set guard=no"));
	HAS(cat("./files/1.csv"), "\n=1+2,3\n");
}

TEST(a_row_of_one_empty_cell_is_no_empty_line)
{
	load_table("(I2)", "'__ '_5 *", "code=ascii recfm=u");
	SAME(cat("./files/1.csv"), "1\n\"\"\n5\n");
}

TEST(a_file_with_no_records_has_the_header)
{
	load_table(PAY, "* xC1D5D540123C *", "code=ebcdic");
	SAME(cat("./files/1.csv"), "NAME,PAY\n");
}

TEST(a_bad_field_is_null_and_is_named)
{
	load_table("(I1,A1,I1,I1)", "'XYZ_ *", "code=ascii recfm=u");
	SAME(cat("./files/1.csv"), "1,2,3,4\n,Y,,\n");
	HAS(cat("./files/1.jsonl"),
	    "\"fields\":{\"1\":null,\"2\":\"Y\",\"3\":null,\"4\":null},\"bad\":[\"1\",\"3\"]}\n");
}

TEST(a_row_may_take_several_cards)
{
	load_table("(I1//A1,I1/)\na b c", "'1_ 'xx 'A2 'xx '3_ *", "code=ascii recfm=u");
	SAME(cat("./files/1.csv"), "a,b,c\n1,A,2\n3,,\n");
	HAS(cat("./files/1.jsonl"), "\"fields\":{}}\n{\"record\":3,");
	HAS(cat("./files/1.jsonl"), "\"fields\":{\"b\":\"A\",\"c\":2}}");
	HAS(cat("./files/1.layout"), "c\t1\t1\tfortran-i\t0\tcharacter\t3\n");
}

TEST(the_lines_of_a_stream_lose_their_ends)
{
	load_table("(I2,A4)", "x3132410D0A33 x34420A350A *", "code=ascii recfm=stream");
	SAME(cat("./files/1.csv"), "1,2\n12,A\n34,B\n5,\n");
}

TEST(a_layout_for_the_reel_passes_over_labels)
{
	load_table(
		PAY,
		"e'VOL1PAY001:80 e'HDR1PAY______________PAY00100010001:80 e'HDR2F0001200006:80 * "
		"xC1D5D540123CC2D6C240005D * "
		"e'EOF1PAY______________PAY00100010001___________________000001:80 * *",
		"");
	SAME(list("./datasets"),
	     "0001-PAY.bin 0001-PAY.csv 0001-PAY.jsonl 0001-PAY.layout 0001-PAY.txt 0001-PAY.info");
	SAME(cat("./datasets/0001-PAY.csv"), "NAME,PAY\nANN,1.23\nBOB,-0.05\n");
	SAME(cat("./datasets/0001-PAY.layout"), cat("./files/2.layout"));
	ck_assert(!exists("./files/1.csv") && !exists("./files/3.layout"));
	OK(panel("set dataset=1 layout=none"));
	ck_assert(!exists("./datasets/0001-PAY.csv") && exists("./datasets/0001-PAY.txt"));
}

TEST(a_layout_that_is_refused_changes_nothing)
{
	load_table("(I1)", "'1 *", "code=ascii");
	save("layout", "(I1,\n Q)", 8);
	EQUAL(panel("set layout=layout"), EINVAL);
	HAS(cat("status"), "/layout: line 2, column 2: expected a descriptor");
	EQUAL(panel("set layout=missing"), ENOENT);
	SAME(cat("./files/1.csv"), "1\n1\n");
	save("layout", "(A1)\nnew", 8);
	OK(panel("set layout=layout"));
	SAME(cat("./files/1.csv"), "new\n1\n");
}

TEST(any_piece_of_a_table_can_be_read_by_itself)
{
	struct buffer objects = { 0 };
	struct buffer expected = { 0 };
	int code = 0;

	buffer_puts(&expected, "1,2,3\n");
	for (unsigned card = 0; card < 6000; card++) {
		const unsigned number = roll(10) ? roll(30000) : 0;

		buffer_printf(&objects, "%s%08u", card % 100 ? "" : " '", number);
		buffer_printf(&expected, "%u%c", number, card % 3 == 2 ? '\n' : ',');
	}
	load_table("(I8/I8/I8)", buffer_text(&objects), "code=ascii lrecl=8");
	SAME(cat("./files/1.csv"), buffer_text(&expected));

	struct handle *handle = open_node("./files/1.csv", O_RDONLY, &code);

	for (int i = 0; i < 40; i++) {
		const size_t offset = roll((unsigned)expected.size - 50);
		struct bytes piece = { 0 };

		EQUAL(read_node(handle, offset, 50, &piece), 0);
		ck_assert_mem_eq(piece.data, expected.data + offset, 50);
	}
	close_node(handle);
	buffer_free(&objects);
	buffer_free(&expected);
}

TEST(a_run_of_bad_fields_is_one_row_of_errors)
{
	load_table("01 R. 05 N PIC 9. 05 T PIC 9 OCCURS 1 DEPENDING ON N.",
		   "* '111# '1?1? '111@2_ *", "code=ascii lrecl=2");
	HAS(cat("./errors"),
	    "\n2\t1\t4\tfield\tlogical record 2: T(1) is not a valid zoned value: 23 hex (3 "
	    "records in a row)\n"
	    "2\t3\t28\tfield\tlogical record 6: T(1) is not a valid zoned value: 40 hex\n"
	    "2\t3\t28\tfield\tlogical record 7: N is not a valid count value: 32 hex\n");
}

TEST(bad_characters_of_six_bits_are_shown_in_octal)
{
	save("layout", "(I2)", 4);
	use("univac1107", 1);
	load("p060705050505 *", "code=fieldata layout=layout");
	HAS(cat("./errors"), "1 is not a valid fortran-i value: 0607 octal\n");
}

TEST(two_bad_records_make_a_run)
{
	load_table("(I1)", "'X 'Y *", "code=ascii recfm=u");
	HAS(cat("./errors"), "58 hex (2 records in a row)\n");
}

TEST(a_line_end_and_padding_are_cut_only_from_the_lines_of_a_stream)
{
	load_table("(A2)", "xC11515C20000 *", "code=ebcdic recfm=stream");
	SAME(cat("./files/1.csv"), "1\nA\n\"\"\nB\n");
	load_table("01 R. 05 N PIC 9(4) COMP.", "x0100 x010A *", "code=ascii recfm=u");
	SAME(cat("./files/1.csv"), "N\n256\n266\n");
}

TEST(a_table_is_measured_in_pieces_only_if_each_record_is_a_row)
{
	struct record_layout layout = { .cards = 1 };
	const struct presentation table = { .form = FORM_CSV,
					    .recipe = { .format = &fb_format, .layout = &layout } };

	ck_assert(presentation_is_piecewise(&table));
	layout.cards = 2;
	ck_assert(!presentation_is_piecewise(&table));
}
