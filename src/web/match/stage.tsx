import type { ComponentChildren, VNode } from "preact";
import { useErrorBoundary, useState } from "preact/hooks";
import { Board } from "../board/board.tsx";
import { useKeys } from "../ui/hooks.ts";
import { IconButton } from "../ui/icon.tsx";
import { Json } from "../ui/json.tsx";
import { Card, SeatDot } from "../ui/parts.tsx";
import { Failure, Loading, Notice } from "../ui/states.tsx";
import type { Seated } from "./roster.ts";
import type { Shown } from "./use-picture.ts";

/** A turn's board, or its view as JSON where there is no scene. */
function Drawn({ shown: { picture, error }, asJson }: { shown: Shown; asJson: boolean }): VNode {
  const [crash, retry] = useErrorBoundary();
  if (crash) return <Failure error={new Error(`The game's scene is not valid: ${crash.message}`)} retry={retry} />;
  if (error || !picture) return <div class="stage-text">{error ? <Failure error={error} /> : <Loading />}</div>;
  if (picture.scene && !asJson) return <Board scene={picture.scene} watching />;
  return (
    <div class="stage-text">
      {picture.problem && <Notice>{picture.problem}</Notice>}
      {"view" in picture && <Json value={picture.view} />}
    </div>
  );
}

interface StageProps {
  shown: Shown;
  turn: number;
  /** The bots whose own view may be chosen. */
  choices: readonly Seated[];
  seenBy: number | null;
  lookAs(seat: number | null): void;
  toggleFullScreen(): void;
  /** The controls for moving through the match. */
  children: ComponentChildren;
}

export function Stage({ shown, turn, choices, seenBy, lookAs, toggleFullScreen, children }: StageProps): VNode {
  const [asJson, setAsJson] = useState(false);
  const place = choices.findIndex(({ seat }) => seat === seenBy);
  const viewer = choices[place];
  useKeys(({ key }) => ({ f: toggleFullScreen, v: () => lookAs(choices[place + 1]?.seat ?? null) })[key.toLowerCase()]);
  return (
    <Card class="stage">
      {viewer && (
        <p class="stage-caption">
          <SeatDot seat={viewer.seat} /> What <strong>{viewer.name}</strong> knows after turn {turn}, before its next
          move
        </p>
      )}
      <div class="stage-picture">
        <Drawn shown={shown} asJson={asJson && seenBy !== null} />
      </div>
      <div class="stage-bar">
        {children}
        {choices.length > 0 && (
          <select
            aria-label="Point of view"
            value={seenBy ?? ""}
            onChange={({ currentTarget: { value } }) => lookAs(value === "" ? null : Number(value))}
          >
            <option value="">Spectator's view</option>
            {choices.map(({ seat, name }) => (
              <option key={seat} value={seat}>
                What {name} saw
              </option>
            ))}
          </select>
        )}
        {viewer && shown.picture?.scene && (
          <button type="button" aria-pressed={asJson} onClick={() => setAsJson(!asJson)}>
            JSON
          </button>
        )}
        {document.fullscreenEnabled && (
          <IconButton icon="expand" label="Full screen" shortcut="F" onClick={toggleFullScreen} />
        )}
      </div>
    </Card>
  );
}
