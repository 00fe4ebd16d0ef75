/** Undoes what a word processor or a web page does to dashes, quotation marks and dots. */
export function plainPunctuation(line: string): string {
  return line.replace(/[‐-—−“”„…]/g, (mark) => (mark === "…" ? "..." : "“”„".includes(mark) ? '"' : "-"));
}
