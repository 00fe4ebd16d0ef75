import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useLoaded } from "../../app/request.ts";
import { Failure } from "../../ui/states.tsx";
import type { CodeEditor, EditorEvents } from "./code-mirror.ts";

interface EditorProps extends EditorEvents {
  text: string;
  /** Of the language's files. */
  extensions: string[];
}

export function Editor(props: EditorProps): VNode {
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const { value: library, error, reload } = useLoaded("editor", () => import("./code-mirror.ts"));
  const [editor, setEditor] = useState<CodeEditor>();
  useEffect(() => {
    const element = host.current;
    if (!library || !element) return;
    // The replay beside it has keys of its own.
    element.addEventListener("keydown", (event) => event.stopPropagation());
    const made = library.createEditor(element, {
      onChange: (text) => latest.current.onChange(text),
      onRun: () => latest.current.onRun(),
    });
    setEditor(made);
    return made.destroy;
  }, [library]);
  useLayoutEffect(() => editor?.setText(props.text), [editor, props.text]);
  useEffect(() => void editor?.setLanguage(props.extensions), [editor, props.extensions.join()]);
  return error ? <Failure error={error} retry={reload} /> : <div ref={host} class="editor" />;
}
