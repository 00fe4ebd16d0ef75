import type { BotNetwork, NetworkRequest, StartUp } from "../../game/protocol.ts";

/** Tells the author of a network bot that has not joined where the game was, and how Sky had passed that on. */
export function joinAdvice(
  request: NetworkRequest,
  { ports, wasCalled }: Pick<BotNetwork, "ports"> & { wasCalled: boolean },
  startUp: StartUp,
): string {
  const served = Object.keys(request.serve).map((name) => `${ports[name]}`);
  const addresses = served.map((port) => `127.0.0.1:${port}`).join(" or ");
  const callback = Object.keys(request.call ?? {}).map(
    (name) => ` It must listen on port ${ports[name]} for Sky's calls.`,
  );
  if (wasCalled) return `It did connect to ${addresses}.${callback.join("")}`;
  const namingPort = (values: Record<string, string> = {}): string[] =>
    Object.keys(values).filter((name) => served.some((port) => values[name]?.includes(port)));
  const ways = [
    ...namingPort(startUp.placeholders).map((name) => `{${name}} in \`args\``),
    ...namingPort(startUp.env).map((name) => `the variable ${name}`),
  ];
  const how = ways.length > 0 ? ` It can get that from ${ways.join(", or ")}.` : "";
  return `It never connected to the game, which was at ${addresses}.${how}${callback.join("")}`;
}
