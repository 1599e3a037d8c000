import { heading, link, region, search, signIn } from "../support/actions.js";
import { MAYA, OUTSIDER, SAM } from "../support/company.js";
import { expect, test } from "../support/test.js";

const messages = (page) => region(page, "Messages").getByRole("listitem");
const folder = (page, name) => page.getByRole("navigation", { name: "Folders" }).getByRole("link", { name });
const read = (page, subject) => region(page, "Messages").getByRole("link", { name: subject }).click();

test.beforeEach(({ page }) => signIn(page, MAYA, "/mail"));

test("folders show their own mail, nested ones too", async ({ page }) => {
  await expect(folder(page, "Inbox")).toHaveAttribute("aria-current", "true");
  await expect(folder(page, "Inbox")).toContainText("15 unread");

  await folder(page, "Junk Email").click();
  await expect(messages(page)).toHaveText([/free cruise/]);
  await expect(folder(page, "Junk Email")).toHaveAttribute("aria-current", "true");
  await folder(page, "Projects").click();
  await expect(messages(page)).toHaveCount(8);
  await folder(page, "Outbox").click();
  await expect(page.getByText("No mail here")).toBeVisible();
});

test("the unread filter leaves only unread mail", async ({ page }) => {
  await link(page, "Unread").click();

  await expect(messages(page)).toHaveText(Array(15).fill(/Unread:/));
});

test("search finds a message, or says that there is none", async ({ page }) => {
  await search(page, "Search this folder", "coated lenses");
  await expect(messages(page)).toHaveText([/Revised quote for the coated lenses/]);

  await search(page, "Search this folder", 'no "such" thing');
  await expect(page.getByText('No mail matches “no "such" thing”')).toBeVisible();
});

test("search stays in the chosen folder", async ({ page }) => {
  await folder(page, "Junk Email").click();
  await expect(messages(page)).toHaveCount(1);
  await search(page, "Search this folder", "cruise");

  await expect(messages(page)).toHaveText([/free cruise/]);
});

test("paging reaches each of the 72 messages once", async ({ page }) => {
  const pager = page.getByRole("navigation", { name: "Pages" });
  const seen = new Set();
  const note = async (range) => {
    await expect(pager).toContainText(range);
    const addresses = await messages(page).locator("a[href*='message=']").evaluateAll((all) => all.map((a) => a.href));
    addresses.forEach((address) => seen.add(new URL(address).searchParams.get("message")));
  };

  await note("1–25");
  await link(pager, "Next").click();
  await note("26–50");
  await link(pager, "Next").click();
  await note("51–72");

  expect(seen.size).toBe(72);
  await expect(link(pager, "Next")).toHaveCount(0);
  await link(pager, "Previous").click();
  await expect(pager).toContainText("26–50");
});

test("the reading view shows the message and links to Outlook", async ({ page }) => {
  await read(page, "Revised quote");
  const pane = region(page, "Reading pane");

  await expect(heading(pane, "Revised quote for the coated lenses")).toBeVisible();
  await expect(pane.getByRole("link", { name: OUTSIDER.name })).toBeVisible();
  await expect(pane).toContainText("here is the quote for 500 units");
  await expect(pane).toContainText("This message has attachments");
  await expect(link(pane, "Open in Outlook")).toHaveAttribute("href", /^https:\/\/outlook\.larkspur\.example\/.*ItemID=/);
  await expect(link(pane, "Open in Outlook")).toHaveAttribute("target", "_blank");
  await expect(page).toHaveTitle("Revised quote for the coated lenses – Dayboard");
});

test("remote pictures are blocked, and the sender's server hears nothing", async ({ page, complaints }) => {
  await read(page, "Optics Weekly: smaller");
  const text = page.getByRole("group", { name: "Message text" });

  await expect(page.getByText("Pictures are blocked")).toBeVisible();
  await expect(link(text, "Read this issue")).toHaveAttribute("rel", /noreferrer/);
  await page.waitForLoadState();
  expect(await text.innerHTML()).not.toContain("images.optics-weekly.example");
  expect(complaints.all()).toEqual([]);
});

test("an account without a mailbox is told so, and is offered nothing to pick or search", async ({ page }) => {
  await signIn(page, SAM, "/mail");

  await expect(region(page, "Messages")).toContainText("This account has no mailbox here");
  await expect(page.getByText("Pick a message to read")).toBeHidden();
  await expect(page.getByRole("searchbox", { name: "Search this folder" })).toBeHidden();
});
