/* Files that people take for images of magnetic tape, so that a refusal can say what they are. */
#ifndef FORMATS_CONTAINERS_FOREIGN_H
#define FORMATS_CONTAINERS_FOREIGN_H

#include "formats/containers/container.h"

/*
 * Fails, naming the kind of file, if it is a cassette, a paper tape or the like. `bid` is the best
 * that any container made: a signature outweighs an unconfirmed bid, and a likeness outweighs none.
 */
bool foreign_rule_out(struct probe *probe, int bid, struct error *error);

#endif
