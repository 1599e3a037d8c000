import { link, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { button } from "../support/studio.js";
import { expect, test } from "../support/test.js";

const FIRST = ["Home", "Agenda", "Mail", "People", "Groups"];
const REST = ["Tasks", "Flows", "Gallery", "Studio", "Settings"];

const navigation = (page) => page.getByRole("navigation", { name: "Main" });
const more = (page) => button(navigation(page), "More");
const background = (element) => getComputedStyle(element).backgroundColor;

test("the rail reaches every section and marks the current one", async ({ page }) => {
  await signIn(page, MAYA);
  await expect(more(page)).toBeHidden();

  for (const name of [...REST, ...FIRST]) {
    const entry = link(navigation(page), name);
    await entry.click();
    await expect(page).toHaveTitle(`${name} – Dayboard`);
    await expect(entry).toHaveAttribute("aria-current", "page");
  }
});

test.describe("the bottom bar", () => {
  test.use({ viewport: { width: 360, height: 740 } });

  test("has five sections and More, each large enough for a thumb", async ({ page }) => {
    await signIn(page, MAYA);
    const links = navigation(page).getByRole("link");
    await expect(links).toHaveText(FIRST);

    for (const item of await links.or(more(page)).all()) {
      await expect(item).toBeInViewport({ ratio: 0.99 });
      const { width, height } = await item.boundingBox();
      expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
    }
  });

  test("marks More while one of its pages is open", async ({ page }) => {
    await signIn(page, MAYA);
    const marked = await link(navigation(page), "Home").evaluate(background);
    await expect(more(page)).not.toHaveCSS("background-color", marked);

    await page.goto("/settings");
    await expect(more(page)).toHaveCSS("background-color", marked);
  });

  test("opens and closes More by keyboard", async ({ page }) => {
    await signIn(page, MAYA, "/p/account");
    await more(page).press("Enter");
    await page.keyboard.press("Tab");
    await expect(link(navigation(page), REST[0])).toBeFocused();
    expect(await violationsInLightAndDark(page)).toEqual([]);

    await page.keyboard.press("Escape");
    await expect(link(navigation(page), REST[0])).toBeHidden();
    await expect(more(page)).toBeFocused();
  });

  test.describe("without script", () => {
    test.use({ javaScriptEnabled: false });

    test("reaches the other sections through More", async ({ page }) => {
      await signIn(page, MAYA);
      await more(page).click();
      await expect(navigation(page).getByRole("link")).toHaveText([...FIRST, ...REST]);

      await link(navigation(page), "Settings").click();
      await expect(page).toHaveTitle("Settings – Dayboard");
    });
  });
});
