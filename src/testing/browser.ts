import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";

/** Its path, or undefined without it. Use with `describe.skipIf`. */
export const CHROMIUM = (process.env.PATH ?? "")
  .split(":")
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

/**
 * One Chromium for a test file. Returns a function that opens a page with cookies of its own, closed when the test
 * ends. The test fails if the page throws or breaks its content security policy.
 */
export function useBrowser() {
  let launching: Promise<Browser> | undefined;
  afterAll(async () => (await launching)?.close());
  return async function openPage(url: string, options: BrowserContextOptions = {}) {
    launching ??= chromium.launch({ executablePath: CHROMIUM });
    const context = await (await launching).newContext({ viewport: { width: 1280, height: 800 }, ...options });
    // It catches a hang, and must never measure a busy machine.
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
    page.on("console", (message) => {
      if (/Content.Security.Policy/i.test(message.text())) problems.push(message.text());
    });
    onTestFinished(async () => {
      await context.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}
