// A tab that stays open while the server is upgraded.

import { hydrated, link, region, signIn } from "../support/actions.js";
import { MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

/** From now on the server's answers come from another build than the page did. */
async function openFromEarlierBuild(page, path) {
  await page.clock.install();
  await signIn(page, MAYA, path);
  await page.evaluate(() => (document.documentElement.dataset.assets = "/assets/earlier"));
}

const isEarlier = (page) => expect(page.locator("html")).toHaveAttribute("data-assets", "/assets/earlier");

async function isRenewed(page) {
  await expect(page.locator("html")).not.toHaveAttribute("data-assets", "/assets/earlier");
  await hydrated(page);
}

test("a page that refreshes loads itself again", async ({ page }) => {
  await openFromEarlierBuild(page, "/");
  await page.clock.fastForward("01:06");

  await isRenewed(page);
  await expect(region(page, "Inbox")).toContainText("Your week ahead");
});

test("it waits, and says why it stands still, while something is typed", async ({ page }) => {
  await openFromEarlierBuild(page, "/");
  const field = page.getByRole("searchbox", { name: "Search everything" });
  await field.fill("half a tho");
  await page.clock.fastForward("01:06");
  await expect(page.getByRole("status")).toContainText("Dayboard has been upgraded");
  await page.clock.runFor("02:00");
  await isEarlier(page);
  await expect(field).toHaveValue("half a tho");

  await field.clear();
  await page.clock.fastForward("01:00");
  await isRenewed(page);
});

test("a move within the page becomes a page load", async ({ page }) => {
  await openFromEarlierBuild(page, "/agenda?date=2021-03-24");
  await link(page, "Later").click();

  await isRenewed(page);
  await expect(page).toHaveURL(/date=2021-03-31/);
});

test("a mail that was being written is still sent", async ({ page }) => {
  await openFromEarlierBuild(page, "/mail?new=1");
  await page.getByLabel("To", { exact: true }).fill(MAYA.upn);
  await page.getByLabel("Subject").fill("Across the upgrade");
  await page.getByRole("textbox", { name: "Message" }).fill("Still here");
  await page.getByRole("button", { name: "Send", exact: true }).click();
  await expect(page.getByText("Mail sent")).toBeVisible();

  await expect(page.locator("form[aria-busy]")).toHaveCount(0);
  await page.clock.fastForward("01:00");
  await isRenewed(page);
  await expect(region(page, "Messages")).toContainText("Across the upgrade");
});
