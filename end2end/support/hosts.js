import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { test as base, expect } from "./test.js";

export { expect };

// Values of Chromium's setting "Third-party cookies".
const [ALLOW, BLOCK] = [0, 1];

/** Tests on `dayboard demo --hosts`, whose stand-in hosts are on another site than Dayboard. */
export const test = base.extend({
  hosts: true,
  ignoreHTTPSErrors: true,

  thirdPartyCookies: [false, { option: true }],

  // Only a profile on disk takes the setting. Without it, each build of Chromium has its own default.
  context: async ({ playwright, launchOptions, thirdPartyCookies }, use) => {
    const folder = await mkdtemp(path.join(tmpdir(), "dayboard-profile-"));
    const profile = {
      cookie_controls_mode: thirdPartyCookies ? ALLOW : BLOCK,
      block_third_party_cookies: !thirdPartyCookies,
    };
    await mkdir(path.join(folder, "Default"));
    await writeFile(path.join(folder, "Default", "Preferences"), JSON.stringify({ profile }));
    const context = await playwright.chromium.launchPersistentContext(folder, launchOptions);
    await use(context);
    await context.close();
    await rm(folder, { recursive: true, maxRetries: 3 });
  },

  page: ({ context }, use) => use(context.pages()[0]),
});

/** The shell that a stand-in host frames. `index` picks one of several. */
export const shell = (page, index = 0) => page.locator('iframe[src*="/embed/"]').nth(index).contentFrame();

/** The page inside the shell. */
export const dashboard = (page, index = 0) => shell(page, index).getByTitle("Dayboard", { exact: true }).contentFrame();
