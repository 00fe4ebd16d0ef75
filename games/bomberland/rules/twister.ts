const WORDS: number = 624;
const SHIFT: number = 397;

/** MT19937 (Matsumoto and Nishimura, 1998), as draws in [0, 1). With it a seed gives the original's game. */
export function createTwister(seed: number): () => number {
  const words = new Uint32Array(WORDS);
  const word = (index: number): number => words[index % WORDS] as number;
  words[0] = seed % 2 ** 32;
  for (let index = 1; index < WORDS; index++) {
    words[index] = Math.imul(1812433253, word(index - 1) ^ (word(index - 1) >>> 30)) + index;
  }
  let position = 0;
  return (): number => {
    const joined = (word(position) & 0x80000000) | (word(position + 1) & 0x7fffffff);
    let output = word(position + SHIFT) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    words[position] = output;
    position = (position + 1) % WORDS;
    output ^= output >>> 11;
    output ^= (output << 7) & 0x9d2c5680;
    output ^= (output << 15) & 0xefc60000;
    output ^= output >>> 18;
    return (output >>> 0) / 2 ** 32;
  };
}
