/* Between frames and computer words: density, modulus, and bi-octal or redundant octal. */
#ifndef ENGINE_UNIVAC1240_FORMAT_H
#define ENGINE_UNIVAC1240_FORMAT_H

#include "engine/univac1240/state.h"

void u1240_select_density(struct unit *unit, bool high);
struct sense u1240_sense(const struct unit *unit, const struct format *format);

/*
 * To the control, a record of one frame other than zeros is a tape mark. The driver goes by the
 * marks of the image alone, so that such a frame stays in its numbered file.
 */
void u1240_recognise_mark(const struct machine *machine, struct passage *passage);

/* The characters of a word on tape, and those of them that reach the computer. */
struct shape u1240_tape_shape(unsigned modulus);
struct shape u1240_computer_shape(const struct machine *machine, unsigned modulus);

/* Makes characters of the frames, `modulus` to a word. A bad octal frame is a parity error. */
struct run u1240_assemble(struct machine *machine, const struct format *format,
			  struct passage *passage);

/* Keeps what the computer receives: the low part of each word, and of those with `id` only. */
struct run u1240_for_computer(struct machine *machine, struct run run, const unsigned *id);

/* The frames for the computer's words. If narrower than the modulus, these must be whole. */
struct run u1240_disassemble(struct machine *machine, const struct format *format, struct run run);

/* The widest modulus, up to `widest`, that makes whole words of so many characters or of a file. */
unsigned u1240_modulus_fitting(size_t chars, unsigned widest);
unsigned u1240_modulus_of_file(struct unit *unit, size_t file, unsigned widest);

/* The format in which the record at an entry is best read, or with NO_ENTRY, written. */
struct format u1240_format_for(struct unit *unit, size_t entry);
struct format u1240_format_with(const struct unit *unit, size_t entry, unsigned modulus);

#endif
