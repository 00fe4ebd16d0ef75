import type { VNode } from "preact";
import type { Site } from "../../viewer/api.ts";
import type { Extension } from "../app/extension.ts";
import { NavLink } from "../app/nav-link.tsx";
import { Redirect } from "../app/router.tsx";
import { LivePage } from "./live-page.tsx";
import { RunsPage } from "./runs-page.tsx";

const LIVE: Extension = {
  routes: [
    { path: "/", page: () => <LivePage /> },
    { path: "/runs", page: () => <RunsPage /> },
  ],
  Navigation: (): VNode => (
    <>
      <NavLink href="/">Live</NavLink>
      <NavLink href="/runs">Runs</NavLink>
    </>
  ),
};

/** The pages of `sky view` and of `--web`. */
export function localPages({ kind, home }: Site): Extension {
  if (kind === "live") return LIVE;
  if (home) return { routes: [{ path: "/", page: () => <Redirect to={home} /> }] };
  return { routes: [{ path: "/", page: () => <RunsPage /> }], Navigation: () => <NavLink href="/">Runs</NavLink> };
}
