const REMEMBERED: number = 100;

/** Reports each notice only once, since the same problem affects match after match. */
export function withoutRepeats(onNotice: ((text: string) => void) | undefined): (text: string) => void {
  const told = new Set<string>();
  return (text) => {
    if (told.has(text)) return;
    if (told.size >= REMEMBERED) told.clear();
    told.add(text);
    onNotice?.(text);
  };
}
