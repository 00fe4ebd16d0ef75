import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Showing } from "../../viewer/api.ts";
import { request, useLoaded } from "../app/request.ts";
import { matchPath } from "../app/router.tsx";
import { Match, MatchPage } from "../match/match-page.tsx";
import { type MatchSource, serverSource } from "../match/source.ts";
import { Failure, Loading, Notice } from "../ui/states.tsx";

const REFRESH_MS: number = 500;
const WATCHED: MatchSource = serverSource("/api/watched");

/** Follows a host from game to game. */
export function LivePage(): VNode {
  const current = useRef("");
  const { value, error } = useLoaded(
    "showing",
    () => request<Showing>(`/api/showing?current=${encodeURIComponent(current.current)}`),
    REFRESH_MS,
  );
  current.current = value?.match ?? "";
  if (!value?.watched && !value?.match) {
    return error ? (
      <Failure error={error} />
    ) : (
      <Loading>Waiting for a game to begin. It will appear here automatically.</Loading>
    );
  }
  return (
    <>
      {value.match ? (
        <MatchPage key={value.match} id={value.match} path={matchPath(value.match)} />
      ) : (
        <Match key={value.watched} source={WATCHED} path="/" />
      )}
      {error && value.match && (
        <div class="toast">
          <Notice tone="neutral">
            The host has stopped. To watch this game again, run <code>sky view</code>.
          </Notice>
        </div>
      )}
    </>
  );
}
