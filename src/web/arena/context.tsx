import { type ComponentChildren, type Context, createContext, type VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import type { GameEntry, Overview } from "../../arena/api.ts";
import { request, useLoaded } from "../app/request.ts";
import { useLocation } from "../app/router.tsx";
import { Failure, Loading } from "../ui/states.tsx";

const REFRESH_MS: number = 5000;
/** For lists that change as matches end. */
export const LADDER_REFRESH_MS: number = 2000;

export interface ArenaState extends Overview {
  /** Settles once the new state is on its way to the screen. */
  refresh(): Promise<void>;
  /** Milliseconds by which the arena's clock is ahead of this device's. */
  skew: number;
}

const ArenaContext: Context<ArenaState | undefined> = createContext<ArenaState | undefined>(undefined);

export function ArenaProvider({ children }: { children: ComponentChildren }): VNode {
  const [latest, setLatest] = useState<{ asked: number; overview: Overview; skew: number }>();
  async function refresh(): Promise<void> {
    const asked = performance.now();
    const overview = await request<Overview>("/api/arena");
    const skew = Date.parse(overview.now) - Date.now();
    // A response from before a sign-in may arrive after a later one.
    setLatest((known) => (known && known.asked > asked ? known : { asked, overview, skew }));
  }
  const { error, reload } = useLoaded("arena", refresh, REFRESH_MS);
  if (!latest) return <main>{error ? <Failure error={error} retry={reload} /> : <Loading />}</main>;
  return (
    <ArenaContext.Provider value={{ ...latest.overview, skew: latest.skew, refresh }}>{children}</ArenaContext.Provider>
  );
}

export const useArena = (): ArenaState => useContext(ArenaContext) as ArenaState;

let lastGame: string | undefined;

/** The game that the address names, or else the last one looked at, or else the busiest. */
export function useGame(): GameEntry {
  const { games } = useArena();
  const named = (name: string | null | undefined): GameEntry | undefined => games.find((game) => game.name === name);
  const wanted = useLocation().searchParams.get("game");
  const game = named(wanted) ?? named(lastGame) ?? games.reduce((a, b) => (b.matches > a.matches ? b : a));
  lastGame = game.name;
  return game;
}

export function pathWith(path: string, query: Record<string, string | number | undefined>): string {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return pairs.length === 0 ? path : `${path}?${new URLSearchParams(pairs)}`;
}

export const botPath = (id: number): string => `/bots/${id}`;
export const teamPath = (name: string): string => `/teams/${encodeURIComponent(name)}`;
export const gameApi = (name: string): string => `/api/games/${encodeURIComponent(name)}`;
export const teamApi = (name: string): string => `/api/users/${encodeURIComponent(name)}`;
