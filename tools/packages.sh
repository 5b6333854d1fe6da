#!/bin/sh
# Installs the Debian or Ubuntu packages that are missing, and says so first.
#
#     tools/packages.sh GROUP...      build, test, lint or package
set -eu

packages_of() {
	case $1 in
	build)
		echo gcc make pkg-config libc6-dev fuse3 libfuse3-dev libbsd-dev libarchive-dev \
			libdeflate-dev libbz2-dev zlib1g-dev libcsv-dev libzstd-dev
		;;
	test)
		echo check bats dash simh hercules jq sqlite3 rsync zip bzip2 xz-utils zstd lzip \
			ncompress libxml2-utils python3 gnucobol3 gfortran mt-st cpio libarchive-tools
		;;
	lint) echo clang clang-format clang-tidy libclang-rt-dev shellcheck ;;
	package) echo build-essential debhelper lintian git man-db bash-completion ;;
	*)
		echo "$0: no group is named '$1'" >&2
		return 1
		;;
	esac
}

if ! command -v dpkg-query >/dev/null; then
	echo "This is not Debian or Ubuntu, so nothing is installed. README.md lists what is needed."
	exit 0
fi

missing=
for group in "$@"; do
	wanted=$(packages_of "$group")
	for package in $wanted; do
		dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
			grep -qx installed || missing="$missing $package"
	done
done
[ -n "$missing" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing${sudo:+, through sudo}:$missing"
$sudo apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing
