// Draws the plots of docs/performance.md from the tables beside them, so that each figure is written only once.
import { readFileSync, writeFileSync } from "node:fs";

const docs = new URL("../docs/", import.meta.url);
const page = readFileSync(new URL("performance.md", docs), "utf8");
const [WIDTH, BAR, GAP, TOP] = [720, 20, 12, 62];
const [BLUE, GREY] = ["#2f6fde", "#9aa5b1"];

/** The rows of the first table under a heading, each keyed by its column headings. */
function tableUnder(heading) {
  const [lines] = /^(\|.*\n)+/m.exec(page.slice(page.indexOf(`\n## ${heading}\n`)));
  const [names, , ...rows] = lines
    .trim()
    .split("\n")
    .map((line) => line.slice(2, -2).split(" | "));
  return rows.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}

const text = (x, y, words, style = "") => `<text x="${x}" y="${y}" ${style}>${words}</text>`;

/** `series` are [name, colour]. Each group has a label, and one value for each series. */
function barChart({ title, series, groups, left }) {
  const scale = (WIDTH - left - 70) / Math.max(...groups.flatMap(({ values }) => values.map(parseFloat)));
  const step = series.length * BAR + GAP;
  const legend = series.map(([name, colour], at) => {
    const x = left + 190 * at;
    return `<rect x="${x}" y="38" width="12" height="12" fill="${colour}"/>${text(x + 18, 49, name)}`;
  });
  const bars = groups.flatMap(({ label, values }, row) => [
    text(left - 10, TOP + row * step + (series.length * BAR) / 2 + 3, label, 'text-anchor="end"'),
    ...values.map((value, at) => {
      const [y, length] = [TOP + row * step + at * BAR, Math.round(parseFloat(value) * scale)];
      const bar = `<rect x="${left}" y="${y}" width="${length}" height="${BAR - 3}" fill="${series[at][1]}"/>`;
      return bar + text(left + length + 6, y + 13, value);
    }),
  ]);
  const size = `width="${WIDTH}" height="${TOP + groups.length * step + 4}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2933">`,
    `<title>${title}</title><rect ${size} fill="#fff"/>`,
    text(16, 24, title, 'font-size="15" font-weight="bold"'),
    ...legend,
    ...bars,
    "</svg>\n",
  ].join("\n");
}

const plots = {
  "reuse.svg": barChart({
    title: "Connect Four matches per second, with one job",
    left: 110,
    series: [
      ["Without reuse", GREY],
      ["With reuse", BLUE],
    ],
    groups: tableUnder("Reuse").map((row) => ({ label: row.language, values: [row["without reuse"], row.with] })),
  }),
  "jobs.svg": barChart({
    title: "Matches per second, on two cores",
    left: 160,
    series: [
      ["--jobs 1", GREY],
      ["--jobs 2", BLUE],
    ],
    groups: tableUnder("Two jobs").map((row) => ({ label: row.game, values: [row["`--jobs 1`"], row["`--jobs 2`"]] })),
  }),
};
for (const [name, svg] of Object.entries(plots)) writeFileSync(new URL(name, docs), svg);
