import { type Condition, comment, type ListSyntax, listMoves, quote, subscripts, type Template } from "./template.ts";

function test({ equals }: Condition): string {
  if (equals === null) return "is_null()";
  return typeof equals === "string" ? `text == ${quote(equals)}` : `number == ${Number(equals)}`;
}

const SYNTAX: ListSyntax = {
  move(value: unknown): string {
    const json = JSON.stringify(value);
    return json.includes('"') && !json.includes(')"') ? `R"(${json})"` : quote(json);
  },
  declare: (moves) => `std::vector<std::string> moves = {${moves.join(", ")}};`,
  fromView: (key) =>
    `std::vector<std::string> moves;\nfor (auto& item : view[${key}].items) moves.push_back('"' + item.text + '"');`,
  addIf: (when, move) => `if (${subscripts(when)}.${test(when)}) moves.push_back(${move});`,
};

export const cpp: Template = (about, moves) => String.raw`#include <cstdlib>
#include <cstring>
#include <iostream>
#include <random>
#include <string>
#include <vector>

// A JSON value: json["grid"][0][2].number, json["name"].text, for (auto& item : json.items). A missing value is null.
struct Json {
    enum Kind { Null, Boolean, Number, Text, List, Object } kind = Null;
    double number = 0;  // 1 for true, 0 for false
    std::string text;
    std::vector<Json> items;        // of a list, or the values of an object
    std::vector<std::string> keys;  // of an object

    bool is_null() const { return kind == Null; }
    int size() const { return static_cast<int>(items.size()); }
    const Json& operator[](int index) const {
        static const Json missing;
        return index >= 0 && index < size() ? items[index] : missing;
    }
    const Json& operator[](const std::string& key) const {
        for (size_t index = 0; index < keys.size(); index++)
            if (keys[index] == key) return items[index];
        return (*this)[-1];
    }
};

std::mt19937 generator;

${comment("//", [...about, "It returns the move as JSON text."])}
std::string choose_move([[maybe_unused]] const Json& view, [[maybe_unused]] const Json& setup, [[maybe_unused]] int turn) {
${listMoves(moves, "    ", SYNTAX)}
    return moves[generator() % moves.size()];
}

// The rest talks to Sky, one JSON object per line. Sky's JSON is always well formed, and escapes no printable character.
std::string read_text(const char*& at) {
    std::string text;
    for (at++; *at != '"'; at++) {
        if (*at != '\\') {
            text += *at;
        } else if (*++at == 'u') {
            text += static_cast<char>(std::stoi(std::string(at + 1, 4), nullptr, 16));
            at += 4;
        } else {
            const char* escape = std::strchr("b\bf\fn\nr\rt\t", *at);
            text += escape ? escape[1] : *at;
        }
    }
    at++;
    return text;
}

Json read_json(const char*& at) {
    auto next = [&] { return *(at += std::strspn(at, " ,:")); };
    Json json;
    const char first = next();
    if (first == '"') {
        json.kind = Json::Text;
        json.text = read_text(at);
    } else if (first == '[' || first == '{') {
        json.kind = first == '[' ? Json::List : Json::Object;
        for (at++; next() != ']' && *at != '}';) {
            if (first == '{') json.keys.push_back(read_text(at));
            json.items.push_back(read_json(at));
        }
        at++;
    } else {
        json.kind = first == 'n' ? Json::Null : first == 't' || first == 'f' ? Json::Boolean : Json::Number;
        json.number = json.kind == Json::Number ? std::strtod(at, nullptr) : first == 't';
        at += std::strcspn(at, " ,]}");
    }
    return json;
}

int main() {
    std::ios::sync_with_stdio(false);
    Json setup, update;
    for (std::string line; std::getline(std::cin, line);) {
        const char* at = line.c_str();
        Json message = read_json(at);
        const std::string call = message["call"].text;
        if (call == "init_bot") {
            setup = std::move(message);
            generator.seed(static_cast<unsigned>(setup["bot_seed"].number));
            std::cout << "OK" << std::endl;  // std::endl flushes; without that, Sky gets no answer.
        } else if (call == "update_game_state") {
            update = std::move(message);  // Its state also has scores and game_statuses.
        } else if (call == "get_move") {
            const int turn = static_cast<int>(message["turn"].number);
            const std::string move = choose_move(update["state"]["game_stuff"], setup, turn);
            std::cout << "{\"turn\":" << turn << ",\"move\":" << move << "}" << std::endl;
        }
    }
}
`;
