/**
 * Keeps a stream open only while the tab can be seen: over plain HTTP all tabs share six connections to a site.
 * `open` returns a function that closes the stream, and so does this.
 */
export function whileVisible(open: () => () => void): () => void {
  let close: (() => void) | undefined;
  function update(): void {
    close?.();
    close = document.hidden ? undefined : open();
  }
  document.addEventListener("visibilitychange", update);
  update();
  return () => {
    document.removeEventListener("visibilitychange", update);
    close?.();
  };
}
