import { heading, hydrated, link, openCard, placeholders, region, search, signIn, signInAddress } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { KASIA, MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const found = (page) => page.locator("#found");

test("typing in the box reloads the results, which can be paged by keyboard", async ({ page }) => {
  await signIn(page, MAYA, "/p/search");
  await page.evaluate(() => customElements.whenDefined("mgt-search-results").then(() => {}));
  await expect(found(page)).toContainText("Revised quote");
  const asked = [];
  page.on("request", (request) => request.url().includes("/cards/search") && asked.push(new URL(request.url()).searchParams.get("q")));

  await page.getByRole("searchbox", { name: "Words in a message" }).selectText();
  await page.keyboard.type("the");
  await expect(found(page).getByRole("status")).toHaveText("3 results on page 1");
  expect(asked).toEqual(["the"]);
  await expect(found(page).locator("mark").first()).toContainText(/the/i);
  const first = await found(page).getByRole("list").textContent();

  await link(found(page), "Next").press("Enter");
  await expect(found(page).locator("[aria-current]")).toHaveText("2");
  await expect(found(page).getByRole("list")).not.toHaveText(first);
  await expect(found(page).locator(".db-results")).toBeFocused();
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await found(page).evaluate((results) => results.setAttribute("query-string", "zzzz"));
  await expect(found(page).getByRole("status")).toHaveText("Nothing found");
});

test("Ctrl+K leads to results of every kind", async ({ page }) => {
  await signIn(page, MAYA, "/settings");
  await page.keyboard.press("Control+k");
  await page.keyboard.type("Aurora");
  await page.keyboard.press("Enter");

  for (const kind of ["Mail", "Events", "Files"]) await expect(region(page, kind)).toContainText(/Aurora/);
  await expect(page.getByRole("searchbox")).toHaveValue("Aurora");
  await expect(region(page, "Mail").getByRole("link", { name: "Aurora field trial" })).toContainText(KASIA.name);
  await expect(region(page, "People")).toContainText("No matching people");
});

test.describe("at 360 px without script", () => {
  test.use({ viewport: { width: 360, height: 700 }, javaScriptEnabled: false });

  test("the top bar leads to the search page", async ({ page }) => {
    await signIn(page, MAYA, "/settings");
    await link(page, "Search").click();
    await search(page, "Search everything", KASIA.name);

    await expect(region(page, "People")).toContainText(KASIA.name);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});

test("a quick message survives the pointer leaving a hovered card, and is sent", async ({ page }) => {
  await page.clock.install();
  await signIn(page, MAYA, "/people");
  await hydrated(page);
  await page.getByRole("link", { name: KASIA.name }).hover();
  const field = page.getByRole("textbox", { name: `Quick message to ${KASIA.name}` });
  await field.click();
  await page.keyboard.type("Lunch?");
  await heading(page, "People").hover();
  await page.clock.runFor(2000);
  await expect(field).toHaveValue("Lunch?");
  await page.keyboard.press("Enter");

  await expect(page.getByText("Message sent")).toBeVisible();
  await expect(field).toHaveValue("");
});

test("the card says when a colleague is free", async ({ page }) => {
  await signIn(page, MAYA, "/people");
  const card = await openCard(page, page.getByRole("link", { name: KASIA.name }));

  await expect(card).toContainText(/Free until|Next free/);
  await expect(card).toBeInViewport({ ratio: 1 });
});

test.describe("while one source is slow", () => {
  test.use({ ownDemo: true });

  test("the other sections arrive", async ({ page, sandbox }) => {
    await sandbox.addFault({ pathContains: "/search/query", delayMs: 600_000 });
    await page.goto(signInAddress(MAYA, "/search?q=Kasia"), { waitUntil: "commit" });

    await expect(region(page, "People")).toContainText(KASIA.name);
    await expect(placeholders(region(page, "Files"))).toBeAttached();
  });
});
