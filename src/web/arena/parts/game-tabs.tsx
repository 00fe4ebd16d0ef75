import type { VNode } from "preact";
import { tournamentPath, useLocation } from "../../app/router.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Badge } from "../../ui/parts.tsx";
import { pathWith, useArena } from "../context.tsx";

/** Leads to the same page for each of the arena's games. `all` adds a tab for no game at all. */
export function GameTabs({ current, all }: { current: string | undefined; all?: boolean }): VNode | null {
  const { games } = useArena();
  const { pathname } = useLocation();
  if (games.length < 2) return null;
  return (
    <nav class="tabs" aria-label="Game">
      {[...(all ? [undefined] : []), ...games.map(({ name }) => name)].map((game) => (
        <a key={game} href={pathWith(pathname, { game })} aria-current={game === current ? "page" : undefined}>
          {game ?? "All games"}
        </a>
      ))}
    </nav>
  );
}

/** Each game's newest final, unless it was stopped. */
export function FinalBanners({ game }: { game?: string }): VNode {
  const { finals } = useArena();
  const newest = finals.filter((final) => finals.find((other) => other.game === final.game) === final);
  const shown = newest.filter((final) => final.state !== "stopped" && (game ?? final.game) === final.game);
  return (
    <>
      {shown.map(({ id, game, state, winners }) => (
        <a key={id} class="card final-banner" href={tournamentPath(id)}>
          <Icon name="trophy" />
          <strong>
            {state === "running" ? `The ${game} final is under way` : `${winners.join(" and ")} won the ${game} final`}
          </strong>
          {state === "running" && <Badge tone="live">Live</Badge>}
          <span class="muted wide-only">See the final →</span>
        </a>
      ))}
    </>
  );
}
