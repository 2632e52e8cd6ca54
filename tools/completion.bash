# shellcheck shell=bash
# Completion for bash, and for zsh after bashcompinit. The words come from the program's own help.

_scriplus_words() {
    local program=${COMP_WORDS[0]/#\~/$HOME} command=${COMP_WORDS[1]} current=$1 previous=$2
    local listed='s/^  \([a-z][a-z_]*\)  *[a-z].*/\1/p'
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        "$program" help | sed -n "$listed"
    elif [[ $current == -* ]]; then
        "$program" help "$command" | grep -oE -- '--[a-z][a-z-]*' | sort -u
    elif [[ $previous == --set || $previous == --where ]]; then
        "$program" params | sed -n 's/^[a-z][a-z0-9_]*$/&=/p'
    elif [[ $previous == --format ]]; then
        echo text csv markdown latex
    elif [[ $command == table && $previous == *.h5 ]]; then
        "$program" help table | sed -n 's/^ *TABLE: //p' | tr '|' ' '
    elif [[ $command == plot && $previous == *.h5 ]]; then
        "$program" help plot | sed -n "$listed"
    fi
}

_scriplus() {
    local current=${COMP_WORDS[COMP_CWORD]} word
    COMPREPLY=()
    for word in $(_scriplus_words "$current" "${COMP_WORDS[COMP_CWORD - 1]}" 2>/dev/null); do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _scriplus scriplus
