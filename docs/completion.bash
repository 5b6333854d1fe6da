# shellcheck shell=bash
# Bash completion for reelfs. The settings and their values come from reelfs --help.

_reelfs_choices() {
	"$1" --help | sed -z 's/\n *|/|/g' | awk -F '[=|]' '/^    [a-z_]+=[^,]*$/ {
		sub(/^ +/, "")
		print $1 "="
		for (i = 2; i <= NF; i++)
			if ($i ~ /^[a-z0-9-]+$/)
				print $1 "=" $i
	}'
	printf '%s\n' uid= gid= umask= allow_other auto_unmount ro
}

_reelfs() {
	local typed=${COMP_LINE:0:COMP_POINT}
	local word=${typed##* } earlier choices
	local option=${word##*,}
	local flags='-f -d -o --list --extract --originals --help --version'

	COMPREPLY=()
	if [[ $typed != *" -o $word" ]]; then
		[[ $word != -* ]] || mapfile -t COMPREPLY < <(compgen -W "$flags" -- "$word")
		return
	fi
	case $option in
	config=* | layout=*) return ;;
	*=*) choices=$(_reelfs_choices "$1" | grep -v '=$') ;;
	*) choices=$(_reelfs_choices "$1" | grep -v '=.') ;;
	esac
	# Readline replaces only what follows the last "=".
	earlier=${word%"$option"}
	mapfile -t COMPREPLY < <(compgen -P "$earlier" -W "$choices" -- "$option")
	[[ $word != *=* ]] || COMPREPLY=("${COMPREPLY[@]#"${word%=*}="}")
	[[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null || :
}

complete -o default -F _reelfs reelfs
