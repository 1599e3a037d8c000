// Moving within a page, without loading it again.

import { heading, link, region, search, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { GROUP_OF_2000, KASIA, MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const row = (page, subject) => region(page, "Messages").getByRole("link", { name: subject });
const folder = (page, name) => page.getByRole("navigation", { name: "Folders" }).getByRole("link", { name });
const pager = (page) => page.getByRole("navigation", { name: "Pages" });
const announced = (page) => page.locator("[data-announcer]");
const listBox = (page) => region(page, "Messages").locator(".db-card-body");

/** Returns a function that gives the addresses loaded as documents since. */
async function open(page, path) {
  await signIn(page, MAYA, path);
  const loads = [];
  page.on("request", (request) => request.isNavigationRequest() && loads.push(request.url()));
  return () => loads;
}

test("a message opens beside a list that keeps its place, and Back and Forward follow", async ({ page }) => {
  const loads = await open(page, "/mail");
  const [pane, last] = [region(page, "Reading pane"), region(page, "Messages").locator(".db-message-link").last()];
  await last.focus();
  const [element, scrolled] = [await last.elementHandle(), await listBox(page).evaluate((box) => box.scrollTop)];
  const subject = await last.locator(".db-message-subject").textContent();
  await page.keyboard.press("Enter");

  await expect(heading(pane, subject)).toBeVisible();
  await expect(page).toHaveURL(await last.evaluate(({ href }) => href));
  await expect(page).toHaveTitle(`${subject} – Dayboard`);
  await expect(announced(page)).toHaveText(`Mail. ${subject}`);
  await expect(last).toHaveAttribute("aria-current", "true");
  expect(await element.evaluate((one) => one === document.activeElement)).toBe(true);
  expect(scrolled).toBeGreaterThan(0);
  await expect(listBox(page)).toHaveJSProperty("scrollTop", scrolled);
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await page.goBack();
  await expect(pane).toContainText("Pick a message to read");
  await expect(page).toHaveTitle("Mail – Dayboard");
  await expect(last).not.toHaveAttribute("aria-current");
  await page.goForward();
  await expect(heading(pane, subject)).toBeVisible();
  expect(loads()).toEqual([]);
});

test("a reply that was typed to one message does not pass to the next", async ({ page }) => {
  await open(page, "/mail");
  await row(page, "Revised quote").click();
  await page.locator(".db-reply > summary").click();
  await page.getByLabel("Your reply").fill("Too dear");
  await row(page, "Optics Weekly: smaller").click();

  await expect(page).toHaveTitle(/Optics Weekly/);
  await expect(page.getByLabel("Your reply")).toHaveValue("");
  await page.goBack();
  await expect(page.getByLabel("Your reply")).toHaveValue("Too dear");
  await expect(page.getByLabel("Your reply")).toBeVisible();
});

test("a reply that was on its way during a move does not come back as a draft", async ({ page }) => {
  await open(page, "/mail");
  await row(page, "Revised quote").click();
  await page.locator(".db-reply > summary").click();
  await page.getByLabel("Your reply").fill("Agreed");
  const sending = new Promise((resolve) => page.route("**/islands/submit-action", resolve, { times: 1 }));
  await page.getByRole("button", { name: "Send", exact: true }).click();
  await row(page, "Optics Weekly: smaller").click();
  await expect(page).toHaveTitle(/Optics Weekly/);
  await (await sending).continue();
  await expect(page.getByText("Reply sent")).toBeVisible();
  await page.goBack();

  await expect(page).toHaveTitle(/Revised quote/);
  await expect(page.getByLabel("Your reply")).toHaveValue("");
});

test("a new mail is still there after a look at a message", async ({ page }) => {
  await open(page, "/mail?new=1");
  await page.getByRole("textbox", { name: "Message" }).fill("As I was saying");
  await row(page, "Revised quote").click();
  await expect(page).toHaveTitle(/Revised quote/);
  await page.goBack();

  await expect(page.getByRole("textbox", { name: "Message" })).toHaveValue("As I was saying");
});

test("the list shows a message as read though the next was opened at once", async ({ page }) => {
  await open(page, "/mail?unread=1");
  const rows = region(page, "Messages").locator(".db-message-link");
  await rows.first().click();
  const markAsRead = page.getByRole("button", { name: "Mark as read" });
  await expect(markAsRead).toBeVisible();
  const renewal = new Promise((resolve) => page.route("/mail?*", resolve, { times: 1 }));
  await markAsRead.click();
  await renewal;
  await rows.nth(1).click();

  await expect(rows).toHaveCount(14);
});

test("a list that was kept for a minute is renewed after the next move", async ({ page, sandbox }) => {
  await page.clock.install();
  await open(page, "/mail");
  await sandbox.addFault({ pathContains: "/mailFolders/inbox/messages", body: { value: [{ id: "new", subject: "Just in" }] } });
  await page.request.get("/mail", { headers: { "dayboard-refresh": "now" } });
  await page.clock.fastForward("01:06");
  await row(page, "Revised quote").click();

  await expect(row(page, "Just in")).toBeVisible();
});

test("Back is followed though it comes before the islands wake", async ({ page }) => {
  await open(page, "/people?q=Maya");
  await search(page, "Name, address or ID", "Kasia");
  const held = new Promise((resolve) => page.route("**/dayboard.wasm", resolve, { times: 1 }));
  await page.reload();
  await page.goBack();
  await (await held).continue();

  await expect(heading(page, "Results for “Maya”")).toBeVisible();
});

test.describe("on a site with a client.js", () => {
  test.use({ site: "refresh" });

  test("a move is a page load, so that the script runs again", async ({ page }) => {
    const loads = await open(page, "/agenda?date=2021-03-24");
    await link(page, "Later").click();

    await expect.poll(loads).toEqual([expect.stringContaining("date=2021-03-31")]);
  });
});

test("paging starts at the top of the list, and Back returns to where one was", async ({ page }) => {
  const loads = await open(page, "/mail");
  await link(pager(page), "Next").focus();
  const scrolled = await listBox(page).evaluate((box) => box.scrollTop);
  await page.keyboard.press("Enter");

  await expect(announced(page)).toHaveText(/Showing 26–50/);
  await expect(region(page, "Messages")).toBeFocused();
  await expect(listBox(page)).toHaveJSProperty("scrollTop", 0);
  await page.goBack();
  await expect(pager(page)).toContainText("1–25");
  await expect(listBox(page)).toHaveJSProperty("scrollTop", scrolled);
  expect(loads()).toEqual([]);
});

test("on a page that scrolls as a whole, so does Back", async ({ page }) => {
  await page.setViewportSize({ width: 800, height: 500 });
  const loads = await open(page, GROUP_OF_2000.path);
  await link(pager(page), "Next").focus();
  const scrolled = await page.evaluate(() => scrollY);
  await page.keyboard.press("Enter");

  await expect(announced(page)).toHaveText(/Showing 61–120 of 2,000/);
  expect([scrolled > 0, await page.evaluate(() => scrollY)]).toEqual([true, 0]);
  await page.goBack();
  await expect(pager(page)).toContainText("1–60");
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(scrolled);
  expect(loads()).toEqual([]);
});

test("a folder and a week are changed by keyboard, which stays on the control", async ({ page }) => {
  const loads = await open(page, "/mail");
  await folder(page, "Outbox").press("Enter");
  await expect(announced(page)).toHaveText(/^Mail\./);
  await expect(region(page, "Messages")).toContainText("No mail here");
  await expect(folder(page, "Outbox")).toBeFocused();
  expect(loads()).toEqual([]);

  const laterLoads = await open(page, "/agenda?date=2021-03-24");
  await link(page, "Later").press("Enter");
  await expect(announced(page)).toHaveText(/Agenda\. 31 Mar.* 6 Apr/);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/date=2021-04-07/);
  await expect(page.getByLabel("Date", { exact: true })).toHaveValue("2021-04-07");
  await expect(page.getByRole("button", { name: "Refresh Agenda" })).toHaveText("now");
  expect(laterLoads()).toEqual([]);
});

test("a search keeps the focus in its field, and Back brings the earlier text back", async ({ page }) => {
  const loads = await open(page, "/people?q=Maya");
  const field = page.getByRole("searchbox", { name: "Name, address or ID" });
  await search(page, "Name, address or ID", "Kasia Now");
  await expect(page.getByRole("main").getByRole("listitem")).toHaveText([new RegExp(KASIA.name)]);
  await expect(field).toBeFocused();

  await page.goBack();
  await expect(heading(page, "Results for “Maya”")).toBeVisible();
  await expect(field).toHaveValue("Maya");
  expect(loads()).toEqual([]);
});

test("on a phone the focus goes to the message, and back to its row", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await open(page, "/mail");
  const last = region(page, "Messages").locator(".db-message-link").last();
  await last.press("Enter");
  await expect(region(page, "Reading pane")).toBeFocused();
  await expect(link(page, "Back to the list")).toBeInViewport();

  await link(page, "Back to the list").press("Enter");
  await expect(last).toBeFocused();
  await expect(last).toBeInViewport();
});

test("an address that the server refuses is loaded as a page, which explains", async ({ page, complaints }) => {
  await open(page, "/agenda");
  await link(page, "Later").evaluate((later) => (later.search = "date=never"));
  await link(page, "Later").click();

  await expect(page.getByRole("main")).toContainText("The date must be a day between");
  expect(complaints.take(/status of 400/)).toHaveLength(2);
});

test.describe(() => {
  test.use({ ownDemo: true });

  test("a slow folder is given up for the next, and never shows", async ({ page, sandbox }) => {
    await open(page, "/mail");
    await sandbox.addFault({ pathContains: "/messages", delayMs: 600_000, times: 1 });
    const givenUp = page.waitForEvent("requestfailed", (request) => request.url().includes("folder="));
    await folder(page, "Projects").click();
    await expect(region(page, "Messages").getByText("Loading")).toBeAttached();
    await folder(page, "Junk Email").click();

    await givenUp;
    await expect(region(page, "Messages").getByRole("listitem")).toHaveText([/free cruise/]);
    await page.goBack();
    await expect(folder(page, "Projects")).toHaveAttribute("aria-current", "true");
  });
});
