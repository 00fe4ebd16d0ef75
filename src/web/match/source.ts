import type { LogLine, MatchEvents, MatchInfo, Now, Picture } from "../../viewer/api.ts";
import { unpackPage, unpackPicture } from "../../viewer/pictures/scene-change.ts";
import { withBase } from "../app/base.ts";
import { request } from "../app/request.ts";
import { whileVisible } from "../app/while-visible.ts";

const RECONNECT_MS: number = 2000;

export interface MatchListener {
  rows(event: MatchEvents["rows"]): void;
  now(event: Now): void;
  disconnected(): void;
}

/** Where a match comes from: a server, or the exported page itself. */
export interface MatchSource {
  /** Where its files can be downloaded. */
  url?: string;
  info(): Promise<MatchInfo>;
  /** Returns a function that stops it. */
  follow(listener: MatchListener): () => void;
  /** With a seat, what that bot saw. */
  pictures(page: number, seat: number | null): Promise<Picture[]>;
  log(seat: number): Promise<LogLine[]>;
}

function followEvents(url: string, listener: MatchListener): () => void {
  let events: EventSource;
  let timer: number | undefined;
  let key: MatchEvents["key"] | undefined;
  function connect(): void {
    events = new EventSource(withBase(url));
    events.addEventListener("rows", ({ data }) => listener.rows(JSON.parse(data)));
    events.addEventListener("key", ({ data }) => {
      key = JSON.parse(data);
    });
    events.addEventListener("now", ({ data }) => {
      const now: MatchEvents["now"] = JSON.parse(data);
      if (now.state === "over") events.close();
      listener.now({
        ...now,
        picture: now.picture && unpackPicture(now.picture, key),
        leadIn: now.leadIn?.map(({ index, picture }) => ({ index, picture: unpackPicture(picture, key) })),
      });
    });
    events.addEventListener("error", () => {
      listener.disconnected();
      // The browser reconnects by itself, except after a refusal, such as a proxy's while Sky restarts.
      if (events.readyState === EventSource.CLOSED) timer = window.setTimeout(connect, RECONNECT_MS);
    });
  }
  connect();
  return () => {
    clearTimeout(timer);
    events.close();
  };
}

export function serverSource(url: string): MatchSource {
  return {
    url,
    info: () => request(url),
    follow: (listener) => whileVisible(() => followEvents(`${url}/events`, listener)),
    pictures: async (page, seat) =>
      unpackPage(await request(`${url}${seat === null ? "" : `/seats/${seat}`}/pictures/${page}`)),
    log: (seat) => request(`${url}/seats/${seat}/log`),
  };
}
