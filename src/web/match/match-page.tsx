import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { ApiError, useLoaded } from "../app/request.ts";
import { Failure, Loading } from "../ui/states.tsx";
import { MatchView } from "./match-view.tsx";
import { type MatchSource, serverSource } from "./source.ts";

const WAIT_MS: number = 1000;

/** These refusals end by themselves. */
const isWait = (error: Error | undefined): error is ApiError =>
  error instanceof ApiError && ["not_started", "not_over"].includes(error.code);

export function Match({ source, path }: { source: MatchSource; path?: string }): VNode {
  const { value, error, reload } = useLoaded(source, source.info, (_info, failure) =>
    isWait(failure) ? WAIT_MS : undefined,
  );
  if (value) return <MatchView source={source} info={value} onEnd={reload} path={path} />;
  if (isWait(error)) return <Loading>{error.message}</Loading>;
  return error ? <Failure error={error} retry={reload} /> : <Loading />;
}

/** A match, live or over. Give `path` where it is shown inside another page: the address bar is then left alone. */
export function MatchPage({ id, path }: { id: string; path?: string }): VNode {
  const source = useMemo(() => serverSource(`/api/matches/${encodeURIComponent(id)}`), [id]);
  return <Match source={source} path={path} />;
}
