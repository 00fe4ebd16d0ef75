import { useEffect, useState } from "preact/hooks";
import type { TableView } from "../../../arena/api.ts";
import { withBase } from "../../app/base.ts";
import { type ApiError, request } from "../../app/request.ts";
import { whileVisible } from "../../app/while-visible.ts";

const RETRY_MS: number = 1000;

export interface Table {
  view?: TableView;
  /** Why there is no view, or no newer one. */
  error?: ApiError;
}

/** Follows a session. A change of `attempt` tries again, as after joining it. */
export function useTable(api: string, attempt: number): Table {
  const [table, setTable] = useState<Table>({});
  function follow(): () => void {
    let events: EventSource | undefined;
    let timer: number | undefined;
    let wanted = true;
    function show(view: TableView): void {
      if (view.status === "complete") events?.close();
      setTable({ view });
    }
    function retry(): void {
      events?.close();
      timer = window.setTimeout(connect, RETRY_MS);
    }
    // A stream does not say why it was refused, so a plain request goes first.
    async function connect(): Promise<void> {
      try {
        const view = await request<TableView>(api);
        if (!wanted) return;
        events = new EventSource(withBase(`${api}/events`));
        events.addEventListener("view", ({ data }) => show(JSON.parse(data)));
        events.addEventListener("error", retry);
        show(view);
      } catch (caught) {
        const error = caught as ApiError;
        if (!wanted) return;
        setTable(({ view }) => ({ view, error }));
        if (![401, 403, 404].includes(error.status)) retry();
      }
    }
    void connect();
    return () => {
      wanted = false;
      clearTimeout(timer);
      events?.close();
    };
  }
  useEffect(() => whileVisible(follow), [api, attempt]);
  return table;
}
