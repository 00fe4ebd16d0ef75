import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { record } from "../testing/recording.ts";
import { ReplayTail } from "./replay-tail.ts";

test("a replay reads the same however its bytes arrive", async () => {
  const folder = temporaryFolder();
  await record({ folder, options: { rounds: 20 } });
  const lines = gunzipSync(readFileSync(join(folder, "replay.jsonl.gz")))
    .toString()
    .split(/(?<=\n)/);
  const members = lines.map((line) => gzipSync(line));
  const bytes = Buffer.concat(members);
  const memberEnds = members.map((_, last) => Buffer.concat(members.slice(0, last + 1)).length);
  const cut = fc.oneof(fc.nat(bytes.length), fc.constantFrom(...memberEnds.flatMap((end) => [end, end + 1])));
  const path = join(folder, "growing");
  await fc.assert(
    fc.asyncProperty(fc.array(cut, { maxLength: 8 }), async (cuts) => {
      writeFileSync(path, "");
      const turns: number[] = [];
      const tail = new ReplayTail(await open(path), ({ turn }) => turns.push(turn));
      let written = 0;
      for (const end of [...cuts.sort((a, b) => a - b), bytes.length]) {
        appendFileSync(path, bytes.subarray(written, end));
        written = end;
        while (await tail.read());
        expect(turns.length).toBeGreaterThanOrEqual(memberEnds.filter((memberEnd) => memberEnd <= end).length);
      }
      await tail.close();
      expect(turns).toEqual([...lines.keys()]);
    }),
    { seed: 1, numRuns: 60 },
  );
});
