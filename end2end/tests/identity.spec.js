import { accountButton, heading, link, region, signIn, signInAddress } from "../support/actions.js";
import { KASIA, MAYA, PRIYA, TENANT_ID, YOKO } from "../support/company.js";
import { expect, test } from "../support/test.js";

// Consent and sessions outlast a reset of the sandbox.
test.use({ ownDemo: true });

const button = (scope, name) => scope.getByRole("button", { name, exact: true });
const REFUSAL_PAGE = /status of 403.*\/auth\/callback/;

test.describe("with basic access", () => {
  test.beforeEach(async ({ page, sandbox }) => {
    await sandbox.withdrawConsent("Mail.Read", "Mail.ReadWrite", "GroupMember.Read.All");
    await sandbox.change({ userConsent: true });
    await page.goto(`${signInAddress(MAYA, "/mail?unread=1")}&access=basic`);
  });

  test("a card gets its permission and returns to the same place", async ({ page }) => {
    await link(region(page, "Messages"), "Allow access").click();
    await button(page, "Accept").click();

    await expect(page).toHaveURL("/mail?unread=1");
    await expect(region(page, "Messages")).toContainText("Holiday cover");
  });

  test("declining says so, and leaves the person signed in", async ({ page, complaints }) => {
    await link(region(page, "Messages"), "Allow access").click();
    await button(page, "Decline").click();
    await expect(heading(page, "Permission was not given")).toBeVisible();

    await link(page, "Go back").click();
    await expect(page).toHaveURL("/mail?unread=1");
    await expect(accountButton(page, MAYA)).toBeVisible();
    await expect(link(region(page, "Messages"), "Allow access")).toBeVisible();
    expect(complaints.take(REFUSAL_PAGE)).toHaveLength(1);
  });

  test("an administrator grants what a person cannot", async ({ page }) => {
    await page.goto("/groups");
    await link(page, "Admin consent link").click();
    await button(page, "Accept").click();
    await link(page, "Continue to Dayboard").click();

    await expect(page).toHaveURL("/groups");
    await expect(page.getByText("Aurora launch team").first()).toBeVisible();
  });
});

test.describe("step-up", () => {
  test("a challenge at sign-in is met on the way", async ({ page, sandbox }) => {
    await sandbox.change({ stepUp: "obo" });
    await signIn(page, MAYA, "/mail");

    await expect(region(page, "Messages")).toContainText("Your week ahead");
  });

  test("a challenge from Graph is met from the card", async ({ page, sandbox }) => {
    await signIn(page, MAYA, "/settings");
    await sandbox.change({ stepUp: "graph" });
    await page.goto("/mail");
    await link(region(page, "Messages"), "Verify").click();

    await expect(region(page, "Messages")).toContainText("Your week ahead");
    await expect(page).toHaveURL("/mail");
  });

  test("a challenge that cannot be met ends on a page", async ({ page, sandbox, complaints }) => {
    await sandbox.change({ stepUp: "never" });
    await page.goto(signInAddress(MAYA));

    await expect(heading(page, "The extra check was not enough")).toBeVisible();
    expect(complaints.take(REFUSAL_PAGE)).toHaveLength(1);
  });
});

test("a guest signs in from the picker and finds their hosts", async ({ page }) => {
  await page.goto("/people?q=Kasia");
  await page.getByRole("button", { name: PRIYA.name }).click();

  await expect(accountButton(page, PRIYA)).toBeVisible();
  await expect(page.getByRole("main")).toContainText(KASIA.name);
});

test("switching account shows the other person's mail, and ends the old session", async ({ page, context, playwright }) => {
  await signIn(page, MAYA);
  const oldCookies = await playwright.request.newContext({ storageState: await context.storageState() });
  const oldSessionStatus = async () => (await oldCookies.get(page.url(), { maxRedirects: 0 })).status();
  expect(await oldSessionStatus()).toBe(200);

  await accountButton(page, MAYA).click();
  await link(page, "Switch account").click();
  await page.getByRole("button", { name: YOKO.name }).click();

  await expect(page.getByText("Your week ahead")).toHaveText(`Your week ahead, ${YOKO.name}`);
  expect(await oldSessionStatus()).toBe(303);
  await oldCookies.dispose();
});

test("another browser's session can be ended, and then all of them", async ({ page, browser, baseURL }) => {
  const elsewhere = await browser.newPage({ baseURL, userAgent: "Mozilla/5.0 (Windows NT 10.0) Firefox/130.0" });
  await signIn(elsewhere, MAYA, "/settings");
  await elsewhere.close();
  await signIn(page, MAYA, "/settings");
  const sessions = region(page, "Where you are signed in").getByRole("listitem");
  await expect(sessions).toHaveText([/This browser/, /Firefox on Windows/]);

  await button(page, "End session in Firefox on Windows").click();
  await expect(sessions).toHaveText([/This browser/]);
  await button(page, "Sign out everywhere").click();
  await expect(heading(page, "You are signed out")).toBeVisible();
});

test("signing out of the tenant elsewhere signs out of Dayboard", async ({ page, sandbox }) => {
  await sandbox.change({ frontChannelLogout: true });
  await signIn(page, MAYA, "/settings");
  await page.goto(`${sandbox.url}/${TENANT_ID}/oauth2/v2.0/logout`);

  await page.goto("/mail");
  await expect(heading(page, "Pick an account")).toBeVisible();
});
