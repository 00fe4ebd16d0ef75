// Bundles the large packages that only some commands need into dist/vendor. The library and the programs share these
// files and load them on demand, so `sky run` never reads them and an install holds each once.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Each bundle, with the imports that it serves. Packages that share code, or are used together, share a bundle. */
const BUNDLES = {
  blossom: ["edmonds-blossom"],
  csv: ["csv-parse/sync"],
  fastify: ["fastify", ...["cookie", "helmet", "rate-limit", "static", "swagger"].map((name) => `@fastify/${name}`)],
  grpc: ["@grpc/grpc-js", "@grpc/proto-loader"],
  koffi: ["koffi"],
  libsql: ["libsql"],
  markdown: ["markdown-it"],
  openskill: ["openskill"],
  queue: ["bullmq", "ioredis"],
  ws: ["ws"],
  // It looks for its addon in ../build.
  "zeromq/lib/index": ["zeromq"],
  zip: ["yauzl", "yazl"],
};

/** Packages try to load these, and work without them. */
const OPTIONAL = ["bufferutil", "utf-8-validate", "msgpackr-extract", "pg", "redis"];

/**
 * Sky depends on these packages' Linux binaries directly, and carries their JavaScript. Depending on the packages
 * themselves would bring install scripts, which npm warns about, and with npm 10 other platforms' binaries.
 */
const BINARIES = { esbuild: "@esbuild/", koffi: "@koromix/koffi-", libsql: "@libsql/" };

/** An esbuild plugin that turns imports of those packages into loads from dist/vendor. */
export const useVendor = {
  name: "use-vendor",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) => {
      if (path.startsWith("#vendor/")) return { path, external: true };
      if (path === "esbuild") return { path: "#vendor/esbuild", external: true };
      const bundle = Object.keys(BUNDLES).find((name) => BUNDLES[name].includes(path));
      return bundle && { path, namespace: "vendor", pluginData: bundle };
    });
    bundler.onLoad({ filter: /./, namespace: "vendor" }, ({ path, pluginData: bundle }) => ({
      contents: `module.exports = require("#vendor/${bundle}")["${path}"]();`,
    }));
  },
};

/** Of zeromq's 25 addons, keeps the one that its loader prefers on each kind of Linux. Node-API makes it fit any Node. */
function copyZeromqAddons(root) {
  const [from, to] = [`${root}node_modules/zeromq/build`, `${root}dist/vendor/zeromq/build`];
  const addons = Object.entries(JSON.parse(readFileSync(`${from}/manifest.json`, "utf8")))
    .map(([key, file]) => ({ ...JSON.parse(key), file }))
    .filter(({ os }) => os === "linux")
    .sort((a, b) => a.abi - b.abi);
  const manifest = {};
  for (const { os, arch, libc, abi, file } of new Map(addons.map((one) => [`${one.arch} ${one.libc}`, one])).values()) {
    cpSync(`${from}/${file}`, `${to}/${file}`);
    manifest[JSON.stringify({ os, arch, libc, abi })] = file;
  }
  writeFileSync(`${to}/manifest.json`, JSON.stringify(manifest));
}

function checkBinaryVersions(root) {
  const { devDependencies, optionalDependencies } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
  for (const [name, prefix] of Object.entries(BINARIES)) {
    for (const binary of Object.keys(optionalDependencies).filter((key) => key.startsWith(prefix))) {
      if (optionalDependencies[binary] === devDependencies[name]) continue;
      throw new Error(`package.json must give ${binary} and ${name} the same exact version.`);
    }
  }
}

/** Returns the files that went into dist/vendor. */
export async function buildVendor(root, options) {
  checkBinaryVersions(root);
  copyZeromqAddons(root);
  // esbuild refuses to run from a bundle, or under another name than lib/main.js.
  const esbuild = "node_modules/esbuild/lib/main.js";
  cpSync(root + esbuild, `${root}dist/vendor/esbuild/lib/main.js`);
  writeFileSync(`${root}dist/vendor/esbuild/package.json`, '{ "type": "commonjs" }\n');
  const results = await Promise.all(
    Object.entries(BUNDLES).map(([bundle, imports]) =>
      build({
        ...options,
        stdin: {
          contents: imports.map((name) => `exports["${name}"] = () => require("${name}");`).join("\n"),
          resolveDir: root,
        },
        outfile: `dist/vendor/${bundle}.cjs`,
        format: "cjs",
        external: [...OPTIONAL, "detect-libc", ...Object.values(BINARIES).map((prefix) => `${prefix}*`)],
        // Packages read the names of their own classes and functions, which bundling may change.
        keepNames: true,
      }),
    ),
  );
  return [esbuild, ...results.flatMap(({ metafile }) => Object.keys(metafile.inputs))];
}
