import { type Condition, comment, type ListSyntax, listMoves, quote, subscripts, type Template } from "./template.ts";

function literal({ equals }: Condition): string {
  if (equals === null) return "Json::Null";
  if (typeof equals === "string") return `Json::Text(${quote(equals)}.into())`;
  return typeof equals === "number" ? `Json::Number(${equals}f64)` : `Json::Boolean(${equals})`;
}

const SYNTAX: ListSyntax = {
  move(value: unknown): string {
    const json = JSON.stringify(value);
    return json.includes('"') && !json.includes('"#') ? `r#"${json}"#` : quote(json);
  },
  declare: (moves) => `let mut moves: Vec<&str> = vec![${moves.join(", ")}];`,
  fromView: (key) =>
    `let moves: Vec<String> = view[${key}].items().iter().map(|item| format!("{:?}", item.text())).collect();`,
  addIf: (when, move) => `if ${subscripts(when)} == ${literal(when)} { moves.push(${move}); }`,
};

export const rust: Template = (about, moves) => String.raw`#![allow(unused)]
use std::{collections::BTreeMap, io, iter::Peekable, ops::Index, str::Chars};

${comment("//", [...about, "It returns the move as JSON text."])}
fn choose_move(view: &Json, setup: &Json, turn: u64, random: &mut Random) -> String {
${listMoves(moves, "    ", SYNTAX)}
    moves[random.below(moves.len())].to_string()
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

// A JSON value: json["grid"][0][2].number(), json["name"].text(), json.items(). A missing value is Null.
#[derive(Clone, Debug, PartialEq)]
enum Json {
    Null,
    Boolean(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    fn number(&self) -> f64 {
        if let Json::Number(number) = self { *number } else { 0.0 }
    }
    fn text(&self) -> &str {
        if let Json::Text(text) = self { text } else { "" }
    }
    fn items(&self) -> &[Json] {
        if let Json::List(items) = self { items } else { &[] }
    }
}

impl Index<usize> for Json {
    type Output = Json;
    fn index(&self, index: usize) -> &Json {
        self.items().get(index).unwrap_or(&Json::Null)
    }
}

impl Index<&str> for Json {
    type Output = Json;
    fn index(&self, key: &str) -> &Json {
        if let Json::Object(fields) = self { fields.get(key).unwrap_or(&Json::Null) } else { &Json::Null }
    }
}

// The rest talks to Sky, one JSON object per line. Sky's JSON is always well formed.
fn peek(input: &mut Peekable<Chars>) -> char {
    while input.next_if(|next| " ,:".contains(*next)).is_some() {}
    *input.peek().unwrap()
}

fn read_text(input: &mut Peekable<Chars>) -> String {
    let mut text = String::new();
    input.next();
    loop {
        text.push(match input.next().unwrap() {
            '"' => return text,
            '\\' => match input.next().unwrap() {
                'u' => {
                    let code = u32::from_str_radix(&input.take(4).collect::<String>(), 16);
                    char::from_u32(code.unwrap()).unwrap_or('?')
                }
                escape => "bfnrt".find(escape).map_or(escape, |index| b"\x08\x0c\n\r\t"[index] as char),
            },
            other => other,
        });
    }
}

fn read_json(input: &mut Peekable<Chars>) -> Json {
    let first = peek(input);
    if first == '"' {
        return Json::Text(read_text(input));
    }
    if first == '[' || first == '{' {
        let (mut keys, mut items) = (Vec::new(), Vec::new());
        input.next();
        while !"]}".contains(peek(input)) {
            if first == '{' {
                keys.push(read_text(input));
            }
            items.push(read_json(input));
        }
        input.next();
        return if first == '[' { Json::List(items) } else { Json::Object(keys.into_iter().zip(items).collect()) };
    }
    let word: String = std::iter::from_fn(|| input.next_if(|next| !" ,]}".contains(*next))).collect();
    match first {
        'n' => Json::Null,
        't' | 'f' => Json::Boolean(first == 't'),
        _ => Json::Number(word.parse().unwrap()),
    }
}

fn main() {
    let (mut setup, mut update, mut random) = (Json::Null, Json::Null, Random(0));
    for line in io::stdin().lines() {
        let message = read_json(&mut line.unwrap().chars().peekable());
        match message["call"].text() {
            "init_bot" => {
                random = Random(message["bot_seed"].number() as u64);
                setup = message;
                println!("OK"); // println! flushes each line.
            }
            "update_game_state" => update = message, // Its state also has scores and game_statuses.
            "get_move" => {
                let turn = message["turn"].number() as u64;
                let chosen = choose_move(&update["state"]["game_stuff"], &setup, turn, &mut random);
                println!("{{\"turn\":{turn},\"move\":{chosen}}}");
            }
            _ => {}
        }
    }
}
`;
