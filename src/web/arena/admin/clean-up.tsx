import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../../app/request.ts";
import { formatCount } from "../../ui/format.ts";
import { Card } from "../../ui/parts.tsx";
import { Notice } from "../../ui/states.tsx";
import { useArena } from "../context.tsx";
import { useAction } from "../parts/forms.tsx";

const CLEAN_UP_ACTIONS: readonly { path: string; label: string; meaning: string; harmless?: boolean }[] = [
  {
    path: "unused-files",
    label: "Remove unused files",
    meaning: "Removes only files that no bot or match needs.",
    harmless: true,
  },
  {
    path: "ratings",
    label: "Reset all ratings",
    meaning: "Every bot goes back to the starting rating. Matches and replays are kept.",
  },
  {
    path: "bots",
    label: "Delete all bots",
    meaning: "Deletes every team's bots and their source code. Accounts are kept.",
  },
  {
    path: "everything",
    label: "Delete everything",
    meaning: "Deletes all teams, bots, matches and finals. Admin accounts are kept.",
  },
];

export function CleanUp(): VNode {
  const [done, setDone] = useState<string>();
  const action = useAction(useArena().refresh);
  async function perform(path: string, label: string): Promise<void> {
    setDone(undefined);
    const { removed } = await request<{ removed?: number }>(`/api/admin/${path}`, { method: "DELETE" });
    setDone(removed === undefined ? `${label}: done.` : `Removed ${formatCount(removed, "folder")}.`);
  }
  return (
    <>
      <Card class="list">
        {CLEAN_UP_ACTIONS.map(({ path, label, meaning, harmless }) => (
          <div key={path} class="list-row setting">
            <span>{meaning}</span>
            <button
              type="button"
              class={harmless ? undefined : "danger"}
              disabled={action.busy}
              onClick={() =>
                action.run(
                  () => perform(path, label),
                  harmless ? undefined : `${label}? ${meaning} This cannot be undone.`,
                )
              }
            >
              {label}
            </button>
          </div>
        ))}
      </Card>
      {action.failure}
      {done && <Notice tone="good">{done}</Notice>}
    </>
  );
}
