import { useEffect, useRef, useState } from "preact/hooks";
import type { ErrorBody } from "../../viewer/api.ts";
import { withBase } from "./base.ts";

export class ApiError extends Error {
  /** 0 where the server did not answer. */
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export interface RequestOptions {
  /** Default: POST with a body, GET without. */
  method?: string;
  /** Sent as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
}

/** Calls the JSON API. Every failure is an `ApiError` whose message can be shown. */
export async function request<Result>(path: string, options: RequestOptions = {}): Promise<Result> {
  const { body, method = body === undefined ? "GET" : "POST", headers } = options;
  const response = await fetch(withBase(path), {
    method,
    headers: { ...(body === undefined ? {} : { "content-type": "application/json" }), ...headers },
    body: JSON.stringify(body),
  }).catch(() => {
    throw new ApiError(0, "unreachable", "The server is not responding. Is Sky still running?");
  });
  const answer: unknown = await response.json().catch(() => undefined);
  if (response.ok && (answer !== undefined || method !== "GET")) return answer as Result;
  const { code = "failed", message = `The server's answer (${response.status}) cannot be read.` } =
    (answer as Partial<ErrorBody> | undefined)?.error ?? {};
  throw new ApiError(response.status, code, message);
}

export interface Loaded<Value> {
  /** The last good value. It stays when a later attempt fails. */
  value: Value | undefined;
  error: Error | undefined;
  reload(): void;
}

/** Milliseconds until it is loaded again, or nothing for never. */
type Refresh<Value> = number | ((value: Value | undefined, error: Error | undefined) => number | undefined);

/** Loads a value whenever `key` changes, and again as often as `refresh` says. */
export function useLoaded<Value>(key: unknown, load: () => Promise<Value>, refresh?: Refresh<Value>): Loaded<Value> {
  const [state, setState] = useState<{ key: unknown; value?: Value; error?: Error }>({ key });
  const [attempt, setAttempt] = useState(0);
  const latest = useRef({ load, refresh });
  latest.current = { load, refresh };
  useEffect(() => {
    let timer: number | undefined;
    let wanted = true;
    async function run(): Promise<void> {
      const outcome: { value?: Value; error?: Error } = await latest.current.load().then(
        (value) => ({ value }),
        (error: Error) => ({ error }),
      );
      if (!wanted) return;
      setState((before) => ({ key, value: before.key === key ? before.value : undefined, ...outcome }));
      const { refresh } = latest.current;
      const wait = typeof refresh === "function" ? refresh(outcome.value, outcome.error) : refresh;
      if (wait !== undefined) timer = window.setTimeout(run, wait);
    }
    void run();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, attempt]);
  const { value, error } = state.key === key ? state : { value: undefined, error: undefined };
  return { value, error, reload: () => setAttempt((count) => count + 1) };
}

export function useApi<Value>(path: string, refresh?: Refresh<Value>): Loaded<Value> {
  return useLoaded(path, () => request<Value>(path), refresh);
}
