// The thread behind an `Evaluator`. It answers every message in order, with null if it is not a forward-model request.
import { parentPort, workerData } from "node:worker_threads";
import { createServerModel, type ForwardModel } from "../forward-model.ts";
import { parsePacket } from "./client.ts";
import { answerEvaluation, isEvaluation } from "./evaluation.ts";
import { parseRequest } from "./request-json.ts";

const model: ForwardModel = createServerModel(workerData);

parentPort?.on("message", (message: Uint8Array) => {
  const packet = parsePacket(Buffer.from(message.buffer, message.byteOffset, message.length), parseRequest);
  const answer = isEvaluation(packet) ? new Uint8Array(Buffer.from(answerEvaluation(model, packet))) : null;
  parentPort?.postMessage(answer, answer ? [answer.buffer] : []);
});
