import { hydrated, link, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { button } from "../support/studio.js";
import { expect, test } from "../support/test.js";

const text = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

test("folders are opened, paged and left by keyboard", async ({ page }) => {
  await signIn(page, MAYA, "/p/files");
  const list = page.locator("#mine");
  await expect(page.locator("mgt-file").last()).toContainText(/Aurora pricing model.xlsx.*Modified.*KB/);
  await hydrated(page);

  await link(list, /^Archive/).focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(list.locator("[aria-current]")).toHaveText("Lab results");
  await expect(list.locator("[aria-current]")).toBeFocused();

  await button(list, "Show more").press("Enter");
  await expect(link(list, /^Run 006/)).toBeFocused();
  await expect(list.locator("mgt-file")).toHaveCount(10);
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await button(list, "Files").press("Enter");
  await expect(link(list, /^Archive/)).toBeFocused();
});

test("an upload goes to the open folder, and asks before it replaces a file", async ({ page, complaints }) => {
  await signIn(page, MAYA, "/p/files");
  const list = page.locator("#mine");
  const choose = async (...files) => {
    const chooser = page.waitForEvent("filechooser");
    await button(list, "Upload").press("Enter");
    await (await chooser).setFiles(files);
  };
  await hydrated(page);
  await link(list, /^Archive/).click();
  await expect(list).toContainText("No files");

  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/actions/files/upload?*", (route) => held.then(() => route.continue()), { times: 1 });
  await choose(text("notes #1.txt", "one"), text("setup.exe", "no"));
  await expect(list.getByRole("progressbar", { name: "Uploading notes #1.txt" })).toBeVisible();
  release();
  await expect(link(list, /^notes #1.txt/)).toBeVisible();
  await expect(list).toContainText("this list takes no .exe files");

  await choose(text("notes #1.txt", "two".repeat(2_000_000)));
  await expect(list).toContainText("This folder has a file of that name.");
  expect(await violationsInLightAndDark(page)).toEqual([]);
  await button(list, "Keep both").press("Enter");
  await expect(list.locator("mgt-file")).toHaveText([/^notes #1 1.txt/, /^notes #1.txt/]);
  expect(complaints.take(/status of 409/)).toHaveLength(1);
});

test.describe(() => {
  // It changes Maya's home page.
  test.use({ ownDemo: true });

  test("the home card stays in its folder when the page refreshes", async ({ page }) => {
    await signIn(page, MAYA, "/home/customise");
    await page.getByRole("button", { name: /Add.*Your files/ }).click();
    await page.getByRole("button", { name: /^Save/ }).click();
    const card = page.getByRole("region", { name: "Your files" });
    await expect(link(card, /^Projects/)).toBeVisible();
    await hydrated(page);
    await link(card, /^Projects/).click();
    await expect(card).toContainText("Roadmap review.pptx");

    const age = await card.locator("template[data-state]").elementHandle();
    await card.locator(".db-age").click();
    await expect.poll(() => age.evaluate((mark) => mark.isConnected)).toBe(false);
    await expect(card).toContainText("Roadmap review.pptx");
  });
});
