import { defineConfig } from "@playwright/test";
import { launchOptions } from "./support/chromium.js";

export default defineConfig({
  testDir: "tests",
  outputDir: "test-results",
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  // A test that needs its second try is listed as flaky, and should be mended.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  // Generous, since a wait ends as soon as its condition holds and no test measures time.
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: {
    locale: "en-GB",
    timezoneId: "America/New_York",
    viewport: { width: 1440, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: launchOptions(),
  },
});
