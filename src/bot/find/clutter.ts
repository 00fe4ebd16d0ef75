/** What a desktop, an archiver or git leaves in a folder, and no program needs. */
export const isJunkFile = (path: string): boolean =>
  /(^|\/)(__MACOSX|\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini|Icon\r|[^/]*:Zone\.Identifier|\.git)(\/|$)/i.test(path);

/** Files found among bots, or in a bot's folder, that are not bots. A dot-file may also hold its author's secrets. */
export const isClutter = (path: string): boolean => isJunkFile(path) || /(^|\/)(\.[^/]*|__pycache__)(\/|$)/.test(path);
