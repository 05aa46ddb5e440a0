# Bash completion for burstlab.
# shellcheck shell=bash

_burstlab() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
    case $previous in
    --output) choices="table csv json markdown" ;;
    --threads | -c | -e) compopt +o default 2>/dev/null ;;
    *) [[ $word == -* ]] && choices="-c -e --output --ascii --threads --no-init --help --version" ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _burstlab burstlab
