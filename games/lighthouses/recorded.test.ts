import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { temporaryFolder, testData } from "../../src/testing/index.ts";
import { classic } from "./classic.ts";
import { createTurnEncoder, makeInitialState, parseAction, wireId } from "./grpc/messages.ts";
import { SERVICE } from "./grpc/service.ts";
import { ResultFile } from "./host/result-file.ts";
import { begin, type Run, send, updateOf } from "./testing/table.ts";

const folder = testData("games", "lighthouses", "games");

/** The original lists a lighthouse's connections in no particular order. */
function withSortedConnections(line: string) {
  return line.replace(/"connections": (\[\[.*?\]\])/g, (_, list) => {
    const sorted = JSON.parse(list).sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    return `"connections": ${JSON.stringify(sorted).replaceAll(",", ", ")}`;
  });
}

/** The classic protocol, with the recording in place of a bot. */
function seatAt(run: Run, seat: number) {
  const bot = { written: [], move: null, dropped: false, say: undefined, onWrite: () => {} };
  const link = {
    replyLimit: 1000,
    onLine: (handler) => Object.assign(bot, { say: handler }),
    write(line) {
      bot.written.push(String(line));
      bot.onWrite();
    },
    answer: (move) => Object.assign(bot, { move }),
    fail: () => Object.assign(bot, { dropped: true }),
    hasUnreadInput: () => false,
    ready() {},
    refuse() {},
    log() {},
  };
  return Object.assign(bot, { conversation: classic.open(link, { seat, names: [], options: run.options }) });
}

describe.skipIf(!folder)("recorded games", () => {
  test.each(["01-square-real", "02-island-real", "03-grid-real", "04-grid-fuzz", "05-lagoon-fuzz", "06-bays-fuzz"])(
    "%s has the same lines and scores",
    async (name) => {
      const text = gunzipSync(readFileSync(`${folder}/${name}.jsonl.gz`)).toString();
      const [header, ...records] = text
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
      const run = begin({ map: header.map, rounds: header.rounds }, header.players.length);
      const bots = header.players.map((_, seat) => seatAt(run, seat));
      function skipDroppedUntil(turn: number) {
        while (run.turn < turn) {
          expect(bots[run.turn % run.players].dropped).toBe(true);
          send(run, null);
        }
      }

      for (const { type, round, player, sent, reply, result, scores } of records) {
        const bot = bots[player];
        if (type === "init") {
          bot.conversation.initBot(updateOf(run, player));
          bot.say(reply);
          expect(bot.written.splice(0)).toEqual([`${sent}\n`]);
        } else if (type === "turn") {
          skipDroppedUntil(round * run.players + player);
          await new Promise((onWrite) => {
            Object.assign(bot, { onWrite, move: null });
            bot.conversation.getMove(updateOf(run, player), 1);
          });
          if (reply === null) bot.dropped = true;
          else bot.say(reply);
          const lines = result === null ? [withSortedConnections(sent)] : [withSortedConnections(sent), result];
          expect(bot.written.splice(0)).toEqual(lines.map((line) => `${line}\n`));
          expect(bot.dropped).toBe(result === null);
          expect(send(run, bot.move)).toBeUndefined();
        } else {
          if (type === "round") skipDroppedUntil((round + 1) * run.players);
          expect(run.step.scores).toEqual(scores);
        }
      }
      expect(run.complete).toBe(true);
    },
  );

  function replayCalls(name: string) {
    const recording = JSON.parse(readFileSync(`${folder}/${name}.json`, "utf8"));
    const run = begin({ map: recording.map, rounds: recording.rounds }, recording.players.length);
    const { island } = run.step.state.private;
    const result = new ResultFile(temporaryFolder(), island, recording.players);
    const encodeTurn = createTurnEncoder();
    for (const { method, player, request, request_hex, response_hex } of recording.calls) {
      const view = run.view(player);
      if (method.endsWith("/Join")) {
        expect(SERVICE.Join.path).toBe(method);
        expect(SERVICE.Join.requestDeserialize(Buffer.from(request_hex, "hex"))).toEqual(request);
        expect(SERVICE.Join.responseSerialize({ PlayerID: wireId(player) }).toString("hex")).toBe(response_hex);
      } else if (method.endsWith("/InitialState")) {
        expect(SERVICE.InitialState.requestSerialize(makeInitialState(view)).toString("hex")).toBe(request_hex);
      } else {
        expect(encodeTurn(view).toString("hex")).toBe(request_hex);
        const action = SERVICE.Turn.responseDeserialize(Buffer.from(response_hex, "hex"));
        send(run, parseAction(action, view.position, island.height));
        result.addTurn(player, run.step.state.public.last.action, true);
      }
    }
    result.close();
    expect(run.complete).toBe(true);
    expect(run.step.scores).toEqual(recording.scores);
    return { ours: readFileSync(result.path, "utf8"), theirs: JSON.stringify(recording.result_file) };
  }

  test("grpc-1-port has the same bytes, scores and result file, but for when a key shows", () => {
    const { ours, theirs } = replayCalls("grpc-1-port");
    const keyless = (text: string) => JSON.parse(text, (key, value) => (key === "keys" ? undefined : value));
    expect(keyless(ours)).toEqual(keyless(theirs));
    expect(JSON.parse(ours).finalStatus).toEqual(JSON.parse(theirs).finalStatus);
  });

  test("grpc-2-classic-rules has the same bytes and scores", () => {
    const { finalStatus } = JSON.parse(replayCalls("grpc-2-classic-rules").ours);
    expect(finalStatus.players.map(({ score }) => score)).toEqual([16, 174]);
  });
});
