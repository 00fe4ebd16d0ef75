import type { VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import type { Picture } from "../../viewer/api.ts";
import { Board } from "../board/board.tsx";
import { Json } from "../ui/json.tsx";
import { Failure, Loading, Notice } from "../ui/states.tsx";
import type { Shown } from "./use-picture.ts";

function Drawn({ picture, asJson }: { picture: Picture; asJson: boolean }): VNode {
  const [error, retry] = useErrorBoundary();
  if (error) return <Failure error={new Error(`The game's scene is not valid: ${error.message}`)} retry={retry} />;
  if (picture.scene && !asJson) return <Board scene={picture.scene} watching />;
  return (
    <div class="stage-text">
      {picture.problem && <Notice>{picture.problem}</Notice>}
      {"view" in picture && <Json value={picture.view} />}
    </div>
  );
}

/** A turn's board, or its view as JSON where there is no scene. */
export function Stage({ shown: { picture, error }, asJson }: { shown: Shown; asJson: boolean }): VNode {
  if (picture && !error) return <Drawn picture={picture} asJson={asJson} />;
  return <div class="stage-text">{error ? <Failure error={error} /> : <Loading />}</div>;
}
