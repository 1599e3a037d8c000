import { signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { button } from "../support/studio.js";
import { expect, test } from "../support/test.js";

const SOFTWARE = "77777777-0000-4000-8000-000000000003";
const combobox = (scope, name) => scope.getByRole("combobox", { name }).and(scope.locator("[aria-autocomplete]"));
const options = (page) => page.getByRole("listbox").getByRole("option");
const heard = (page) => page.evaluate(() => window.heard);

async function focusInGallery(page, name) {
  await signIn(page, MAYA, "/p/pickers");
  await page.evaluate(() => addEventListener("selectionChanged", ({ detail }) => (window.heard = detail), true));
  await combobox(page, name).focus();
  return combobox(page, name);
}

test("people are found, chosen and removed by keyboard", async ({ page }) => {
  const field = await focusInGallery(page, "People");
  await page.keyboard.type("kasia now");
  await expect(options(page)).toHaveText([/Kasia Nowak/]);
  await page.keyboard.press("ArrowDown");
  await expect(field).toHaveAttribute("aria-activedescendant", await options(page).getAttribute("id"));
  expect(await violationsInLightAndDark(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await page.keyboard.type("ann@elsewhere.example,");
  await expect(button(page, "Remove ann@elsewhere.example")).toBeVisible();
  expect(await heard(page)).toMatchObject([{ displayName: MAYA.name }, { displayName: "Kasia Nowak" }, { mail: "ann@elsewhere.example" }]);

  for (const key of ["Backspace", "Shift+Tab", "Enter"]) await page.keyboard.press(key);

  await expect(field).toBeFocused();
  const host = page.locator("mgt-people-picker");
  expect(await host.evaluate((picker) => picker.selectedPeople)).toMatchObject([{ displayName: MAYA.name }]);
  await host.evaluate((picker) => (picker.selectedPeople = [{ displayName: "Bo", mail: "bo@b.example" }]));
  await expect.poll(() => host.evaluate((picker) => picker.value)).toBe("bo@b.example");
});

for (const [name, typed, text, property, detail] of [
  ["Channel", "pricing", "Aurora launch team › Pricing & <packaging>", "selectedItem", { team: { displayName: "Aurora launch team" }, channel: { displayName: "Pricing & <packaging>" } }],
  ["Product area", "soft", "Software", "selectedTerm", { id: SOFTWARE }],
  ["Folder", "sent", "Sent Items", "selectedItem", { displayName: "Sent Items" }],
]) {
  test(`the ${name} picker is used by keyboard`, async ({ page }) => {
    const field = await focusInGallery(page, name);
    await page.keyboard.press("ArrowDown");
    await expect(options(page).first()).toHaveAttribute("aria-selected", "true");
    expect(await violationsInLightAndDark(page)).toEqual([]);
    await page.keyboard.press("Escape");
    await expect(field).toHaveAttribute("aria-expanded", "false");

    await field.fill(typed);
    await page.keyboard.press("Enter");

    await expect(field).toHaveValue(text);
    expect(await heard(page)).toMatchObject(detail);
    expect(await field.evaluate((input, key) => input.closest("db-combobox").parentElement[key], property)).toMatchObject(detail);
    await field.fill("");
    await page.keyboard.press("Tab");
    expect(await heard(page)).toBeNull();
  });
}

test("a late reply does not replace a newer one", async ({ page }) => {
  const field = await focusInGallery(page, "People");
  // Holds the first reply back in the page, where aborting the request can no longer stop it.
  await page.evaluate(() => {
    const real = fetch;
    window.fetch = async (request) => {
      const sent = request.clone();
      const response = await real(request);
      if (!(await sent.text()).includes('"query":"ingrid"')) return response;
      const text = await response.text();
      await new Promise((resolve) => (window.release = resolve));
      return new Response(text);
    };
  });
  await field.fill("ingrid");
  await expect.poll(() => page.evaluate(() => Boolean(window.release))).toBe(true);
  await field.fill("kasia now");
  await expect(options(page)).toHaveText([/Kasia Nowak/]);

  await page.evaluate(() => window.release());

  await expect(options(page)).toHaveText([/Kasia Nowak/]);
});

test("a flow's address field suggests colleagues", async ({ page, sandbox }) => {
  await signIn(page, MAYA, "/flows/send-kudos/form");
  await combobox(page, "email").fill("maya lindq");
  await expect(options(page)).toHaveCount(1);
  for (const key of ["ArrowDown", "Enter", "Tab", "H", "i", "Enter"]) await page.keyboard.press(key);

  await expect.poll(() => sandbox.flowRuns()).toMatchObject([{ body: { input: { to: MAYA.upn, message: "Hi" } } }]);
});

test.describe("in a page's own form", () => {
  test.use({ site: "pickers" });
  const sent = (page) => Object.fromEntries(new URL(page.url()).searchParams);

  test("a required picker holds the form until there is a choice", async ({ page }) => {
    await signIn(page, MAYA, "/p/form");
    await combobox(page, "Area").click();
    await options(page).getByText("Software").click();
    await button(page, "Send").click();
    await expect(combobox(page, "People")).toBeFocused();
    await page.keyboard.type("maya lindq");
    await options(page).getByText(MAYA.name).click();
    await button(page, "Send").click();

    await expect.poll(() => sent(page)).toEqual({ to: MAYA.upn, area: SOFTWARE });
  });

  test.describe(() => {
    test.use({ javaScriptEnabled: false });

    test("without script they are a text field and a list", async ({ page }) => {
      await signIn(page, MAYA, "/p/form");
      await page.getByLabel("People").fill("a@b.example");
      await page.getByLabel("Area").selectOption("Software");
      await button(page, "Send").click();

      await expect.poll(() => sent(page)).toEqual({ to: "a@b.example", area: SOFTWARE });
    });
  });
});
