// Starts `ys --serve` and Chromium for a test, and stops them after it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import axe from "axe-core";
import { chromium } from "playwright-core";

const ROOT = resolve(import.meta.dirname, "../..");
export const YS = process.env.YS ?? join(ROOT, "target/debug/ys");
export const example = (name) => join(ROOT, "examples", name);

export function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  assert.ok(executablePath, "put chromium on PATH, or name it in CHROMIUM");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath, args });
}

/** Writes a file in a folder that lasts as long as the test. */
export function scratchFile(t, name, content) {
  const folder = mkdtempSync(join(tmpdir(), "ys-web-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Returns the server's URL. Its locale puts the month first, which must make no difference. */
export async function serve(t, ...flags) {
  const env = { ...process.env, LC_ALL: "en_US.UTF-8" };
  const server = spawn(YS, ["--serve=0", "--today=2025-03-20", ...flags], { env, stdio: ["ignore", "pipe", "ignore"] });
  t.after(() => server.kill());
  const lines = createInterface(server.stdout);
  const [line] = await Promise.race([once(lines, "line"), once(lines, "close")]);
  assert.ok(line, "the server did not start");
  return line.split(" ").at(-1);
}

/** A person at the page. The test fails if a script does, or if anything comes from elsewhere. */
export async function visit(t, browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 800 }, reducedMotion: "reduce", ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(20_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource")) faults.push(message.text());
  });
  page.on("request", (request) => {
    const path = request.url().replace(url, "");
    if (!/^(api\/\w+|\w+\.\w+|)$/.test(path)) faults.push(`requested ${path}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);

  const settle = () => page.locator("body:not([aria-busy]) #lead").waitFor();
  const press = async (name) => {
    await page.getByRole("button", { name }).click();
    await settle();
  };
  const sees = (text, within = "main") => page.locator(within).getByText(text).filter({ visible: true }).first().waitFor();
  const enter = async (question, reply) => {
    await sees(question, "#lead");
    const isChoice = (await page.getByRole("radio").count()) > 0;
    await (isChoice ? page.getByRole("radio", { name: reply, exact: true }).check() : page.locator("#stage input").fill(reply));
  };
  return {
    page,
    press,
    sees,
    enter,
    async answer(question, reply) {
      await enter(question, reply);
      await press("Continue");
    },
    answers: () => page.locator(".answers span").allTextContents(),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), press(name)]);
      return { name: file.suggestedFilename(), path: await file.path() };
    },
    /** No violation in either colour scheme, and nothing wider than the window. */
    async audit() {
      await page.evaluate(axe.source);
      for (const colorScheme of ["dark", "light"]) {
        await page.emulateMedia({ colorScheme });
        const { violations } = await page.evaluate(() => window.axe.run());
        assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
      }
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    },
  };
}
