export interface SplitLine {
  /** Without their quotes. The last is the one being typed, and may be empty. */
  words: string[];
  /** The quote that is still open at the end. */
  quote: string | undefined;
}

/** Splits an unfinished command line as a shell would, but expands nothing. */
export function splitLine(line: string): SplitLine {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let index = 0; index < line.length; index++) {
    const character = line.charAt(index);
    const escapes = character === "\\" && (!quote || (quote === '"' && /["\\$`]/.test(line.charAt(index + 1))));
    if (escapes) word = (word ?? "") + line.charAt(++index);
    else if (character === quote) quote = undefined;
    else if (!quote && /["']/.test(character)) [quote, word] = [character, word ?? ""];
    else if (quote || !/[ \t\n]/.test(character)) word = (word ?? "") + character;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return { words: [...words, word ?? ""], quote };
}
