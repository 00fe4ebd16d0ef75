import type { Condition, ListSyntax, Template } from "./template.ts";
import { comment, listMoves, quote, quoteJson, quoteKey } from "./template.ts";

function test({ path, equals }: Condition): string {
  const value = `view${path.map((key) => `.get(${quoteKey(key)})`).join("")}`;
  if (equals === null) return `${value}.isNull()`;
  if (typeof equals === "string") return `${value}.text().equals(${quote(equals)})`;
  return typeof equals === "number" ? `${value}.number() == ${equals}d` : `${equals ? "" : "!"}${value}.isTrue()`;
}

const SYNTAX: ListSyntax = {
  move: quoteJson,
  declare: (moves) =>
    `List<String> moves = new ArrayList<>(${moves.length > 0 ? `List.of(${moves.join(", ")})` : ""});`,
  fromView: (key) => String.raw`List<String> moves = new ArrayList<>();
for (Json item : view.get(${key}).items) moves.add("\"".concat(item.text()).concat("\""));`,
  addIf: (when, move) => `if (${test(when)}) moves.add(${move});`,
};

export const java: Template = (about, moves) => String.raw`import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

// The class is not public, so the file may have any name.
class Bot {
    static final Random random = new Random();

${comment("    //", [...about, "It returns the move as JSON text."])}
    static String chooseMove(Json view, Json setup, int turn) {
${listMoves(moves, "        ", SYNTAX)}
        return moves.get(random.nextInt(moves.size()));
    }

    // The rest talks to Sky, one JSON object per line.
    public static void main(String[] arguments) throws IOException {
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        var output = new PrintStream(System.out, true, StandardCharsets.UTF_8); // true: flush each line
        Json setup = null, state = null;
        for (String line; (line = input.readLine()) != null; ) {
            Json message = new JsonReader(line).read();
            String call = message.get("call").text();
            if (call.equals("init_bot")) {
                setup = message;
                random.setSeed((long) setup.get("bot_seed").number());
                output.println("OK");
            } else if (call.equals("update_game_state")) {
                state = message.get("state"); // It also has scores and game_statuses.
            } else if (call.equals("get_move")) {
                int turn = (int) message.get("turn").number();
                String move = chooseMove(state.get("game_stuff"), setup, turn);
                // Java's first string concatenation with + is slow, and would count against the first move.
                output.println(new StringBuilder("{\"turn\":").append(turn).append(",\"move\":").append(move).append('}'));
            }
        }
    }
}

/** A JSON value: json.get("grid").get(0).get(2).number(), json.get("name").text(). A missing value is null. */
class Json {
    Object value;
    final List<Json> items = new ArrayList<>(0); // of a list, or the values of an object
    final List<String> keys = new ArrayList<>(0); // of an object

    Json get(int index) { return index >= 0 && index < items.size() ? items.get(index) : new Json(); }
    Json get(String key) { return get(keys.indexOf(key)); }
    boolean isNull() { return value == null; }
    boolean isTrue() { return Boolean.TRUE.equals(value); }
    double number() { return value instanceof Double ? (Double) value : 0; }
    String text() { return value instanceof String ? (String) value : ""; }
}

/** It does not validate its input, since Sky's JSON is always well formed. */
class JsonReader {
    private final String line;
    private int at = 0;

    JsonReader(String line) { this.line = line; }

    Json read() {
        Json json = new Json();
        char first = peek();
        if (first == '"') {
            json.value = readText();
        } else if (first == '[' || first == '{') {
            json.value = json.items;
            for (at++; peek() != ']' && peek() != '}'; json.items.add(read())) {
                if (first == '{') json.keys.add(readText());
            }
            at++;
        } else {
            int start = at;
            while (" ,]}".indexOf(line.charAt(at)) < 0) at++;
            if (first == 't' || first == 'f') json.value = first == 't';
            else if (first != 'n') json.value = Double.valueOf(line.substring(start, at));
        }
        return json;
    }

    private char peek() {
        while (" ,:".indexOf(line.charAt(at)) >= 0) at++;
        return line.charAt(at);
    }

    private String readText() {
        StringBuilder text = new StringBuilder();
        for (at++; line.charAt(at) != '"'; at++) {
            if (line.charAt(at) != '\\') {
                text.append(line.charAt(at));
            } else if (line.charAt(++at) == 'u') {
                text.append((char) Integer.parseInt(line, at + 1, at + 5, 16));
                at += 4;
            } else {
                text.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(line.charAt(at))));
            }
        }
        at++;
        return text.toString();
    }
}
`;
