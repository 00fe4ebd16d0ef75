import type { VNode } from "preact";
import { NavLink } from "../app/nav-link.tsx";
import { teamPath, useArena } from "./context.tsx";

export function Navigation(): VNode | null {
  const { user, private: isPrivate } = useArena();
  if (isPrivate && !user) return null;
  return (
    <>
      <NavLink href="/leaderboard">Leaderboard</NavLink>
      <NavLink href="/watch">Watch</NavLink>
      <NavLink href="/matches">Matches</NavLink>
      <NavLink href="/rules">Rules</NavLink>
      <NavLink href="/submit">Submit</NavLink>
      <NavLink href="/play">Play</NavLink>
      {user?.admin && <NavLink href="/admin">Admin</NavLink>}
      {user ? (
        <a class="button quiet account" href={teamPath(user.name)}>
          <span class="avatar" aria-hidden="true">
            {[...new Intl.Segmenter().segment(user.name)][0]?.segment}
          </span>
          <span class="clip">{user.name}</span>
        </a>
      ) : (
        <a class="button account" href="/login">
          Sign in
        </a>
      )}
    </>
  );
}
