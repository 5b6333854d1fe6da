#!/usr/bin/env bats
# Real reels, against answer keys made by other readers.

load helpers

mount_all() {
	needs_real_reels
	local images
	mapfile -t images < <(tail -n +2 "$REELS/images.tsv" | cut -f1)
	start "$@" "${images[@]/#/$REELS/}"
}

@test "every tape file has the bytes of the answer key" {
	mount_all -o on_error=continue
	while IFS=$'\t' read -r image file records bytes bad hash; do
		same "$(sha256sum <"mnt/reels/$image/files/$file.bin")" "$hash  -"
		same "$(sed -n "$((file + 1))p" "mnt/reels/$image/index" | cut -f2,3,6)" "$records"$'\t'"$bytes"$'\t'"$bad"
	done < <(tail -n +2 "$REELS/files.tsv")
}

@test "every data set has the bytes of the answer key" {
	mount_all
	while IFS=$'\t' read -r image number name format _ hash; do
		same "$(sha256sum <"mnt/reels/$image/datasets/$number-$name.bin")" "$hash  -"
		same "$(value "mnt/reels/$image/datasets/$number-$name.info" recfm)" "$format"
	done < <(tail -n +2 "$REELS/datasets.tsv")
}

@test "every reel is recognised and shows its phrase with no option set" {
	mount_all
	while IFS='|' read -r image container tracks files tail phrase _; do
		info=mnt/reels/$image/info
		same "$(value "$info" container) $(value "$info" tracks) $(value "$info" files) $(value "$info" tail_bytes)" \
			"$container $tracks $files $tail"
		[ -z "$phrase" ] || grep -qF "$phrase" mnt/reels/"$image"/files/*.txt
	done < <(tail -n +2 "$REELS/images.tsv" | tr '\t' '|')
	same "$(cut -c1-4 mnt/reels/xmi_test_tape.aws/files/0001.txt | xargs)" "VOL1 HDR1 HDR2"
	same "$(wc -l <mnt/reels/LJS009_part1_39blks.tap/files/0002.txt)" 468
	same "$(value mnt/reels/tss_4secs.tap/info suggestion)" bit_order=reversed
	same "$(value mnt/reels/bos_19030622.tap/info labels)" none
}

@test "a flagged block ends the read, and no more than that" {
	needs_real_reels
	start "$REELS/tss_4secs.tap"
	cd mnt/reels/tss_4secs.tap
	refused "Input/output error" "cat files/0001.bin >$WORK/got"
	cat records/0001/{1..17}.bin | cmp - "$WORK/got"
	[ -s records/0001/000019.bin ] && cat records/0001/000019.bin >/dev/null
	grep -q $'^1\t18\t.*flagged' errors
	grep -q "warning.*1 bad record" "$WORK/daemon.log"
}

@test "odd-parity reels read the same through all four controllers" {
	needs_real_reels
	for controller in mts500 univac1107 univac1105; do
		for image in SRI_SDS_102715028_4secs.tap CUBE_LBR.bcd 9ap.bcd uasap.tp ASYS8.BIN; do
			start -o controller=$controller "$REELS/$image"
			[[ $(readlink "mnt/reels/$image") == ../$controller/* ]]
			same "$(for file in mnt/reels/"$image"/files/*.bin; do sha256sum <"$file"; done | cut -c1-64)" \
				"$(grep "^$image" "$REELS/files.tsv" | cut -f6)"
			stop
		done
	done
}

@test "the MTS500 gives back even-parity frames as they are" {
	needs_real_reels
	start -o controller=mts500 "$REELS/ctss_f.tap"
	same "$(for file in mnt/reels/*/files/*.bin; do sha256sum <"$file"; done | cut -c1-64)" \
		"$(grep ^ctss_f "$REELS/files.tsv" | cut -f6)"
}

@test "fixed-format text agrees with hetget" {
	mount_all
	for image in xmi_test_tape.het j90009.het; do
		hetget -a -s "$REELS/$image" theirs 1 >/dev/null 2>&1
		# The code pages differ in a few signs.
		cmp <(LC_ALL=C tr -cd 'A-Za-z0-9 .,/*=()\n' <theirs) \
			<(cat mnt/reels/$image/datasets/0001-*.txt | LC_ALL=C tr -cd 'A-Za-z0-9 .,/*=()\n')
	done
}

@test "tar, jq and grep work straight on the mount" {
	mount_all
	same "$(tar tf mnt/reels/Amdahl_UTS_PWB.aws.bz2/files/0001.bin | wc -l)" 243
	for set in mnt/reels/j90009.het/datasets/*.jsonl; do
		jq -r .base64 "$set" | base64 -d | cmp - "${set%.jsonl}.bin"
	done
	jq -e .ok mnt/reels/{ASYS8.BIN,multics_foo.tap.gz,bos_19030621.tap}/files/*.jsonl >/dev/null
	grep -rq XMITAPE mnt/reels/xmi_test_tape.aws/
	xmllint --noout mnt/reels/*/map.svg
}
