/** Undoes what a word processor or a web page does to dashes, quotation marks and dots. */
export function plainPunctuation(line: string): string {
  const plain = line.replace(/[‐-—−…]/g, (mark) => (mark === "…" ? "..." : "-"));
  // Beside straight quotation marks, curly ones are part of a tag's value.
  return plain.includes('"') ? plain : plain.replace(/[“”„]/g, '"');
}
