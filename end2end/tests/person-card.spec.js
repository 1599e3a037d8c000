import { heading, hydrated, link, openCard, placeholders, region, signIn, signInAddress } from "../support/actions.js";
import { KASIA, MAYA, OUTSIDER } from "../support/company.js";
import { expect, test } from "../support/test.js";

const kasia = (page) => region(page, "People you work with").getByRole("link", { name: KASIA.name });
const card = (page) => page.getByRole("dialog", { name: KASIA.name });

test.describe("on the home page", () => {
  test.beforeEach(async ({ page }) => {
    await signIn(page, MAYA);
    await hydrated(page);
  });

  test("hovering opens the card without taking the focus, and leaving closes it", async ({ page }) => {
    const field = page.getByRole("searchbox");
    await field.focus();
    await kasia(page).hover();

    await expect(link(card(page), KASIA.mail)).toBeVisible();
    await expect(field).toBeFocused();
    await page.getByRole("heading", { level: 1 }).hover();
    await expect(card(page)).toBeHidden();
  });

  test("the pointer can cross into a hovered card and follow its link", async ({ page }) => {
    await kasia(page).hover();
    await link(card(page), "View full profile").click();

    await expect(page).toHaveURL(`/people/${KASIA.id}`);
  });

  test("Escape dismisses a hovered card", async ({ page }) => {
    await kasia(page).hover();
    await expect(card(page)).toBeVisible();
    await page.keyboard.press("Escape");

    await expect(card(page)).toBeHidden();
  });

  test("a click opens the card in place, and a click elsewhere closes it", async ({ page }) => {
    await openCard(page, kasia(page));

    await expect(page).toHaveURL("/");
    await expect(kasia(page)).toHaveAttribute("aria-expanded", "true");
    await expect(card(page).getByRole("heading")).toContainText([KASIA.name, "Contact", "Reports to", "Recent mail"]);
    await expect(card(page)).toBeInViewport({ ratio: 1 });
    await page.getByRole("heading", { level: 1 }).click();
    await expect(card(page)).toBeHidden();
  });

  test("the close button returns the focus", async ({ page }) => {
    await openCard(page, kasia(page));
    await card(page).getByRole("button", { name: "Close" }).click();

    await expect(card(page)).toBeHidden();
    await expect(kasia(page)).toBeFocused();
  });

  for (const key of ["Enter", "Space"]) {
    test(`${key} opens the card, and Escape returns the focus`, async ({ page }) => {
      await kasia(page).press(key);
      await expect(heading(card(page), KASIA.name)).toBeVisible();
      await expect(card(page)).toBeFocused();

      await page.keyboard.press("Escape");
      await expect(card(page)).toBeHidden();
      await expect(kasia(page)).toBeFocused();
    });
  }

  test("Tab goes round inside the card, both ways", async ({ page }) => {
    await kasia(page).press("Enter");
    const close = card(page).getByRole("button", { name: "Close" });
    const last = link(card(page), "View full profile");
    await expect(last).toBeVisible();

    for (const stop of [close, ...(await card(page).locator("a, form :is(input, button):visible").all()), close]) {
      await page.keyboard.press("Tab");
      await expect(stop).toBeFocused();
    }
    await page.keyboard.press("Shift+Tab");
    await expect(last).toBeFocused();
  });

  test("an outsider has a card too", async ({ page }) => {
    const opened = await openCard(page, link(region(page, "Inbox"), OUTSIDER.name));

    await expect(heading(opened, OUTSIDER.name)).toBeVisible();
    await expect(opened).toContainText("Outside your organisation");
  });

  test("a card opened after the session has ended says so", async ({ page, context, complaints }) => {
    await context.clearCookies();
    await kasia(page).click();

    await expect(card(page)).toContainText("Your sign-in has expired");
    expect(complaints.take(/status of 401/)).not.toHaveLength(0);
  });
});

test.describe("while the page is still streaming", () => {
  test.use({ ownDemo: true });

  test("cards already open", async ({ page, sandbox }) => {
    await sandbox.addFault({ pathContains: "/calendarView", delayMs: 600_000 });
    await page.goto(signInAddress(MAYA), { waitUntil: "commit" });
    await openCard(page, kasia(page));

    await expect(placeholders(region(page, "Agenda"))).toBeAttached();
  });
});
