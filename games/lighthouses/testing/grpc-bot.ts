import { readFileSync } from "node:fs";
import { packagePath } from "../../../src/base/package.ts";
import { hasPythonModule } from "../../../src/testing/index.ts";

export const hasGrpc = hasPythonModule("grpc, google.protobuf");

const example = (name: string) => readFileSync(packagePath(`bots/lighthouses/grpc/${name}`), "utf8");

/** The files of the example gRPC bot in the folder `bot`, with each text of `changes` replaced. */
export function grpcBot(changes: Record<string, string> = {}) {
  let main = example("main.py");
  for (const [before, after] of Object.entries(changes)) {
    if (!main.includes(before)) throw new Error(`The example has no ${before}`);
    main = main.replace(before, after);
  }
  return { "bot/main.py": main, "bot/messages.py": example("messages.py"), "bot/bot.yaml": example("bot.yaml") };
}
