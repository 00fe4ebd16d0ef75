import fc from "fast-check";
import { expect, it } from "vitest";
import { createForwardModel, createServerModel } from "../forward-model.ts";
import { optionsSchema } from "../options.ts";
import { bomb, bombAt, stateOf } from "../testing/scenario.ts";
import { encodeAnswer } from "./answer-json.ts";
import { answerEvaluation } from "./evaluation.ts";
import { parseRequest } from "./request-json.ts";

function outcome(parse, text) {
  try {
    return { value: parse(text) };
  } catch {
    return "no JSON";
  }
}

const request = { sequence_id: 1, state: stateOf(["cmo", "w+d"], { entities: [bombAt(0, 1, "c")] }), actions: [] };
const compact = JSON.stringify(request);
const asPython = compact.replace(/[,:]/g, "$& ");

it("shares entities between requests as JavaScript and Python write them", () => {
  for (const text of [compact, asPython]) {
    expect(parseRequest(text)).toEqual(request);
    expect(parseRequest(text).state.entities[1]).toBe(parseRequest(text).state.entities[1]);
  }
});

it("reads any text as JSON.parse does", () => {
  const scraps = [
    ...'{}[],:"\\ 5',
    "",
    "e1",
    ".0",
    '"entities":[{}],',
    '"state":{"entities":[{}]},',
    '"k":{},',
    '"k":"}]",',
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...scraps), fc.boolean()), { maxLength: 2 });
  const property = fc.property(
    fc.constantFrom(compact, asPython, JSON.stringify(request, null, 1)),
    edits,
    (text, changes) => {
      for (const [place, cut, scrap, isAtJoint] of changes) {
        const joints = [...text.matchAll(/[{}\]]/g)].map(({ index }) => index + 1);
        const at = isAtJoint ? joints[place % joints.length] : place % text.length;
        text = text.slice(0, at) + scrap + text.slice(at + cut);
      }
      expect(outcome(parseRequest, text)).toEqual(outcome(JSON.parse, text));
    },
  );
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

it("writes any answer as JSON.stringify does", () => {
  const model = createForwardModel({}, () => 0.5);
  const [place, small] = [fc.constantFrom(0, 1, 99), fc.integer({ min: -1, max: 5 })];
  const type = fc.constantFrom("m", "w", "o", "a", "x", "b");
  const more = { expires: fc.constantFrom(11, 50), unit_id: fc.constantFrom("c", "d"), blast_diameter: fc.constant(3) };
  const key = fc.constantFrom("created", "x", "y", "type", "hp");
  const entity = fc.record({ created: fc.nat(1), x: place, y: place, type, hp: small, ...more });
  const property = fc.property(fc.array(entity, { minLength: 1 }), entity, key, (list, other, changed) => {
    // The second differs from the first in one field, and the third has none.
    for (const entities of [list, list.with(0, { ...list[0], [changed]: other[changed] }), []]) {
      const state = { ...request.state, game_id: '"}é€', world: { width: 100, height: 100 }, entities };
      const answer = model(state, [{ agent_id: "a", action: bomb("c") }]);
      expect(JSON.parse(encodeAnswer(7, answer))).toStrictEqual({
        type: "next_game_state",
        payload: { sequence_id: 7, ...answer },
      });
    }
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

it("answers each of a run of similar requests as if it were the first", () => {
  const options = { entity_spawn_probability_per_tick: 0 };
  const [remembering, plain] = [createServerModel(optionsSchema.parse(options)), createForwardModel(options)];
  const place = fc.nat(5);
  const block = fc.record({
    created: fc.nat(1),
    x: place,
    y: place,
    type: fc.constantFrom("m", "w", "o"),
    hp: fc.nat(3),
  });
  const entity = fc.oneof(
    block,
    block,
    fc
      .tuple(place, place, fc.constantFrom(1, 50), fc.constantFrom("a", undefined))
      .map(([x, y, expires, agent_id]) => bombAt(x, y, "c", { expires, agent_id })),
  );
  const step = fc.record({
    at: fc.nat(12),
    cut: fc.nat(1),
    added: fc.array(entity, { maxLength: 1 }),
    owner: fc.constantFrom("a", "b"),
    width: fc.constantFrom(5, 6, 6, 6, 7),
  });
  const actions = [
    { agent_id: "a", action: { type: "move", move: "up", unit_id: "c" } },
    { agent_id: "b", action: { type: "detonate", coordinates: [0.5, 1e21], unit_id: "d" } },
  ];
  const outcomes = new Set();
  const property = fc.property(fc.array(block, { minLength: 6 }), fc.array(step), (entities, steps) => {
    for (const { at, cut, added, width, owner } of steps) {
      entities = entities.toSpliced(at, cut, ...added);
      const unit_state = { ...request.state.unit_state, c: { ...request.state.unit_state.c, agent_id: owner } };
      const state = { ...request.state, unit_state, world: { width, height: 6 }, entities };
      const text = JSON.stringify({ sequence_id: 0.5, state, actions });
      const { type, payload } = JSON.parse(answerEvaluation(remembering, parseRequest(text)));
      outcomes.add(type);
      if (type === "info") expect(() => plain(state, actions)).toThrow(payload.message.split("request 0.5: ")[1]);
      else expect(payload).toStrictEqual({ sequence_id: 0.5, ...plain(state, actions) });
    }
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
  expect(outcomes).toEqual(new Set(["info", "next_game_state"]));
});
