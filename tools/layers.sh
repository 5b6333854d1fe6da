#!/bin/sh
# Checks that includes run downward: a folder may use itself and the rows below its own.
set -eu
cd "$(dirname "$0")/.."

layers='
fs
fs/fuse
fs/nodes
fs/room
fs/views
engine
engine/mts500 engine/univac1105 engine/univac1107 engine/univac1240
engine/host
engine/machine
engine/tape
formats
formats/render
formats/archives formats/layouts
formats/labels
formats/records
formats/codes formats/image
formats/containers
formats/base
'

grep -rn --include='*.[ch]' '^#include' fs engine formats | LAYERS=$layers awk -F : '
	function folder(path, part) {
		return split(path, part, "/") > 2 ? part[1] "/" part[2] : part[1]
	}
	function refuse(why) {
		print $1 ":" $2 ": " why
		failed = 1
	}
	BEGIN {
		rows = split(ENVIRON["LAYERS"], row, "\n")
		for (i = 1; i <= rows; i++)
			for (j = split(row[i], name, " "); j > 0; j--)
				depth[name[j]] = i
	}
	{ user = folder($1) }
	!(user in depth) { refuse(user " has no place among the layers"); next }
	/<(linux\/)?fuse/ && user != "fs/fuse" { refuse("only fs/fuse may know FUSE") }
	split($3, quoted, "\"") > 2 {
		used = folder(quoted[2])
		if (used != user && !(used in depth && depth[used] > depth[user]))
			refuse(user " may not use " used)
	}
	END { exit failed }
'
