import { get, type IncomingMessage } from "node:http";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { unpackPicture } from "../pictures/scene-change.ts";

/** A real client of an event stream, which gathers what it is sent. */
export async function listenTo(url: string, headers: Record<string, string> = {}) {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    get(url, { headers, agent: false }, resolve).on("error", reject);
  });
  const events = [];
  let fields: Record<string, string> = {};
  createInterface({ input: response })
    .on("line", (line) => {
      const [, name, value] = /^(\w+): (.*)$/s.exec(line) ?? [];
      if (name) fields[name] = value;
      if (line !== "") return;
      if (fields.event) events.push({ id: fields.id, event: fields.event, data: JSON.parse(fields.data) });
      fields = {};
    })
    .on("error", () => {});
  onTestFinished(() => void response.destroy());
  const named = (name: string) => events.filter(({ event }) => event === name);
  return {
    events,
    close: () => response.destroy(),
    ended: new Promise((resolve) => response.on("close", resolve)),
    turns: () => named("rows").flatMap(({ data }) => data.rows.map(({ turn }) => turn)),
    now() {
      const last = events.findLastIndex(({ event }) => event === "now");
      const key = events.findLast(({ event }, index) => event === "key" && index < last)?.data;
      const now = events[last]?.data;
      return now?.picture ? { ...now, picture: unpackPicture(now.picture, key) } : now;
    },
    lastId: () => named("rows").at(-1)?.id,
  };
}
