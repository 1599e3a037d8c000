// Takes the pictures in docs/images. Run it through `scripts/screenshots`.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { chromium, expect } from "@playwright/test";
import { link, loaded, signIn } from "./support/actions.js";
import { launchOptions } from "./support/chromium.js";
import { GROUP_OF_50, MAYA, MIXED_GROUP } from "./support/company.js";
import { startDemo } from "./support/demo.js";
import { button, preview, save, write } from "./support/studio.js";

const ROOT = path.resolve(import.meta.dirname, "..");
const FILE = "layer=personal&name=desk-line";
const TUESDAY = 2;

/** The sandbox's mail and meetings follow the clock, and a working morning shows them best. */
function nextTuesdayMorning() {
  const time = new Date();
  time.setUTCDate(time.getUTCDate() + ((TUESDAY - time.getUTCDay() + 7) % 7 || 7));
  time.setUTCHours(7, 40, 0, 0);
  return time;
}

/** Only the server gets the library that moves the clock, since Chromium can hang under it. */
async function startDemoAt(time) {
  const clock = {
    LD_PRELOAD: execFileSync("faketime", ["-m", "now", "printenv", "LD_PRELOAD"], { encoding: "utf8" }).trim(),
    FAKETIME: `+${Math.round((time - Date.now()) / 1000)}`,
    FAKETIME_DONT_FAKE_MONOTONIC: "1",
  };
  Object.assign(process.env, clock);
  const demo = await startDemo();
  for (const name of Object.keys(clock)) delete process.env[name];
  return demo;
}

async function take(page, name, height = 900) {
  await page.setViewportSize({ width: 1440, height });
  await loaded(page);
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.activeElement.blur());
  await page.waitForLoadState("networkidle");
  await page.screenshot({ path: path.join(ROOT, "docs/images", `${name}.png`) });
}

async function takeAll(page) {
  await signIn(page, MAYA);
  await take(page, "home");

  await link(page, "Customise").click();
  await page.waitForURL("**/home/customise");
  await take(page, "customise");

  for (const { name } of [GROUP_OF_50, MIXED_GROUP]) {
    await page.goto(`/studio/groups?${new URLSearchParams({ q: name })}`);
    await button(page, `Add ${name}`).click();
    await expect(link(page.getByRole("navigation", { name: "Layers" }), name)).toBeVisible();
  }
  await page.goto("/studio/groups?q=product");
  await take(page, "studio-groups", 720);

  const example = await readFile(path.join(ROOT, "app/src/studio/gallery/desk-line.html"), "utf8");
  for (const [index, markup] of [example.replace("Desk:", "Office:"), example].entries()) {
    await page.goto(`/studio/edit?${FILE}`);
    await write(page, markup);
    await save(page, index + 1);
  }
  await page.reload();
  await button(page, "Why does this look so?").click();
  await preview(page).getByText("Desk:").click();
  await take(page, "studio-editor");

  await page.goto(`/studio/history?${FILE}`);
  await take(page, "studio-history", 680);

  await page.goto("/studio");
  await take(page, "studio");
}

const time = nextTuesdayMorning();
const demo = await startDemoAt(time);
try {
  const browser = await chromium.launch(launchOptions());
  const page = await browser.newPage({ baseURL: demo.url, locale: "en-GB", timezoneId: "Europe/Stockholm" });
  await page.clock.setSystemTime(time);
  await takeAll(page).finally(() => browser.close());
} finally {
  await demo.stop();
}
