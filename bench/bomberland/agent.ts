// A bot that takes its seat, times its forward model beside two echo servers, and leaves.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { interleave } from "../measure.ts";
import { connect, ROUNDS, roundTripsPerSecond } from "./round-trips.ts";

async function main(answerBytes: string, relayedPort: string): Promise<void> {
  const requests = readFileSync("requests.jsonl", "utf8")
    .split("\n")
    .map((line) => Buffer.from(line));
  const [address] = await once(spawn(process.execPath, ["echo.cjs", answerBytes]).stdout, "data");
  const direct = await connect(String(address).trim());
  const relayed = await connect(`ws://127.0.0.1:${relayedPort}/`);
  await connect(process.env.GAME_CONNECTION_STRING ?? "");
  const model = await connect(process.env.FWD_MODEL_CONNECTION_STRING ?? "");
  const rates = await interleave(
    {
      sky: () => roundTripsPerSecond(model, requests),
      relayed: () => roundTripsPerSecond(relayed, requests),
      direct: () => roundTripsPerSecond(direct, requests),
    },
    ROUNDS,
  );
  process.stdout.write(`RATES ${JSON.stringify(rates)}\n`, () => process.exit());
}

void main(process.argv[2] ?? "", process.argv[3] ?? "");
