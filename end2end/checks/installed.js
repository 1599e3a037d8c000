// Starts the demo of DAYBOARD_BINARY and uses the parts that the build may leave out.
// Run by scripts/checks/installed.

import { chromium, expect } from "@playwright/test";
import { openCard, region, signIn } from "../support/actions.js";
import { launchOptions } from "../support/chromium.js";
import { KASIA, MAYA } from "../support/company.js";
import { watchForComplaints } from "../support/complaints.js";
import { BINARY, startDemo } from "../support/demo.js";
import { editor } from "../support/studio.js";

const demo = await startDemo();
let browser;
try {
  browser = await chromium.launch(launchOptions());
  const context = await browser.newContext({ baseURL: demo.url });
  const complaints = await watchForComplaints(context, [demo.url, demo.sandbox.url]);
  const page = await context.newPage();

  await signIn(page, MAYA);
  const card = await openCard(page, region(page, "People you work with").getByRole("link", { name: KASIA.name }));
  await expect(card).toContainText(KASIA.mail);
  await page.goto("/studio/edit?layer=personal&name=first");
  await expect(editor(page)).toBeVisible();
  expect(complaints.all()).toEqual([]);
  console.log(`${BINARY}: a person card opens in a flyout, and the studio has its editor`);
} catch (error) {
  console.error(demo.takeLog());
  throw error;
} finally {
  await browser?.close();
  await demo.stop();
}
