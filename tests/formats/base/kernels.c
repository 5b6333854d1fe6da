#include "formats/base/kernels.h"

#include "tests/support.h"

enum { MOST = 1500, ROOM = 2 * MOST + BUFFER_SLACK };

TEST(vector_code_equals_portable_code)
{
	static uint8_t in[ROOM];
	static uint8_t out[2][ROOM];
	uint8_t table[256];

	for (size_t rank = 0; vector_kernels(rank); rank++) {
		const struct kernels *const sets[] = { &portable_kernels, vector_kernels(rank) };

		for (int round = 0; round < 3000; round++) {
			const size_t length = roll(round % 3 ? 100 : 300);
			const size_t records = 1 + roll(5);
			const size_t count = length * records;
			const size_t table_size = roll(2) ? 64 : 256;
			const unsigned rarity = 1 + roll(200);
			size_t results[2][6];

			for (size_t i = 0; i < sizeof(table); i++)
				table[i] = (uint8_t)roll(roll(100) ? 128 : 256);
			for (size_t i = 0; i < count + BUFFER_SLACK; i++)
				in[i] = (uint8_t)(i < count && roll(rarity) ? ' ' : roll(256));
			for (int set = 0; set < 2; set++) {
				results[set][0] = sets[set]->find_top_bit(in, count);
				results[set][1] = sets[set]->check_frames(out[set], in, count);
			}
			ck_assert_mem_eq(out[0], out[1], count);
			for (int set = 0; set < 2; set++)
				results[set][2] = sets[set]->translate(out[set], in, count, table,
								       table_size);
			ck_assert_mem_eq(out[0], out[1], count);
			for (int set = 0; set < 2; set++) {
				results[set][3] =
					sets[set]->make_lines(out[set], in, length, records, ' ');
				results[set][4] =
					sets[set]->make_lines(NULL, in, length, records, ' ');
				results[set][5] = sets[set]->find_escape(in, count);
			}
			ck_assert_mem_eq(results[0], results[1], sizeof(results[0]));
			ck_assert_mem_eq(out[0], out[1], results[0][3]);
			for (int set = 0; set < 2; set++)
				sets[set]->base64(out[set], in, count);
			ck_assert_mem_eq(out[0], out[1], base64_size(count));
		}
	}
}

TEST(base64_gives_the_vectors_of_rfc_4648)
{
	static const char *const digits[] = { "",	  "Zg==",     "Zm8=",	 "Zm9v",
					      "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy" };
	static const uint8_t bytes[ROOM] = "foobar";

	for (size_t count = 0; count < COUNT(digits); count++) {
		uint8_t made[16] = "";

		portable_kernels.base64(made, bytes, count);
		SAME((char *)made, digits[count]);
		EQUAL(base64_size(count), strlen(digits[count]));
	}
}

TEST(the_fastest_kernels_are_the_ones_in_use)
{
	ck_assert(kernels() == (vector_kernels(0) ? vector_kernels(0) : &portable_kernels));
#ifdef __x86_64__
	if (__builtin_cpu_supports("avx2"))
		ck_assert(vector_kernels(__builtin_cpu_supports("avx512vbmi") ? 1 : 0));
#endif
}
