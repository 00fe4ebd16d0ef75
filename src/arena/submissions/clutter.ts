/** What lies in a bot's folder without being the bot, and is not sent. A dot-file may also hold its author's secrets. */
export const isClutter = (path: string): boolean => /(^|\/)(\.[^/]*|__pycache__)(\/|$)/.test(path);
