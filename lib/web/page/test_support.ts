import { deepStrictEqual } from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { projectPath } from "../../host/files.ts";

export const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];
export const BUNDLE = projectPath("figures/explorer.html");

type Body = (t: Deno.TestContext, page: Page, openLink: (hash: string) => Promise<void>) => Promise<void>;

/** A test of the bundled page, which fails too if the page throws or asks for any other file. */
export function testInBrowser(name: string, executablePath: string | undefined, body: Body): void {
  const address = pathToFileURL(BUNDLE).href;
  Deno.test(name, { ignore: !executablePath, sanitizeOps: false, sanitizeResources: false }, async (t) => {
    const { chromium } = await import("playwright-core");
    const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    try {
      const page = await browser.newPage({ offline: true, hasTouch: true, reducedMotion: "reduce" });
      const surprises: string[] = [];
      page.on("pageerror", (error) => surprises.push(error.message));
      const isOwn = (url: string): boolean => url.startsWith(address) || url.startsWith("blob:");
      page.on("request", (request) => isOwn(request.url()) || surprises.push(request.url()));
      await body(t, page, async (hash) => {
        await page.goto("about:blank");
        await page.goto(address + hash);
        await page.locator("#side-0 .posterior, .lane svg").first().waitFor({ state: "attached" });
      });
      deepStrictEqual(surprises, []);
    } finally {
      await browser.close();
    }
  });
}
