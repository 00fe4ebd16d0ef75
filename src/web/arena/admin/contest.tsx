import type { VNode } from "preact";
import type { Health, Switches } from "../../../arena/api.ts";
import { request, useApi } from "../../app/request.ts";
import { formatMoment } from "../../ui/format.ts";
import { Icon } from "../../ui/icon.tsx";
import { Card } from "../../ui/parts.tsx";
import { LADDER_REFRESH_MS, useArena } from "../context.tsx";
import { Stats } from "../parts/bots.tsx";
import { useAction } from "../parts/forms.tsx";
import { Announcements, TermsForm } from "./terms.tsx";

const SWITCHES: readonly [name: keyof Switches, label: string, meaning: string][] = [
  ["registration", "Open registration", "Anyone who can reach the arena may make an account."],
  ["paused", "Pause the ladder", "Matches in play are finished, and no new ones begin."],
  ["frozen", "Freeze submissions", "Teams cannot submit, switch versions or delete bots."],
];

function SwitchBoard(): VNode {
  const { switches, refresh } = useArena();
  const action = useAction(refresh);
  const flip = (name: keyof Switches): Promise<unknown> =>
    request("/api/admin/switches", { method: "PATCH", body: { [name]: !switches[name] } });
  return (
    <Card title="Switches" class="list">
      {SWITCHES.map(([name, label, meaning]) => (
        <div key={name} class="list-row setting">
          <span class="two-lines">
            <strong>{label}</strong>
            <small class="muted">{meaning}</small>
          </span>
          <button
            type="button"
            role="switch"
            aria-label={label}
            aria-checked={switches[name]}
            onClick={() => action.run(() => flip(name))}
          />
        </div>
      ))}
      {action.failure}
    </Card>
  );
}

function Exports(): VNode {
  const links = [
    ...useArena().games.map(({ name }) => [
      `/api/admin/games/${encodeURIComponent(name)}/ladder.csv`,
      `The ${name} ladder, as CSV`,
    ]),
    ["/api/admin/sources.zip", "Every team's source, as a zip"],
  ];
  return (
    <Card title="Export" class="downloads">
      {links.map(([href, words]) => (
        <a key={href} href={href} download>
          <Icon name="download" /> {words}
        </a>
      ))}
    </Card>
  );
}

export function Contest(): VNode {
  const { teams, games } = useArena();
  const health = useApi<Health>("/api/admin/health", LADDER_REFRESH_MS).value;
  return (
    <>
      <Stats
        figures={[
          ["Teams", teams],
          ["Bots on the ladder", games.reduce((sum, { bots }) => sum + bots, 0)],
          ["Ladder matches in play", health?.playing ?? "–", health && `of ${health.slots}`],
          ["Waiting for a check", health?.checking ?? "–"],
        ]}
      />
      <div class="columns">
        <div class="stack">
          <SwitchBoard />
          <Announcements />
          <Exports />
        </div>
        <TermsForm />
      </div>
      {health?.notices.length ? (
        <Card title="Notices">
          <pre class="output">
            {health.notices.map(({ time, text }) => `${formatMoment(time)}  ${text}`).join("\n")}
          </pre>
        </Card>
      ) : null}
    </>
  );
}
