#include <errno.h>

#include "formats/layouts/field.h"

static const struct field_type *const types[] = {
	&text_type,
	&utf16_type,
	&hex_type,
	&octal_type,
	&number_type,
	&zoned_type,
	&packed_type,
	&unsigned_packed_type,
	&unsigned_type,
	&twos_type,
	&ones_type,
	&sign_magnitude_type,
	&unsigned_le_type,
	&twos_le_type,
	&ieee_type,
	&ieee_le_type,
	&univac_type,
	&univac_double_type,
	&honeywell_type,
	&honeywell_double_type,
	&ibm_7090_type,
	&ibm_7094_double_type,
	&pdp10_type,
	&pdp10_double_type,
	&pdp10_ka_double_type,
	&cdc_type,
	&b5500_type,
	&ibm_hex_type,
	&ibm_hex_double_type,
	&vax_f_type,
	&vax_d_type,
	&vax_g_type,
	&fortran_integer_type,
	&fortran_real_type,
	&fortran_logical_type,
	&fortran_octal_type,
	&fortran_hex_type,
};

const struct field_type *field_type_at(size_t index)
{
	return index < COUNT(types) ? types[index] : NULL;
}

bool field_type_takes(const struct field_type *type, size_t size, struct error *error)
{
	const char *unit = type->reads_bits ? "bits" : "characters";

	if (type->step && type->step == type->most && size != type->step)
		return FAIL(error, EINVAL, "type %s takes %u %s, not %zu", type->name, type->step,
			    unit, size);
	if (type->step && size % type->step)
		return FAIL(error, EINVAL, "type %s takes a multiple of %u %s, not %zu", type->name,
			    type->step, unit, size);
	if (type->most && size > type->most)
		return FAIL(error, EINVAL, "type %s takes at most %u %s, not %zu", type->name,
			    type->most, unit, size);
	return true;
}
