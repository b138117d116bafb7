# shellcheck shell=bash
# Completion for spectrace. The commands and options come from the command's own help, so they stay current.

_spectrace() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} choices
    case $COMP_CWORD:$previous in
        1:*) choices="$("$1" --help 2>/dev/null | sed -En 's/^  ([a-z][a-z-]*) .*/\1/p') --help --version" ;;
        *:--bound) choices="linear quadratic none" ;;
        *:--truncation) choices="cut fejer" ;;
        *:--method) choices="auto qh qh-restart qr svd" ;;
        *:--format) choices="png pdf svg tikz none" ;;
        *:--sweep | *:--set) return ;; # a parameter's name, and not a file's
        *:-o | *:--output) ;;
        *)
            if [[ $word == -* ]]; then
                choices=$("$1" "$command" --help 2>/dev/null | sed -En \
                    's/^  (-o, )?(--?[a-zN][a-z-]*).*/\2/p; s/^  --\[no-\]([a-z]+).*/--\1 --no-\1/p')
            fi
            ;;
    esac
    if [[ -n ${choices-} ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    elif [[ $command == plot || $previous == -o || $previous == --output ]]; then
        mapfile -t COMPREPLY < <(compgen -d -- "$word")
    else
        mapfile -t COMPREPLY < <(compgen -f -- "$word")
    fi
}

complete -o filenames -F _spectrace spectrace
