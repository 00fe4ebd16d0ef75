import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "sky-arena/game": source("src/game/index.ts"),
      "sky-arena/host": source("src/host/index.ts"),
      "sky-arena/typed": source("src/interface/index.ts"),
      "sky-arena": source("src/index.ts"),
    },
  },
  test: {
    include: ["{src,games,tests}/**/*.test.{ts,tsx}"],
    globalSetup: ["src/testing/global-setup.ts"],
    // Generous on purpose: these catch a hang, and must never measure a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Much of a test is waiting, so there is one more than there are cores.
    maxWorkers: availableParallelism() + 1,
  },
});
