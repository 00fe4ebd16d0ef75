// Builds the browser app into dist/web, and the one script and style sheet of an exported replay into dist/export.
import { fileURLToPath } from "node:url";
import { build } from "vite";

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

const bundle = (outDir, options) =>
  build({
    configFile: false,
    root: path("src/web"),
    // An arena may lie below any path.
    base: "./",
    logLevel: "warn",
    build: {
      outDir: path(outDir),
      emptyOutDir: true,
      reportCompressedSize: false,
      // On a busy machine it would warn of slow plugins.
      rolldownOptions: { checks: { pluginTimings: false } },
      // The first versions with light-dark(), on which every colour rests.
      target: ["chrome123", "firefox120", "safari17.5"],
      ...options,
    },
  });

/** Returns the files that went into the bundles. */
export async function buildWeb() {
  const results = await Promise.all([
    // The content security policy allows no data: URLs, so nothing is inlined.
    bundle("dist/web", { assetsInlineLimit: 0, modulePreload: { polyfill: false } }),
    bundle("dist/export", {
      lib: { entry: "export.tsx", name: "sky", formats: ["iife"], fileName: () => "page.js", cssFileName: "page" },
    }),
  ]);
  return results.flat().flatMap(({ output }) => output.flatMap((file) => file.moduleIds ?? []));
}
