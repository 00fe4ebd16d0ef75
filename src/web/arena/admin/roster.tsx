import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { RosterResult } from "../../../arena/organiser/roster.ts";
import { withBase } from "../../app/base.ts";
import { request } from "../../app/request.ts";
import { formatCount } from "../../ui/format.ts";
import { Card } from "../../ui/parts.tsx";
import { Notice } from "../../ui/states.tsx";
import { useArena } from "../context.tsx";
import { Check, Choice, FileButton, useAction } from "../parts/forms.tsx";
import { base64Of } from "../parts/picked-files.ts";

function Slips({ added }: Pick<RosterResult, "added">): VNode {
  const { title } = useArena();
  return (
    <ul class="slips" aria-label="Passwords">
      {added.map(({ name, password }) => (
        <li key={name}>
          <small>
            {title} · {location.origin + withBase("/")}
          </small>
          <strong>{name}</strong>
          <code>{password}</code>
        </li>
      ))}
    </ul>
  );
}

/** Shows how a file is read before it adds anyone. */
export function Roster({ onAdded }: { onAdded(): void }): VNode {
  const [state, setState] = useState<{ content: string; result: RosterResult; preview: boolean }>();
  const action = useAction();
  async function send(content: string, preview: boolean, choices: object): Promise<void> {
    setState({
      content,
      preview,
      result: await request("/api/admin/roster", { body: { content, preview, ...choices } }),
    });
    if (!preview) onAdded();
  }
  function choose([file]: File[]): void {
    const question = state?.preview === false ? "The passwords below will not be shown again. Continue?" : undefined;
    if (file) action.run(async () => send(await base64Of(file), true, {}), question);
  }
  const pick = <FileButton label="Choose a CSV file" onPick={choose} />;
  if (!state) {
    return (
      <Card title="Import a roster" actions={pick}>
        <p class="muted">A spreadsheet with a column of team names. Each new team gets a password to print.</p>
        {action.failure}
      </Card>
    );
  }
  const {
    content,
    preview,
    result: { columns, column, heading, added, skipped, warning },
  } = state;
  const again = (isPreview: boolean, changes: object = {}): void =>
    action.run(() => send(content, isPreview, { column, heading, ...changes }));
  return (
    <Card title="Import a roster" actions={pick}>
      <div class="stack">
        {warning && <Notice>{warning}</Notice>}
        {preview && (
          <>
            <div class="fields in-line">
              <Choice
                label="Column of names"
                choices={columns.map((cell, index) => [String(index), cell || "(empty)"])}
                value={String(column)}
                onChange={(value) => again(true, { column: Number(value) })}
              />
              <Check
                key={content}
                label="The first row is a heading"
                checked={heading}
                onChange={(checked) => again(true, { heading: checked })}
              />
              <button
                type="button"
                class="primary"
                disabled={action.busy || added.length === 0}
                onClick={() => again(false)}
              >
                Add {formatCount(added.length, "team")}
              </button>
            </div>
            <p>{added.map(({ name }) => name).join(" · ")}</p>
          </>
        )}
        {action.failure}
        {skipped.length > 0 && (
          <Notice>
            <strong>{formatCount(skipped.length, "row")} left out</strong>
            <ul class="missing">
              {skipped.map(({ row, name, why }) => (
                <li key={row}>
                  Row {row}
                  {name && `, ${name}`}: {why}
                </li>
              ))}
            </ul>
          </Notice>
        )}
        {!preview && (
          <>
            <div class="notice good bulletin">
              <div>Added {formatCount(added.length, "team")}. Their passwords are shown only once.</div>
              <button type="button" class="primary" onClick={() => print()}>
                Print
              </button>
            </div>
            <Slips added={added} />
          </>
        )}
      </div>
    </Card>
  );
}
