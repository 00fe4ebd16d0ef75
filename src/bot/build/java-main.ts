/**
 * Matches comments, string and character literals, each in one pass even if it is never closed; then words and braces.
 */
const TOKEN: RegExp =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"""[\s\S]*?(?:"""|$)|"(?:[^"\\\n]|\\.){0,65535}"?|'\\?.'|[\p{L}\p{N}_$.]+|[{}]/gu;
const DECLARES: RegExp = /^(class|interface|enum|record)$/;
const NAME: RegExp = /^[\p{L}_$][\p{L}\p{N}_$.]{0,100}$/u;
/** Scanning blocks a worker, so it is limited to this much. */
const MAX_SCANNED_LENGTH: number = 4 * 2 ** 20;

/** Java wants a file to be named for its public class, and a bot's file is named for the bot. */
export function javaMainClass(text: string): { file: string; main: string } {
  const names: { package?: string; public?: string; current?: string; main?: string } = {};
  let depth = 0;
  let previous = "";
  let isPublic = false;
  for (const [token] of text.slice(0, MAX_SCANNED_LENGTH).matchAll(TOKEN)) {
    if (token.startsWith("/")) continue;
    if (token === "{" || token === "}") depth += token === "{" ? 1 : -1;
    else if (previous === "void" && token === "main") names.main ??= names.current;
    else if (depth === 0 && token === "public") isPublic = true;
    else if (depth === 0 && NAME.test(token)) {
      if (previous === "package") names.package = token;
      if (DECLARES.test(previous)) names.current = token;
      if (DECLARES.test(previous) && isPublic) names.public ??= token;
    }
    previous = token;
  }
  const main = names.main ?? names.public ?? "Main";
  return { file: `${names.public ?? main}.java`, main: names.package ? `${names.package}.${main}` : main };
}
