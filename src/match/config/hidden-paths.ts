/** What no bot or build of a match may read, wherever it lies. */
export function hiddenPaths(match: { file: string | undefined; logs: string }): string[] {
  return match.file === undefined ? [match.logs] : [match.file, match.logs];
}
