import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { GameDetails, MatchEntry } from "../../../arena/api.ts";
import type { Scene } from "../../../game/scene.ts";
import { useApi } from "../../app/request.ts";
import { matchPath } from "../../app/router.tsx";
import { Board } from "../../board/board.tsx";
import { serverSource } from "../../match/source.ts";
import { useTimeline } from "../../match/timeline.ts";
import { usePicture } from "../../match/use-picture.ts";
import { Lineup } from "../../ui/lineup.tsx";
import { Card } from "../../ui/parts.tsx";
import { pathWith } from "../context.tsx";

const STEP_MS: number = 250;
/** How many steps the final position stays on screen. */
const REST: number = 8;

function Loop({ id, meanwhile }: { id: string; meanwhile: Scene | null }): VNode | null {
  const source = useMemo(() => serverSource(`/api/matches/${id}`), [id]);
  const timeline = useTimeline(source);
  const [step, setStep] = useState(0);
  const last = timeline.now?.index ?? 0;
  const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const { picture, isCurrent } = usePicture(source, timeline, isStill ? last : Math.min(step, last), null);
  useEffect(() => {
    if (!isCurrent || isStill) return;
    const timer = setTimeout(() => setStep(step < last + REST ? step + 1 : 0), STEP_MS);
    return () => clearTimeout(timer);
  }, [step, isCurrent]);
  const scene = picture?.scene ?? meanwhile;
  return scene && <Board scene={scene} watching />;
}

/** Loops a recent match of the ladder, or shows a still picture until there is one. */
export function Demo({ game }: { game: GameDetails }): VNode | null {
  const recent = useApi<MatchEntry[]>(pathWith("/api/matches", { game: game.name, live: "false", limit: 10 })).value;
  const match = recent?.filter(({ watchable }) => watchable).sort((a, b) => (b.turns ?? 0) - (a.turns ?? 0))[0];
  const preview = game.preview as Scene | null;
  if (!preview && !match) return null;
  return (
    <Card title="What a match looks like" class="demo" actions={match && <a href={matchPath(match.id)}>Replay</a>}>
      {match ? (
        <Loop key={match.id} id={match.id} meanwhile={preview} />
      ) : (
        preview && <Board scene={preview} watching />
      )}
      {match && (
        <Lineup bots={match.seats.map(({ name }) => ({ name, rank: null, score: null, disqualified: false }))} />
      )}
    </Card>
  );
}
