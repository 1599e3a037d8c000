import { link, loaded, region, signIn } from "../support/actions.js";
import { MAYA, SIOBHAN } from "../support/company.js";
import { expect, test } from "../support/test.js";

const [NEXT, AGENDA, INBOX, PEOPLE, GROUPS] = ["Up next", "Agenda", "Inbox", "People you work with", "Your groups"];

test.use({ ownDemo: true });

const button = (page, name) => page.getByRole("button", { name, exact: true });

async function expectHome(page, titles) {
  await expect(page).toHaveURL((url) => url.pathname === "/");
  await loaded(page);
  const cards = await page.getByRole("region").all();
  expect(await Promise.all(cards.map((card) => card.getAttribute("aria-label")))).toEqual(titles);
}

async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test.beforeEach(async ({ page }) => {
  await signIn(page, MAYA);
  await link(page, "Customise").click();
  await page.waitForURL("/home/customise");
  await loaded(page);
});

test("a card is dragged to another's place, and a reset undoes it", async ({ page }) => {
  await button(page, "Move Inbox").dragTo(page.getByRole("heading", { name: AGENDA }));
  await expect(page.getByRole("status")).toContainText("Inbox is card 2 of 5");
  await button(page, "Save").click();
  await expectHome(page, [NEXT, INBOX, AGENDA, PEOPLE, GROUPS]);

  await link(page, "Customise").click();
  await button(page, "Reset to default").click();
  await expectHome(page, [NEXT, AGENDA, INBOX, PEOPLE, GROUPS]);
});

test("the keyboard moves, resizes, removes and adds, and keeps its place", async ({ page }) => {
  const status = page.getByRole("status");
  await button(page, "Move Agenda").press("ArrowRight");
  await page.keyboard.press("ArrowDown");
  await expect(status).toContainText("Agenda is card 4 of 5");
  await expect(button(page, "Move Agenda")).toBeFocused();

  await button(page, "Move Agenda earlier").press("Enter");
  await expect(button(page, "Move Agenda earlier")).toBeFocused();
  await page.getByLabel("Width of Agenda").press("ArrowDown");
  await expect(status).toContainText("Width of Agenda: 2 columns");

  await button(page, "Remove Up next").press("Enter");
  await expect(button(page, "Move Inbox")).toBeFocused();
  await button(page, "Remove Your groups").press("Enter");
  await button(page, "Add Up next").press("Enter");
  await expect(button(page, "Move Up next")).toBeFocused();
  await button(page, "Save").press("Enter");

  await expectHome(page, [INBOX, AGENDA, PEOPLE, NEXT]);
  await expect(region(page, AGENDA)).toHaveAttribute("data-width", "2");
});

test("a card written in markup goes on the page", async ({ page, baseURL }) => {
  const saved = await page.request.put("/api/v1/templates/personal/me", {
    headers: { origin: baseURL, "content-type": "text/html" },
    data: '<title>About me</title><mgt-get resource="/me"><template>I am {{ displayName }}</template></mgt-get>',
  });
  await expect(saved).toBeOK();
  await page.reload();
  await button(page, "Add About me").click();
  await button(page, "Save").click();

  await expect(region(page, "About me")).toContainText(`I am ${MAYA.name}`);
  await expect(page.getByRole("button", { name: "Refresh About me" })).toHaveText("now");
});

test("an admin sets the organisation's default", async ({ page }) => {
  await link(page, "Organisation").click();
  await page.waitForURL(/organisation/);
  await button(page, "Remove Inbox").click();
  await button(page, "Save").click();
  await expect(page.getByText(`Saved by ${MAYA.name}`)).toBeVisible();

  await signIn(page, SIOBHAN);
  await expectHome(page, [NEXT, AGENDA, PEOPLE, GROUPS]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 800 }, hasTouch: true });

  test("a finger drags a card, and a wide card still fits", async ({ page, context }) => {
    await page.getByLabel("Width of Agenda").selectOption("3 columns");
    const touch = await context.newCDPSession(page);
    const [from, to] = [await centre(button(page, "Move Agenda")), await centre(button(page, "Move Up next"))];
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [from] });
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [to] });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect(page.getByRole("status")).toContainText("Agenda is card 1 of 5");
    await button(page, "Save").click();

    await expectHome(page, [AGENDA, NEXT, INBOX, PEOPLE, GROUPS]);
    await expect(page.locator("html")).toHaveJSProperty("scrollWidth", 360);
  });
});

test.describe("without script", () => {
  test.use({ javaScriptEnabled: false });

  test("plain forms do the same", async ({ page }) => {
    await page.getByLabel("Height of Inbox").selectOption("Short");
    await button(page, "Move Inbox earlier").click();
    await expect(page.getByRole("status")).toContainText("Inbox is card 2 of 5");
    await expect(button(page, "Move Inbox earlier")).toBeFocused();
    await button(page, "Remove Up next").click();
    await button(page, "Add Up next").click();
    await expect(page.getByRole("status")).toContainText("Up next added");
    await button(page, "Save").click();

    await expectHome(page, [INBOX, AGENDA, PEOPLE, GROUPS, NEXT]);
    await expect(region(page, INBOX)).toHaveAttribute("data-height", "short");
  });
});
