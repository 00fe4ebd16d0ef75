import { comment, type ListSyntax, listMoves, type Template } from "./template.ts";

export const shellWord = (text: string): string =>
  /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
const json = (value: unknown): string => shellWord(JSON.stringify(value));
/** A key as it is written in JSON text, which is what `get` compares. */
const key = (step: string | number): string => shellWord(JSON.stringify(String(step)).slice(1, -1));

const SYNTAX: ListSyntax = {
  move: json,
  declare: (moves) => `local moves=(${moves.join(" ")})`,
  fromView: (key) => `local moves\nget "$view" ${key} && IFS=, read -ra moves <<<"\${value:1:-1}"`,
  addIf: ({ path, equals }, move) =>
    `get "$view" ${path.map(key).join(" ")} && [[ $value == ${json(equals)} ]] && moves+=(${move})`,
};

export const shell: Template = (about, moves) => `#!/bin/bash
LC_ALL=C

${comment("#", [...about, "It leaves the move in `move`, as JSON text."])}
choose_move() {
    local view=$1 setup=$2 turn=$3
${listMoves(moves, "    ", SYNTAX)}
    move=\${moves[RANDOM % \${#moves[@]}]}
}

# \`get JSON board 0 2\` leaves the JSON text of board[0][2] in \`value\`, or fails. It is slow on a large view.
get() {
    local step rest item index name
    value=$1
    for step in "\${@:2}"; do
        [[ $value == [[{]* ]] || return 1
        rest=\${value:1}
        for ((index = 0; ; index++)); do
            [[ $rest == []}]* ]] && return 1
            name=\\"$index\\"
            [[ $value == {* ]] && take && name=$item
            take
            [[ $name == \\""$step"\\" ]] && break
        done
        value=$item
    done
}

# Moves the first JSON value in \`rest\` to \`item\`.
take() {
    local depth=0 token='^("([^"\\]|\\\\.)*"|[][{},:]|[^][{},:"]+)'
    item=
    while [[ $rest =~ $token ]]; do
        item+=$BASH_REMATCH rest=\${rest:\${#BASH_REMATCH}}
        case $BASH_REMATCH in [[{]) ((depth++)) ;; []}]) ((depth--)) ;; esac
        ((depth)) || break
    done
    rest=\${rest#[,:]}
}

# The rest talks to Sky, one JSON object per line. echo flushes.
while IFS= read -r line; do
    get "$line" call
    case $value in
    '"init_bot"')
        setup=$line
        [[ $line =~ .*\\"bot_seed\\":([0-9]+) ]] && RANDOM=\${BASH_REMATCH[1]}
        echo OK
        ;;
    '"update_game_state"')
        [[ $line =~ \\"game_stuff\\":(.*),\\"scores\\": ]] && view=\${BASH_REMATCH[1]}
        ;;
    '"get_move"')
        get "$line" turn && turn=$value
        choose_move "$view" "$setup" "$turn"
        echo "{\\"turn\\":$turn,\\"move\\":$move}"
        ;;
    esac
done
`;
