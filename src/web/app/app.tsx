import { type ComponentChildren, Fragment, type VNode } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import type { Site } from "../../viewer/api.ts";
import { MatchPage } from "../match/match-page.tsx";
import { localPages } from "../runs/index.tsx";
import { TournamentPage } from "../tournament/tournament-page.tsx";
import { TunePage } from "../tuning/tune-page.tsx";
import { Empty, Failure, Loading } from "../ui/states.tsx";
import type { Extension } from "./extension.ts";
import { request, useLoaded } from "./request.ts";
import { followLink, pageFor, type Route, useLocation } from "./router.tsx";
import { Shell } from "./shell.tsx";

const ARENA: Record<string, () => Promise<Extension>> = import.meta.glob<Extension>("../arena/index.tsx", {
  import: "default",
});

const COMMON_ROUTES: Route[] = [
  { path: "/matches/:id", page: ({ id = "" }) => <MatchPage id={id} /> },
  { path: "/tournaments/:id", page: ({ id = "" }) => <TournamentPage id={id} /> },
  { path: "/tunes/:id", page: ({ id = "" }) => <TunePage id={id} /> },
];

async function loadSite(): Promise<{ site: Site; extension: Extension }> {
  const site = await request<Site>("/api/site");
  const arena = site.kind === "arena" ? await Object.values(ARENA)[0]?.() : undefined;
  return { site, extension: arena ?? localPages(site) };
}

function Page({ routes, path }: { routes: Route[]; path: string }): ComponentChildren {
  const [error, retry] = useErrorBoundary();
  if (error) return <Failure error={error} retry={retry} />;
  return (
    pageFor([...routes, ...COMMON_ROUTES], path) ?? (
      <Empty title="There is no such page">
        <a href="/">Go to the home page</a>
      </Empty>
    )
  );
}

export function App(): VNode {
  const { value, error, reload } = useLoaded("site", loadSite);
  const { pathname } = useLocation();
  useEffect(() => {
    document.addEventListener("click", followLink);
    return () => document.removeEventListener("click", followLink);
  }, []);
  if (!value) return <Shell title="Sky">{error ? <Failure error={error} retry={reload} /> : <Loading />}</Shell>;
  const { routes, Navigation, Provider = Fragment, Frame = Fragment } = value.extension;
  return (
    <Provider>
      <Shell title={value.site.title} home="/" navigation={Navigation && <Navigation />}>
        <Frame>
          <Page key={pathname} routes={routes} path={pathname} />
        </Frame>
      </Shell>
    </Provider>
  );
}
