// The scripts know nothing of Sky's commands. On each Tab they send Sky the line, and get back the kind of path to
// complete, and then one word a line.
import type { Command } from "commander";
import { entriesOf } from "../../base/paths.ts";
import { excerpt, printable } from "../../base/text.ts";
import { isFolder } from "../../bot/find/entries.ts";
import { complete, type Offer } from "./complete.ts";
import { splitLine } from "./split-line.ts";

export type Shell = "bash" | "zsh";

export const SCRIPTS: Record<Shell, string> = {
  bash: `# Completion for sky. To turn it on, add this to ~/.bashrc: source <(sky completion bash)
_sky() {
  local paths
  {
    read -r paths
    mapfile -t COMPREPLY
  } < <(sky completion bash --line="\${COMP_LINE:0:COMP_POINT}" --word="$2" 2>/dev/null)
  case \${#COMPREPLY[@]},$paths,\${COMPREPLY[0]-} in
    0,files,) compopt -o default ;;
    0,folders,) compopt -o dirnames ;;
    1,*[=/]) compopt -o nospace ;;
  esac
}
complete -F _sky sky`,
  zsh: `#compdef sky
# Completion for sky. To turn it on, add this to ~/.zshrc: source <(sky completion zsh)
_sky() {
  local -a reply whole keys
  reply=("\${(@f)$(sky completion zsh --line="\${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)}")
  local paths=$reply[1]
  shift reply
  keys=(\${(M)reply:#[^:]#=(|:*)})
  whole=(\${reply:|keys})
  compset -P 1 '--[^=]#='
  _describe sky whole -- keys -S '' && return
  compset -P 1 '[^/=]#='
  case $paths in
    files) _files ;;
    folders) _files -/ ;;
    *) return 1 ;;
  esac
}
if [[ \${funcstack[1]-} == _sky ]]; then
  _sky "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
  compdef _sky sky
fi`,
};

/** The shell completes paths only where no name fits, so a name must not hide a file that begins like it. */
function withNearbyFiles({ words, paths }: Offer, typed: string): Offer["words"] {
  if (paths !== "files" || typed === "" || !words.some(({ word }) => word.startsWith(typed))) return words;
  const files = entriesOf(".").filter((name) => name.startsWith(typed) && !words.some(({ word }) => word === name));
  return [...words, ...files.map((name) => ({ word: isFolder(name) ? `${name}/` : name }))];
}

function quoteForBash(text: string, quote: string | undefined): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  if (quote === '"') return text.replace(/["\\$`]/g, "\\$&").replaceAll("!", '"\\!"');
  return text.replace(/[^\w@%+=:,./\u0080-\uffff-]/g, "\\$&");
}

/** `replaced` is the end of `line` that bash will replace. It starts after an open quote, an `=` or a `:`. */
export async function answer(shell: Shell, program: Command, line: string, replaced: string): Promise<string> {
  const [, ...words] = splitLine(line).words;
  const offer = await complete(program, words);
  const { kept = "", paths = "none" } = offer;
  const typed = (words.at(-1) ?? "").slice(kept.length);
  const safe = withNearbyFiles(offer, typed).filter(({ word }) => printable(word) === word && !/[\n\t]/.test(word));
  if (shell === "zsh") {
    const escaped = (text: string): string => text.replace(/[\\:]/g, "\\$&");
    const entries = safe.map(({ word, description }) =>
      description ? `${escaped(word)}:${excerpt(description, 200)}` : escaped(word),
    );
    return [paths, ...entries].join("\n");
  }
  const staying = splitLine(line.slice(0, line.length - replaced.length));
  const ends = safe
    .filter(({ word }) => word.startsWith(typed))
    .map(({ word }) => quoteForBash((kept + word).slice(staying.words.at(-1)?.length), staying.quote));
  return [paths, ...ends.filter(Boolean)].join("\n");
}
