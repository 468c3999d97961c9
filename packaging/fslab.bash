# shellcheck shell=bash
# Completion for fslab and fs. The words come from the programs' own help. File names are left to
# readline (-o default), which quotes them.

_fslab_options() {
    "$@" --help 2>/dev/null | sed -n 's/^  \(-.*\)/\1/p' | sed 's/  .*//; s/,//'
}

_fslab_formats() {
    "$1" --help 2>/dev/null | sed -n 's/^Formats: //p' | tr -d ,
}

_fslab_editions() {
    "$@" --help 2>/dev/null | grep '^  --edition' | grep -o '20[0-9][0-9]' | sort -u
}

# The rules of the format that the line names, or else of all formats.
_fslab_rules() {
    local format pattern='--format[ =]+([a-z0-9]+)' formats
    if [[ ${COMP_WORDS[*]} =~ $pattern ]]; then
        formats=${BASH_REMATCH[1]}
    else
        formats=$(_fslab_formats "$1")
    fi
    for format in $formats; do
        "$1" rules --format "$format" 2>/dev/null
    done | sed 's/ .*//' | sort -u
}

# _fslab_offer TYPED WORDS: offers those that match, and no file names.
_fslab_offer() {
    local word
    compopt +o default 2>/dev/null
    for word in $2; do
        if [[ $word == "$1"* ]]; then COMPREPLY+=("$word"); fi
    done
}

# _fslab_arguments PROGRAM [VERB]
_fslab_arguments() {
    local typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} word options
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $word == -- ]]; then return; fi
    done
    # Bash splits --option=value into three words.
    if [[ $typed == = ]]; then
        typed=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    options=$(_fslab_options "$@")
    # What the help calls the value of the option before, if it takes one.
    case $(awk -v option="$before" '$NF !~ /^-/ && ($1 == option || (NF == 3 && $2 == option)) {
        print $NF }' <<<"$options") in
    F) _fslab_offer "$typed" "$(_fslab_formats "$1")" ;;
    YEAR) _fslab_offer "$typed" "$(_fslab_editions "$@")" ;;
    RULE) _fslab_offer "$typed" "$(_fslab_rules "$1")" ;;
    C) _fslab_offer "$typed" "cmput379 ecs150" ;;
    ro) _fslab_offer "$typed" ro ;;
    N | S | BYTES) _fslab_offer "$typed" "" ;;
    "")
        if [[ $typed == -* ]]; then
            _fslab_offer "$typed" "$(tr ' ' '\n' <<<"$options" | grep '^-')"
        fi
        ;;
    esac
}

_fslab() {
    local IFS=$' \t\n' program=${1/#\~\//$HOME/}
    COMPREPLY=()
    if [[ ${program##*/} == fs ]]; then
        # Many programs are called fs, and a student's would take --help for a script.
        if grep -q -s FS_EDITION "$(type -P "$program")"; then _fslab_arguments "$program"; fi
    elif ((COMP_CWORD > 1)); then
        _fslab_arguments "$program" "${COMP_WORDS[1]}"
    elif [[ ${COMP_WORDS[1]} == -* ]]; then
        _fslab_offer "${COMP_WORDS[1]}" "--help --version"
    else
        _fslab_offer "${COMP_WORDS[1]}" \
            "$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z]*\)  *[A-Z].*/\1/p')"
    fi
}

complete -o default -F _fslab fslab fs
