/* Binary integers, and scales. */
#include "tests/formats/layouts/trials.h"

TEST(binary_numbers_are_never_cut_to_their_picture)
{
	static const struct picture_example examples[] = {
		{ "S9(9) COMP", "x40404040", "1077952576" },
		{ "S9(4) COMP", "xFC5C", "-932" },
		{ "9(4) BINARY", "xFFFF", "65535" },
		{ "S9(9)V99 COMP", "x000000000001824B", "988.91" },
		{ "S9(18) COMP-5", "x8000000000000000", "-9223372036854775808" },
		{ "9(18) COMP-4", "xFFFFFFFFFFFFFFFF", "18446744073709551615" },
		{ "S9(38) COMP", "x80000000000000000000000000000000",
		  "-170141183460469231731687303715884105728" },
		{ "XXX COMP-X", "x010000", "65536" },
		{ "X COMP-5", "xFF", "255" },
		{ "9V9 COMP-1", "x45543AE9", "345006.56" },
	};

	try_pictures("ebcdic", examples, COUNT(examples));
}

TEST(each_machine_has_its_own_minus)
{
	SAME(bit_column("0,36,ones", "o777777777772"), "-5");
	SAME(bit_column("0,36,ones", "o777777777777"), "0");
	SAME(bit_column("0,60,ones", "o77777777777777777772"), "-5");
	SAME(bit_column("0,36,twos", "o777777777773"), "-5");
	SAME(bit_column("0,36,twos", "o377777777777"), "34359738367");
	SAME(bit_column("0,36,sign-magnitude", "o400000000005"), "-5");
	SAME(bit_column("0,36,sign-magnitude", "o400000000000"), "0");
	SAME(bit_column("0,72,twos", "o777777777777 777777777773"), "-5");
	SAME(bit_column("1,5,ones", "o32"), "-5");
	SAME(bit_column("1,5,sign-magnitude", "o25"), "-5");
	SAME(bit_column("7,1,twos", "x01"), "-1");
	SAME(bit_column("5,9,unsigned", "xFC03"), "256");
	SAME(bit_column("0,32,twos-le", "xFBFFFFFF"), "-5");
	SAME(bit_column("0,16,unsigned-le", "x0180"), "32769");
}

TEST(a_scale_is_decimal_places_or_an_exact_factor)
{
	SAME(bit_column("0,8,twos,2", "xFB"), "-0.05");
	SAME(bit_column("0,8,twos,-2", "xFB"), "-500");
	SAME(bit_column("0,8,twos,0.25", "x05"), "1.25");
	SAME(bit_column("0,8,twos,\"0,25\"", "x05"), "1.25");
	SAME(bit_column("0,8,twos,*10", "x05"), "50");
	SAME(bit_column("0,8,twos,2^3", "x05"), "40");
	SAME(bit_column("0,16,twos,*2^-15", "xC000"), "-0.5");
	SAME(bit_column("0,16,twos,2^-15", "x0000"), "0");
	SAME(bit_column("0,36,twos,2^-35", "o000000000001"),
	     "0.00000000002910383045673370361328125");
	SAME(bit_column("0,8,twos,*1", "x05"), "5");
	SAME(bit_column("0,8,twos,0.5", "x05"), "2.5");
	SAME(bit_column("0,8,twos,0.1", "x05"), "0.5");
}

TEST(a_scale_reaches_99_places_or_72_bits)
{
	SAME(bit_column("0,8,twos,99", "x05"), text("0.%s5", times("0", 98)));
	SAME(bit_column("0,8,twos,-99", "x05"), text("5%s", times("0", 99)));
	SAME(bit_column(text("0,8,twos,*0.%s1", times("0", 98)), "x05"),
	     text("0.%s5", times("0", 98)));
	HAS(refusal(text("column,bit,bits,type,scale\nN,0,8,twos,*0.%s1", times("0", 99))),
	    "scale is");
	SAME(bit_column("0,8,twos,2^72", "x01"), "4722366482869645213696");
	SAME(bit_column("0,80,twos,2^-72", "x01000000000000000000"), "1");
}
