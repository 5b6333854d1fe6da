#include "formats/base/digest.h"

#include "tests/support.h"

TEST(a_digest_tells_order_and_leading_zeros)
{
	ck_assert(digest_of_text("ab") != digest_of_text("ba"));
	ck_assert(digest_add(digest_add(0, 0), 7) != digest_add(0, 7));
}
