import type { VNode } from "preact";
import type { GameDetails } from "../../arena/api.ts";
import { useApi } from "../app/request.ts";
import { formatBytes, formatSeconds } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { Json } from "../ui/json.tsx";
import { Card, PageHeader } from "../ui/parts.tsx";
import { Await } from "../ui/states.tsx";
import { gameApi, pathWith, useGame } from "./context.tsx";
import { Demo } from "./parts/demo.tsx";
import { GameTabs } from "./parts/game-tabs.tsx";
import { Rules } from "./parts/markdown.tsx";

function Terms({ game }: { game: GameDetails }): VNode {
  const { bank, increment = 0, cap } = game.timeouts;
  const move = bank === undefined ? game.timeouts.move : cap;
  const terms = {
    "Bots in a match": game.seats,
    "Time to start": formatSeconds(game.timeouts.init),
    ...(bank !== undefined && {
      "Time for all moves": `${formatSeconds(bank)}, plus ${formatSeconds(increment)} after each move`,
    }),
    ...(move !== undefined && { "Time for a move": formatSeconds(move) }),
    Memory: formatBytes(game.memory),
    Protocols: game.protocols.join(", "),
  };
  return (
    <Card title="In this contest">
      <dl class="terms">
        {Object.entries(terms).map(([term, value]) => (
          <div key={term}>
            <dt class="muted">{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <details open>
        <summary>Options</summary>
        <Json value={game.options} />
      </details>
    </Card>
  );
}

function Downloads({ downloads }: Pick<GameDetails, "downloads">): VNode {
  return (
    <Card title="Downloads" class="downloads">
      {[...new Set(downloads.map(({ language }) => language))].map((language, index) => (
        <details key={language} open={index === 0}>
          <summary>{language}</summary>
          {downloads
            .filter((download) => download.language === language)
            .map(({ url, name, description }) => (
              <a key={url} href={url} download={name}>
                <Icon name="download" />
                <span class="two-lines">
                  {name}
                  <small class="muted">{description}</small>
                </span>
              </a>
            ))}
        </details>
      ))}
    </Card>
  );
}

export function RulesPage(): VNode {
  const { name, description } = useGame();
  return (
    <>
      <PageHeader title={`Rules of ${name}`} subtitle={description}>
        <GameTabs current={name} />
      </PageHeader>
      <Await loaded={useApi<GameDetails>(gameApi(name))}>
        {(game) => (
          <div class="with-side rules">
            <Demo game={game} />
            <Card class="padded">
              <Rules text={game.rules} />
            </Card>
            <aside class="stack">
              <a class="button primary" href={pathWith("/submit", { game: name })}>
                Submit a bot
              </a>
              <Terms game={game} />
              {game.downloads.length > 0 && <Downloads downloads={game.downloads} />}
            </aside>
          </div>
        )}
      </Await>
    </>
  );
}
