/// <reference types="vite/client" />
import "./styles/index.css";
import { render } from "preact";
import type { ExportedParts } from "../viewer/api.ts";
import { unpackPage } from "../viewer/pictures/scene-change.ts";
import { Shell } from "./app/shell.tsx";
import { Match } from "./match/match-page.tsx";
import type { MatchSource } from "./match/source.ts";

async function unpack<Name extends keyof ExportedParts>(name: Name): Promise<ExportedParts[Name]> {
  const text = document.getElementById(name)?.textContent;
  if (!text)
    throw new Error("This page was exported without the game's rules, so it does not contain this bot's view.");
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const SOURCE: MatchSource = {
  info: () => unpack("info"),
  follow(listener) {
    void unpack("timeline").then(({ rows, now }) => {
      listener.rows({ from: 0, rows });
      listener.now(now);
    });
    return () => {};
  },
  pictures: async (page, seat) => unpackPage(await unpack(seat === null ? `pictures-${page}` : `seen-${page}`)),
  log: () => unpack("log"),
};

render(
  <Shell title="Sky">
    <Match source={SOURCE} />
  </Shell>,
  document.getElementById("app") as HTMLElement,
);
