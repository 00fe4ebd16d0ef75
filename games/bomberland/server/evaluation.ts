import type { ForwardModel } from "../forward-model.ts";
import type { AgentAction } from "../packets.ts";
import { InvalidRequest } from "../read-state.ts";
import { encodeAnswer } from "./answer-json.ts";
import { makeInfo } from "./client.ts";

/** The kits send the first; the original's published reference names the second. */
export const isEvaluation = (packet: Record<string, unknown> | undefined): packet is Record<string, unknown> =>
  packet?.type === "evaluate_next_state" || packet?.type === "next_game_state";

/** The answer to a forward-model request. The protocol has no error packet, so a refusal comes as `info`. */
export function answerEvaluation(model: ForwardModel, request: Record<string, unknown>): Buffer | string {
  const { sequence_id, state, actions } = request;
  if (typeof sequence_id !== "number") return makeInfo("Cannot evaluate a request: sequence_id must be a number");
  try {
    return encodeAnswer(sequence_id, model(state, actions as AgentAction[]));
  } catch (error) {
    if (!(error instanceof InvalidRequest)) throw error;
    return makeInfo(`Cannot evaluate request ${sequence_id}: ${error.message}`);
  }
}
