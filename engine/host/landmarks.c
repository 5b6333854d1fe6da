#include "engine/host/landmarks.h"

static const char the_end[] = "the end of the recording";
static const char the_start[] = "the load point";
static const char a_mark[] = "a tape mark";

struct landing forward_past_marks(const struct image *image, size_t at, size_t count)
{
	const size_t file = image_file_of(image, at) + count;

	if (file > image->marks)
		return (struct landing){ image->count, the_end };
	return (struct landing){ .entry = count ? image->files[file].first : at };
}

struct landing forward_up_to_mark(const struct image *image, size_t at, size_t count)
{
	struct landing landing = forward_past_marks(image, at, count);

	landing.entry -= count && !landing.short_by;
	return landing;
}

struct landing back_past_marks(const struct image *image, size_t at, size_t count)
{
	const size_t file = image_file_of(image, at);

	if (count > file)
		return (struct landing){ 0, the_start };
	return (struct landing){ .entry = count ? file_end(image, file - count) : at };
}

struct landing back_up_to_mark(const struct image *image, size_t at, size_t count)
{
	struct landing landing = back_past_marks(image, at, count);

	landing.entry += count && !landing.short_by;
	return landing;
}

struct landing forward_over_records(const struct image *image, size_t at, size_t count)
{
	const size_t end = file_end(image, image_file_of(image, at));

	if (count <= end - at)
		return (struct landing){ .entry = at + count };
	return end < image->count ? (struct landing){ end + 1, a_mark }
				  : (struct landing){ end, the_end };
}

struct landing back_over_records(const struct image *image, size_t at, size_t count)
{
	const size_t first = image->files[image_file_of(image, at)].first;

	if (count <= at - first)
		return (struct landing){ .entry = at - count };
	return first > 0 ? (struct landing){ first - 1, a_mark } : (struct landing){ 0, the_start };
}

struct landing to_load_point(const struct image *image, size_t at, size_t count)
{
	(void)count;
	return to_block(image, at, 0);
}

struct landing to_block(const struct image *image, size_t at, size_t count)
{
	(void)at;
	return count <= image->count ? (struct landing){ .entry = count }
				     : (struct landing){ image->count, the_end };
}

struct landing to_end_of_data(const struct image *image, size_t at, size_t count)
{
	(void)count;
	return to_block(image, at, end_of_data(image));
}

size_t end_of_data(const struct image *image)
{
	const size_t count = image->count;

	return count -
	       (count >= 2 && entry_is_mark(image, count - 1) && entry_is_mark(image, count - 2));
}
