import type { Absence } from "../api.ts";
import type { Contest } from "../contest.ts";
import { estimateOf } from "../ladder/ratings.ts";
import type { Bot } from "../store/bots.ts";
import type { FinalRequest } from "./final-api.ts";

export interface Field {
  /** In the order of their seeding. */
  bots: Bot[];
  missing: Absence[];
}

function whyUnfit({ disabled, status }: Bot): string {
  if (disabled) return "is disabled";
  return {
    checking: "is being checked",
    "compile-error": "does not build",
    "runtime-error": "failed while playing",
    "arena-error": "could not be checked",
    ok: "is on the ladder",
  }[status];
}

/** Who plays a game's final, and which teams do not. */
export function fieldOf({ store, config }: Contest, game: string, { entrants, house, top }: FinalRequest): Field {
  const seeded = store.bots.healthy(game).sort((a, b) => estimateOf(b, config.rating) - estimateOf(a, config.rating));
  const entries = new Map<number | null, Bot>();
  for (const bot of seeded) if (bot.chosen || !entries.has(bot.user_id)) entries.set(bot.user_id, bot);
  const fit = seeded.filter((bot) =>
    bot.user_id === null ? house : entrants === "all" || entries.get(bot.user_id) === bot,
  );
  const bots = fit.slice(0, top);
  const present = new Set(bots.map(({ user_id }) => user_id));
  const missing = store.users.list().flatMap(({ id, name: team, admin }) => {
    const own = store.bots.ownedBy(id).filter((bot) => bot.game === game);
    if (present.has(id) || (admin && own.length === 0)) return [];
    if (entries.has(id)) return { team, why: `Not among the top ${top}` };
    return { team, why: own.map((bot) => `${bot.name} ${whyUnfit(bot)}`).join("; ") || "Submitted no bot" };
  });
  return { bots, missing };
}

/** What the organiser should know of an entrant before the start. */
export function noteOn({ store }: Contest, bot: Bot): string {
  if (bot.user_id === null) return "";
  const chosen = store.bots.ownedBy(bot.user_id).find((own) => own.game === bot.game && own.chosen);
  const [newest] = store.versions.of(bot.id);
  const notes = [
    chosen?.id === bot.id && "chosen by its team",
    chosen && chosen.id !== bot.id && `the team chose ${chosen.name}, which ${whyUnfit(chosen)}`,
    newest && newest.status !== "ok" && `version ${newest.number} ${whyUnfit({ ...bot, status: newest.status })}`,
  ];
  return notes.filter(Boolean).join("; ");
}
