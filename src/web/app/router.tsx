import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { withBase, withoutBase } from "./base.ts";

export interface Route {
  /** Such as `/matches/:id`. */
  path: string;
  page(params: Record<string, string>): ComponentChildren;
}

export const matchPath = (id: string): string => `/matches/${encodeURIComponent(id)}`;
export const tunePath = (id: string): string => `/tunes/${encodeURIComponent(id)}`;
export const tournamentPath = (id: string): string => `/tournaments/${encodeURIComponent(id)}`;

export function navigate(to: string, options: { replace?: boolean } = {}): void {
  if (options.replace) history.replaceState(null, "", withBase(to));
  else {
    history.pushState(null, "", withBase(to));
    scrollTo(0, 0);
  }
  dispatchEvent(new PopStateEvent("popstate"));
}

/** The address, kept up to date. */
export function useLocation(): URL {
  const [href, setHref] = useState(location.href);
  useEffect(() => {
    const update = (): void => setHref(location.href);
    addEventListener("popstate", update);
    update();
    return () => removeEventListener("popstate", update);
  }, []);
  const url = new URL(href);
  url.pathname = withoutBase(url.pathname);
  return url;
}

export function Redirect({ to }: { to: string }): VNode | null {
  useEffect(() => navigate(to, { replace: true }), [to]);
  return null;
}

/** Makes a plain link to one of the app's pages change the page without a reload. */
export function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest("a");
  if (!link || event.defaultPrevented || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
  if (link.origin !== location.origin || link.target || link.hasAttribute("download")) return;
  if (!link.pathname.startsWith(withBase("/"))) return;
  if (link.pathname.startsWith(withBase("/api/")) || link.getAttribute("href")?.startsWith("#")) return;
  event.preventDefault();
  navigate(link.href);
}

function paramsOf(pattern: string, path: string): Record<string, string> | undefined {
  const [wanted, given] = [pattern, path].map((text) => text.split("/").filter(Boolean)) as [string[], string[]];
  if (wanted.length !== given.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, part] of wanted.entries()) {
    if (part.startsWith(":")) params[part.slice(1)] = decodeURIComponent(given[index] ?? "");
    else if (part !== given[index]) return undefined;
  }
  return params;
}

/** The page of the first route that matches. */
export function pageFor(routes: readonly Route[], path: string): ComponentChildren {
  for (const route of routes) {
    const params = paramsOf(route.path, path);
    if (params) return route.page(params);
  }
  return undefined;
}
