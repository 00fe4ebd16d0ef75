import type { ComponentChildren, ComponentType } from "preact";
import type { Route } from "./router.tsx";

/** What a kind of site adds to the app. `arena/index.tsx` has one as its default export. */
export interface Extension {
  /** Tried before the match and tournament pages. */
  routes: Route[];
  Navigation?: ComponentType;
  /** Goes around the navigation and the page, to give them a context. */
  Provider?: ComponentType<{ children: ComponentChildren }>;
  /** Goes around the page alone. */
  Frame?: ComponentType<{ children: ComponentChildren }>;
}
