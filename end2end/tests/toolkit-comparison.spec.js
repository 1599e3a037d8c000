import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { hydrated, signIn } from "../support/actions.js";
import { MAYA } from "../support/company.js";
import { siteFolder } from "../support/demo.js";
import { test as base, expect } from "../support/test.js";
import { DIFFERENCES } from "../support/toolkit/differences.js";
import { bundleToolkit, openInToolkit } from "../support/toolkit/page.js";
import { visibleTexts } from "../support/visible-text.js";

const SITE = "comparison";
const PAGES = readdirSync(path.join(siteFolder(SITE), "pages")).map((file) => path.parse(file).name);

const test = base.extend({
  bundle: [async ({}, use) => use(await bundleToolkit()), { scope: "worker" }],

  /** The toolkit gets a context of its own, since it breaks the rules that our pages are held to. */
  openBoth: async ({ page, browser, bundle, demo }, use) => {
    const context = await browser.newContext();
    const toolkit = await context.newPage();
    await use(async (name) => {
      await signIn(page, MAYA, `/p/${name}`);
      await openInToolkit(toolkit, { bundle, demo, site: SITE, name });
      return { dayboard: page, toolkit };
    });
    await context.close();
  },
});

// The toolkit uses the browser's zone, and Dayboard the mailbox's.
test.use({ site: SITE, timezoneId: "Europe/Berlin" });

const textsById = async (locator) => Object.fromEntries(await locator.evaluateAll(visibleTexts));

const samples = (page) => textsById(page.locator("section.sample"));

function intendedTexts(name, side) {
  return Object.fromEntries(
    Object.entries(DIFFERENCES[name] ?? {}).map(([id, texts]) => [id, texts[side].replace(/\s/g, "")]),
  );
}

for (const name of PAGES) {
  test(`${name} reads the same, but for the intended differences`, async ({ openBoth }) => {
    const { dayboard, toolkit } = await openBoth(name);
    const ours = await samples(dayboard);

    expect(Object.keys(ours)).not.toHaveLength(0);
    expect.soft(Object.keys(ours).filter((id) => ours[id] === "")).toEqual([]);
    expect.soft(ours).toMatchObject(intendedTexts(name, "dayboard"));
    await expect.poll(() => samples(toolkit)).toEqual({ ...ours, ...intendedTexts(name, "toolkit") });
  });
}

for (const [name, opener, shows] of [
  ["flyouts", "Own card", "KasiaNowak"],
  ["flyouts", "Nested card", "KasiaNowak"],
  ["login", "Hello", MAYA.upn],
]) {
  test(`what "${opener}" opens reads the same`, async ({ openBoth }) => {
    const { dayboard, toolkit } = await openBoth(name);
    const opened = (page) => textsById(page.locator(".opened").filter({ visible: true }));
    await hydrated(dayboard);

    await dayboard.getByText(opener).click();
    await expect.poll(async () => Object.values(await opened(dayboard)).join()).toContain(shows);
    // Playwright takes the toolkit's sign-in button to be covered by its own host.
    await toolkit.getByText(opener).dispatchEvent("click");
    await expect.poll(() => opened(toolkit)).toEqual(await opened(dayboard));
  });
}

test("a taxonomy picker's terms read the same", async ({ openBoth }) => {
  const { dayboard, toolkit } = await openBoth("pickers");
  const terms = (page) => textsById(page.locator(".opened").filter({ visible: true }));

  await dayboard.getByPlaceholder("Product area").click();
  await expect.poll(async () => Object.values(await terms(dayboard))).toContain("#Software");
  await toolkit.locator("fluent-combobox[placeholder='Product area']").click();
  await expect.poll(() => terms(toolkit)).toEqual(await terms(dayboard));
});

test("each intended difference is one, and has an entry in the migration guide", () => {
  const guide = readFileSync(new URL("../../docs/customise/migration.md", import.meta.url), "utf8");
  const rows = [...guide.matchAll(/^- \*\*(.+?)\*\*/gm)].map(([, subject]) => subject);
  const differences = Object.values(DIFFERENCES).flatMap(Object.values);

  expect(PAGES).toEqual(expect.arrayContaining(Object.keys(DIFFERENCES)));
  expect(differences.filter(({ toolkit, dayboard }) => toolkit === dayboard)).toEqual([]);
  expect(differences.map(({ row }) => row).filter((row) => !rows.includes(row))).toEqual([]);
});
