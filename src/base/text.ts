// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROL: RegExp = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Makes untrusted text safe for a terminal: control characters other than tab and newline become visible escapes. */
export function printable(text: string): string {
  return text.replace(CONTROL, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

/** One printable line of at most about `length` characters. */
export function excerpt(text: string, length: number = 80): string {
  const line = printable(text.slice(0, length)).replace(/[\n\t]/g, " ");
  return text.length > length ? `${line}…` : line;
}

export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Normalises spelling, so that `No_Move`, `no move` and `no-move` compare equal. */
export function foldSpelling(word: string): string {
  return word.toLowerCase().replace(/[\s_-]+/g, "");
}

/** The edit distance between two words, where swapping adjacent letters counts as one edit. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (twoBack[j - 2] ?? 0) + 1 : replace;
      row.push(Math.min((previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, replace, swap));
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

/** ` Did you mean "x"?` for the nearest of `known`, or nothing when none is near. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const wanted = foldSpelling(word.slice(0, 100));
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of known) {
    const folded = foldSpelling(candidate);
    const overlaps =
      Math.min(wanted.length, folded.length) >= 3 && (folded.startsWith(wanted) || wanted.startsWith(folded));
    const distance = Math.min(editDistance(wanted, folded), overlaps ? 1.5 : Infinity);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["bytes", "KB", "MB", "GB"][power]}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Number((seconds * 1000).toPrecision(3))} ms` : `${Number(seconds.toPrecision(3))} s`;
}
