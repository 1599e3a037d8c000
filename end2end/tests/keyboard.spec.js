import { hydrated, link, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

for (const tag of ["mgt-person", "mgt-people", "mgt-agenda"]) {
  test(`a card is opened from ${tag} and closed by keyboard`, async ({ page }) => {
    await signIn(page, MAYA, "/p/toolkit-page");
    await hydrated(page);
    const person = page.locator(`main ${tag} a[data-card]`).first();
    const card = page.getByRole("dialog");

    await person.press("Enter");
    await expect(card.locator(".db-card-name")).toBeVisible();
    await expect(card).toBeFocused();
    await page.keyboard.press("Escape");

    await expect(card).toBeHidden();
    await expect(person).toBeFocused();
    expect(await violationsInLightAndDark(page)).toEqual([]);
  });
}

test("a button in an mgt-get template is pressed by keyboard", async ({ page }) => {
  await signIn(page, MAYA, "/p/events");
  await hydrated(page);
  const guest = page.locator("mgt-get button.guest").first();

  await guest.press("Enter");

  await expect(guest).toHaveAttribute("aria-pressed", "true");
  expect(await violationsInLightAndDark(page)).toEqual([]);
});

test("the menu of mgt-login is opened and closed by keyboard", async ({ page }) => {
  await signIn(page, MAYA, "/p/account");
  const opener = page.getByRole("button", { name: "Hello, Maya" });

  await opener.press("Enter");
  await page.keyboard.press("Tab");
  await expect(link(page, "My profile")).toBeFocused();
  await page.keyboard.press("Escape");

  await expect(opener).toBeFocused();
  expect(await violationsInLightAndDark(page)).toEqual([]);
});

test.describe("mgt-theme-toggle", () => {
  test.use({ ownDemo: true });

  test("switches by keyboard", async ({ page }) => {
    await signIn(page, MAYA, "/p/account");
    await hydrated(page);

    await page.getByRole("button", { name: "Dark theme" }).press("Enter");

    await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
    await expect(page.getByRole("button", { name: "Light theme" })).toBeFocused();
    expect(await violationsInLightAndDark(page)).toEqual([]);
  });
});
