import { link, region, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const button = (scope, name) => scope.getByRole("button", { name, exact: true });

async function tabAndType(page, ...texts) {
  for (const text of texts) {
    await page.keyboard.press("Tab");
    await page.keyboard.type(text);
  }
}

test("a meeting is declined by keyboard, and the focus stays on it", async ({ page }) => {
  await signIn(page, MAYA, "/agenda");
  const row = page.locator(".db-event:has(.db-respond)").last();
  const opener = row.locator("summary");
  await opener.press("Enter");
  expect(await violationsInLightAndDark(page)).toEqual([]);
  await tabAndType(page, "I am away", "", "", "");
  await expect(button(row, "Decline")).toBeFocused();
  await page.keyboard.press("Enter");

  await expect(page.getByText("Meeting declined")).toBeVisible();
  await expect(row.getByText("Declined", { exact: true })).toBeVisible();
  await expect(opener).toBeFocused();
  await expect(button(row, "Decline")).toBeHidden();
});

test("a message is marked and answered by keyboard", async ({ page }) => {
  await signIn(page, MAYA, "/mail");
  await region(page, "Messages").getByRole("link", { name: "Unread:" }).first().press("Enter");
  const inbox = page.getByRole("navigation", { name: "Folders" }).getByRole("link", { name: "Inbox" });
  await expect(page.locator(".db-toasts")).toBeAttached();
  await button(page, "Mark as read").press("Enter");
  await expect(button(page, "Mark as unread")).toBeFocused();
  await expect(inbox).toContainText("14 unread");
  await page.keyboard.press("Enter");
  await expect(inbox).toContainText("15 unread");

  await page.locator(".db-reply > summary").press("Enter");
  await tabAndType(page, "Thank you", "");
  expect(await violationsInLightAndDark(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await expect(page.getByText("Reply sent")).toBeVisible();
});

test("a mail that fails keeps its text, and goes on a second try", async ({ page, sandbox, complaints }) => {
  await signIn(page, MAYA, "/mail");
  await link(page, "New mail").press("Enter");
  await expect(page.getByLabel("To", { exact: true })).toBeFocused();
  await expect(page.locator(".db-toasts")).toBeAttached();
  await page.keyboard.type(MAYA.upn);
  await tabAndType(page, "Note to self", "Water the plants", "");
  await sandbox.addFault({ pathContains: "sendMail", status: 429, times: 1 });
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("Microsoft 365 is busy");
  expect(complaints.take(/429/)).toHaveLength(1);
  await expect(page.getByRole("textbox", { name: "Message" })).toHaveValue("Water the plants");
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await page.keyboard.press("Enter");
  await expect(page.getByText("Mail sent")).toBeVisible();
  await expect(region(page, "Messages").getByText("Note to self")).toHaveCount(1);
});
