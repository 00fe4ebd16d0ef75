import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { ApiError, useLoaded } from "../app/request.ts";
import { Failure, Loading } from "../ui/states.tsx";
import { type Embedding, MatchView } from "./match-view.tsx";
import { type MatchSource, serverSource } from "./source.ts";

const WAIT_MS: number = 1000;

/** These refusals are temporary. */
const isWait = (error: Error | undefined): error is ApiError =>
  error instanceof ApiError && ["not_started", "not_over"].includes(error.code);

export function Match({ source, ...embedding }: { source: MatchSource } & Embedding): VNode {
  const { value, error, reload } = useLoaded(source, source.info, (_info, failure) =>
    isWait(failure) ? WAIT_MS : undefined,
  );
  if (value) return <MatchView source={source} info={value} onEnd={reload} {...embedding} />;
  if (isWait(error)) return <Loading>{error.message}</Loading>;
  return error ? <Failure error={error} retry={reload} /> : <Loading />;
}

/** A match, live or over. */
export function MatchPage({ id, ...embedding }: { id: string } & Embedding): VNode {
  const source = useMemo(() => serverSource(`/api/matches/${encodeURIComponent(id)}`), [id]);
  return <Match source={source} {...embedding} />;
}
