import type { Template } from "./template.ts";
import { type Condition, comment, type ListSyntax, listMoves, quote, quoteJson, quoteKey } from "./template.ts";

function test({ path, equals }: Condition): string {
  const step = (from: string, key: string | number): string =>
    `${typeof key === "string" ? "field" : "item"}(${from}, ${quoteKey(key)})`;
  const value = path.reduce(step, "view");
  if (equals === null) return `${value}->kind == NOTHING`;
  return typeof equals === "string" ? `is_text(${value}, ${quote(equals)})` : `${value}->number == ${Number(equals)}`;
}

const syntax = (room: number): ListSyntax => ({
  move: quoteJson,
  declare: (moves) => `const char *moves[${room}] = {${moves.join(", ") || "NULL"}};\nint count = ${moves.length};`,
  fromView: (key) => String.raw`const Json *legal = field(view, ${key});
static char moves[1024][64];
const int count = legal->size < 1024 ? legal->size : 1024;
for (int index = 0; index < count; index++) snprintf(moves[index], 64, "\"%s\"", item(legal, index)->text);`,
  addIf: (when, move) => `if (${test(when)}) moves[count++] = ${move};`,
});

export const c: Template = (about, moves) => String.raw`#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A JSON value: item(field(json, "row"), 2)->number. A null or missing value has the kind NOTHING.
typedef struct Json {
    enum { NOTHING, BOOLEAN, NUMBER, TEXT, LIST, OBJECT } kind;
    double number;  // 1 for true, 0 for false
    char *text;
    int size;
    struct Json *items;  // of a list, or the values of an object
    char *key;           // in an object
} Json;

const Json *item(const Json *list, int index) {
    static const Json missing;
    return index >= 0 && index < list->size ? &list->items[index] : &missing;
}

const Json *field(const Json *object, const char *key) {
    for (int index = 0; object->kind == OBJECT && index < object->size; index++)
        if (strcmp(object->items[index].key, key) == 0) return &object->items[index];
    return item(object, -1);
}

int is_text(const Json *json, const char *text) { return json->kind == TEXT && strcmp(json->text, text) == 0; }

${comment("//", [...about, "It returns the move as JSON text."])}
const char *choose_move(const Json *view, const Json *setup, int turn) {
    (void)view, (void)setup, (void)turn;
${listMoves(moves, "    ", syntax("key" in moves ? 0 : moves.length))}
    return moves[rand() % count];
}

// The rest talks to Sky, one JSON object per line. Sky's JSON is always well formed, and escapes no printable character.
static char *at;

static char next(void) { return *(at += strspn(at, " ,:")); }

static char *read_text(void) {
    char *start = ++at, *end = start;
    for (; *at != '"'; at++) {
        if (*at != '\\') {
            *end++ = *at;
        } else if (*++at == 'u') {
            *end++ = (char)strtol((char[]){at[3], at[4], 0}, NULL, 16);
            at += 4;
        } else {
            const char *escape = strchr("b\bf\fn\nr\rt\t", *at);
            *end++ = escape ? escape[1] : *at;
        }
    }
    at++;
    return strndup(start, end - start);
}

static Json read_json(void) {
    Json json = {0};
    const char first = next();
    if (first == '"') {
        json.kind = TEXT;
        json.text = read_text();
    } else if (first == '[' || first == '{') {
        json.kind = first == '[' ? LIST : OBJECT;
        at++;
        for (int room = 0; next() != ']' && *at != '}'; json.size++) {
            if (json.size == room) json.items = realloc(json.items, (room = 2 * room + 4) * sizeof(Json));
            char *key = first == '{' ? read_text() : NULL;
            json.items[json.size] = read_json();
            json.items[json.size].key = key;
        }
        at++;
    } else {
        json.kind = first == 'n' ? NOTHING : first == 't' || first == 'f' ? BOOLEAN : NUMBER;
        json.number = json.kind == NUMBER ? strtod(at, NULL) : first == 't';
        at += strcspn(at, " ,]}");
    }
    return json;
}

static void release(Json *json) {
    for (int index = 0; index < json->size; index++) release(&json->items[index]);
    free(json->items), free(json->text), free(json->key);
}

int main(void) {
    Json setup = {0}, update = {0};
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, stdin) > 0; fflush(stdout)) {  // Without the flush, Sky gets no answer.
        at = line;
        Json message = read_json();
        const Json *call = field(&message, "call");
        if (is_text(call, "init_bot")) {
            release(&setup);
            setup = message;
            srand((unsigned)field(&setup, "bot_seed")->number);
            puts("OK");
        } else if (is_text(call, "update_game_state")) {
            release(&update);
            update = message;  // Its state also has scores and game_statuses.
        } else {
            const int turn = (int)field(&message, "turn")->number;
            const Json *view = field(field(&update, "state"), "game_stuff");
            if (is_text(call, "get_move")) printf("{\"turn\":%d,\"move\":%s}\n", turn, choose_move(view, &setup, turn));
            release(&message);
        }
    }
}
`;
