// Loaded only by the page that has an editor, and each language only when it is chosen.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const cpp = async (): Promise<Extension> => (await import("@codemirror/lang-cpp")).cpp();

/** By a file's extension. */
const LANGUAGES: Record<string, () => Promise<Extension>> = {
  ".py": async () => (await import("@codemirror/lang-python")).python(),
  ".js": async () => (await import("@codemirror/lang-javascript")).javascript(),
  ".ts": async () => (await import("@codemirror/lang-javascript")).javascript({ typescript: true }),
  ".c": cpp,
  ".cpp": cpp,
  ".java": async () => (await import("@codemirror/lang-java")).java(),
  ".rs": async () => (await import("@codemirror/lang-rust")).rust(),
  ".go": async () => StreamLanguage.define((await import("@codemirror/legacy-modes/mode/go")).go),
  ".rb": async () => StreamLanguage.define((await import("@codemirror/legacy-modes/mode/ruby")).ruby),
  ".sh": async () => StreamLanguage.define((await import("@codemirror/legacy-modes/mode/shell")).shell),
};

const COLORS: HighlightStyle = HighlightStyle.define([
  { tag: [tags.keyword, tags.processingInstruction], color: "light-dark(#7b35c9, #c9a2ff)" },
  { tag: [tags.string, tags.character, tags.regexp], color: "var(--good)" },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], color: "var(--warn)" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName], color: "var(--accent)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

const THEME: Extension = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "inherit" },
  ".cm-content": { caretColor: "var(--text) !important", padding: "0.6rem 0" },
  ".cm-gutters": { border: "0 !important", background: "var(--sunken) !important", color: "var(--muted) !important" },
  ".cm-activeLine": { background: "color-mix(in srgb, var(--accent) 7%, transparent) !important" },
  ".cm-panels": { background: "var(--surface) !important", color: "var(--text) !important" },
  ".cm-button, .cm-textfield": { background: "var(--hover) !important", color: "var(--text)" },
});

export interface CodeEditor {
  setText(text: string): void;
  setLanguage(extensions: readonly string[]): Promise<void>;
  destroy(): void;
}

export interface EditorEvents {
  onChange(text: string): void;
  onRun(): void;
}

/** It lives in a shadow root, where its styles need no exception from the content security policy. */
export function createEditor(host: HTMLElement, { onChange, onRun }: EditorEvents): CodeEditor {
  const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
  const [language, indentation] = [new Compartment(), new Compartment()];
  let isSetting = false;
  let wanted: readonly string[] = [];
  const run = (): boolean => {
    onRun();
    return true;
  };
  const view = new EditorView({
    root,
    parent: root,
    extensions: [
      lineNumbers(),
      highlightActiveLine(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      placeholder("Paste your bot's source here."),
      syntaxHighlighting(COLORS),
      THEME,
      language.of([]),
      indentation.of([]),
      keymap.of([
        { key: "Mod-Enter", run },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        indentWithTab,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && !isSetting && onChange(state.doc.toString()),
      ),
    ],
  });
  return {
    setText(text) {
      if (text === view.state.doc.toString()) return;
      // Indentation follows the style that the text already uses.
      const unit = /^(\t| {2}| {4})(?=\S)/m.exec(text)?.[1] ?? "    ";
      isSetting = true;
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        effects: indentation.reconfigure(indentUnit.of(unit)),
      });
      isSetting = false;
    },
    async setLanguage(extensions) {
      wanted = extensions;
      const support = await extensions.map((extension) => LANGUAGES[extension]).find(Boolean)?.();
      if (wanted === extensions) view.dispatch({ effects: language.reconfigure(support ?? []) });
    },
    destroy: () => view.destroy(),
  };
}
