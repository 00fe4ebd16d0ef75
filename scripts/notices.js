// Gathers the licence notices of the packages whose code the build copies into dist.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const NOTICE_FILE = /^(licen[cs]e|notice|copying)/i;
const HEADING = "The files in this folder include code from the packages below, under their own licences.";

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const credit = author ? [`By ${author.name ?? author}.`] : [];
  const source = `https://www.npmjs.com/package/${name}/v/${version}`;
  return {
    title: `${name} ${version}${license ? ` (${license})` : ""}: ${source}`,
    text: (texts.length ? texts : credit).join("\n\n"),
  };
}

/** The notices for the bundled `files`, which are paths from `root`. Packages with the same text share one copy. */
export function notices(root, files) {
  const folders = files.flatMap((file) => /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const titlesByText = new Map();
  for (const folder of new Set(folders.map((folder) => resolve(root, folder)).sort())) {
    const { title, text } = noticeOf(folder);
    titlesByText.set(text, (titlesByText.get(text) ?? new Set()).add(title));
  }
  const sections = [...titlesByText].map(([text, titles]) => `${[...titles].join("\n")}\n\n${text}`);
  return `${[HEADING, ...sections].join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}
