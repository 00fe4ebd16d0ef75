import type { ComponentChildren, VNode } from "preact";
import type { BotEntry, Rating } from "../../../arena/api.ts";
import { formatNumber } from "../../ui/format.ts";
import { Badge } from "../../ui/parts.tsx";
import type { Tone } from "../../ui/states.tsx";
import { botPath, teamPath } from "../context.tsx";

const STATUSES: Record<BotEntry["status"], [words: string, tone: Tone]> = {
  checking: ["Checking…", "accent"],
  ok: ["OK", "good"],
  "compile-error": ["Compile error", "bad"],
  "runtime-error": ["Runtime error", "bad"],
  "arena-error": ["Not checked", "warn"],
  disabled: ["Disabled", "neutral"],
};

export function StatusBadge({ status }: Pick<BotEntry, "status">): VNode {
  const [words, tone] = STATUSES[status];
  return <Badge tone={tone}>{words}</Badge>;
}

/** An owner's colour, made dark or light enough to be read in either theme. */
export function readable(color: string): string {
  return `light-dark(oklch(from ${color} min(l, 0.54) c h), oklch(from ${color} max(l, 0.75) c h))`;
}

export function BotLink({ bot }: { bot: Pick<BotEntry, "id" | "name" | "color"> }): VNode {
  return (
    <a class="bot-link clip" href={botPath(bot.id)} title={bot.name} style={{ color: readable(bot.color) }}>
      {bot.name}
    </a>
  );
}

export function Owner({ owner }: Pick<BotEntry, "owner">): VNode {
  if (owner === null) return <i class="muted">house bot</i>;
  return (
    <a class="muted clip" href={teamPath(owner)}>
      {owner}
    </a>
  );
}

const oneDecimal = (value: number): string => (Math.round(value * 10) / 10 || 0).toFixed(1).replace("-", "−");

/** Elo is shown as a whole number, and OpenSkill, whose scale is smaller, to one decimal place. */
export const formatRating = ({ value, mu }: Rating): string => (mu === null ? value.toFixed(0) : oneDecimal(value));

export const formatSkill = ({ mu, sigma }: Rating): string =>
  mu === null || sigma === null ? "" : `${oneDecimal(mu)} ± ${oneDecimal(sigma)}`;

export const formatChange = (change: number): string => `${change >= 0.05 ? "+" : ""}${oneDecimal(change)}`;

export const formatWins = ({ wins, matches }: BotEntry): string =>
  matches === 0 ? "–" : `${Math.round((100 * wins) / matches)}%`;

export function Stats({
  figures,
}: {
  figures: [label: string, value: string | number, note?: ComponentChildren][];
}): VNode {
  return (
    <dl class="stats">
      {figures.map(([label, value, note]) => (
        <div key={label} class="card">
          <dt class="muted">{label}</dt>
          <dd>
            <strong>{typeof value === "number" ? formatNumber(value) : value}</strong>
            {note && <small class="muted">{note}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** Bots of any game and status, each with what `actions` offers for it. */
export function BotTable(props: {
  bots: BotEntry[];
  owners?: boolean;
  actions?(bot: BotEntry): ComponentChildren;
}): VNode {
  const ratingClass = props.owners ? "number wide-only" : "number";
  return (
    <div class="scroll">
      <table class="roomy bot-table">
        <thead>
          <tr>
            <th>Bot</th>
            {props.owners && <th class="wide-only">Team</th>}
            <th class="wide-only">Language</th>
            <th>Status</th>
            <th class={ratingClass}>Rating</th>
            <th class="number wide-only">Matches</th>
            {props.actions && <td />}
          </tr>
        </thead>
        <tbody>
          {props.bots.map((bot) => (
            <tr key={bot.id}>
              <th scope="row" class="name-cell">
                <div class="two-lines">
                  <BotLink bot={bot} />
                  <small class="muted clip">
                    {bot.game}
                    {bot.entry && " · entry in the final"}
                  </small>
                </div>
              </th>
              {props.owners && (
                <td class="wide-only name-cell">
                  <div class="two-lines">
                    <Owner owner={bot.owner} />
                  </div>
                </td>
              )}
              <td class="wide-only">{bot.language}</td>
              <td>
                <StatusBadge status={bot.status} />
              </td>
              <td class={ratingClass}>{bot.matches > 0 ? formatRating(bot.rating) : "–"}</td>
              <td class="number wide-only">{formatNumber(bot.matches)}</td>
              {props.actions && (
                <td>
                  <div class="row actions">{props.actions(bot)}</div>
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
