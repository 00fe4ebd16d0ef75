import { comment, type ListSyntax, listMoves, quoteKey, type Template } from "./template.ts";

const member = (key: string | number): string => (/^[a-z_]\w*$/i.test(String(key)) ? `.${key}` : `[${quoteKey(key)}]`);

/** The two languages differ only in what `typed` lets through. */
function script(typed: (annotation: string) => string): Template {
  const syntax: ListSyntax = {
    move: (value) => JSON.stringify(value),
    declare: (moves) => `const moves${typed(": unknown[]")} = [${moves.join(", ")}];`,
    fromView: (key) => `const moves${typed(": string[]")} = view[${key}];`,
    addIf: ({ path, equals }, move) =>
      `if (view${path.map(member).join("")} === ${JSON.stringify(equals)}) moves.push(${move});`,
  };
  const types = "type View = any;\ntype Setup = { bot_id: number; players: number; options: any };\n\n";
  return (about, moves) => `${typed(types)}${comment("//", about)}
function chooseMove(view${typed(": View")}, setup${typed(": Setup")}, turn${typed(": number")})${typed(": unknown")} {
${listMoves(moves, "  ", syntax)}
  return pick(moves);
}

let seed = 0;

/** A random item. Math.random cannot be seeded, so a match that used it could not be repeated. */
function pick${typed("<Item>")}(items${typed(": Item[]")})${typed(": Item")} {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return items[Math.floor((seed / 2 ** 32) * items.length)];
}

// The rest talks to Sky, one JSON object per line. Node writes each line to a pipe at once.
async function main()${typed(": Promise<void>")} {
  // import() works both in CommonJS and in a module.
  const { createInterface } = await import("node:readline");
  let setup${typed("!: Setup")};
  let state${typed("!: { game_stuff: View }")};
  for await (const line of createInterface({ input: process.stdin })) {
    const message = JSON.parse(line);
    if (message.call === "init_bot") {
      setup = message;
      seed = message.bot_seed;
      console.log("OK");
    } else if (message.call === "update_game_state") {
      state = message.state; // It also has scores and game_statuses.
    } else if (message.call === "get_move") {
      const move = chooseMove(state.game_stuff, setup, message.turn);
      console.log(JSON.stringify({ turn: message.turn, move }));
    }
  }
}

main();
`;
}

export const javascript: Template = script(() => "");
export const typescript: Template = script((annotation) => annotation);
