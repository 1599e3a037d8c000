import { expect } from "@playwright/test";

/** Skips the account picker. Signing in also empties the server's cache for the account. */
export function signInAddress(account, path = "/") {
  return `/auth/login?${new URLSearchParams({ login_hint: account.upn, return_to: path })}`;
}

export async function signIn(page, account, path = "/") {
  await page.goto(signInAddress(account, path));
  await expect(accountButton(page, account)).toBeVisible();
  await loaded(page);
}

export async function signOut(page, account) {
  await accountButton(page, account).click();
  await page.getByRole("button", { name: "Sign out", exact: true }).click();
}

export const accountButton = (page, account) => page.getByRole("button", { name: `Account: ${account.name}` });

export const region = (page, name) => page.getByRole("region", { name, exact: true });

export const link = (scope, name) => scope.getByRole("link", { name, exact: true });

export const heading = (scope, name) => scope.getByRole("heading", { name, exact: true });

export const placeholders = (scope) => scope.getByText("Loading", { exact: true });

/** Every card has arrived, and the islands have woken if they can. */
export async function loaded(page) {
  await expect(placeholders(page)).toHaveCount(0);
  await page.waitForLoadState();
  await page.evaluate(async () => void (document.querySelector("leptos-island") && (await window.dayboard?.islands?.catch(() => {}))));
}

/** Until then a person is a plain link to their page. */
export async function hydrated(page) {
  await expect(page.locator("html")).toHaveAttribute("data-hydrated");
}

export async function openCard(page, person) {
  await hydrated(page);
  await person.click();
  const card = page.getByRole("dialog");
  await expect(link(card, "View full profile")).toBeVisible();
  return card;
}

export async function search(page, label, text) {
  const field = page.getByRole("searchbox", { name: label });
  await field.fill(text);
  await field.press("Enter");
  await page.waitForURL((url) => url.searchParams.get("q") === text);
}

/** `choices` maps the label of a list to the label of an option. */
export async function saveSettings(page, choices) {
  for (const [list, label] of Object.entries(choices)) {
    await page.getByLabel(list).selectOption({ label });
  }
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("status")).toHaveText("Settings saved");
}
