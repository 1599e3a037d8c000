// The popup that stays with its frame while a second window visits Entra.
import { heading, link, region } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { dashboard, expect, shell, test } from "../support/hosts.js";
import { openRelay, windowFrom } from "../support/in-host.js";
import { button } from "../support/studio.js";

const CONTINUE = "Continue in a window";
const IN_PLACE = "No window? Sign in here instead";

const openWordWithoutToken = (page, demo) => page.goto(`${demo.hostsUrl}/office.html?page=/mail&sso=13000`);
const pickMaya = (window) => window.getByRole("button", { name: MAYA.name }).click();
const expectSignedIn = (page) => expect(region(dashboard(page), "Messages")).toContainText(`Your week ahead, ${MAYA.name}`);

// teams-js asks Microsoft for a fresh list of origins, which the policy stops.
test.afterEach(({ complaints }) => {
  complaints.take(/^Console error: (.*validDomains\.json.*Content Security Policy|CSP violation: connect-src)/);
});

test("the window at Entra loses its opener, the relay keeps its own, and both close at the end", async ({ page, context, demo }) => {
  await openWordWithoutToken(page, demo);
  const relay = await openRelay(page, CONTINUE);
  await expect(button(relay, "Continue")).toBeFocused();
  const atEntra = await windowFrom(button(relay, "Continue"));
  await expect(heading(atEntra, "Pick an account")).toBeVisible();
  expect(await Promise.all([relay, atEntra].map((one) => one.evaluate(() => Boolean(opener))))).toEqual([true, false]);

  await pickMaya(atEntra);
  await expectSignedIn(page);
  await expect.poll(() => context.pages().length).toBe(1);
});

test("the relay opens a blocked or closed window again", async ({ page, demo }) => {
  await openWordWithoutToken(page, demo);
  const relay = await openRelay(page, CONTINUE);
  // Playwright turns the popup blocker off.
  await button(relay, "Continue").evaluate(() => {
    const open = window.open.bind(window);
    const outcomes = [() => null];
    window.open = (...given) => (outcomes.shift() ?? open)(...given);
  });
  await button(relay, "Continue").click();
  await expect(heading(relay, "The window did not open")).toBeVisible();
  expect(await violationsInLightAndDark(relay)).toEqual([]);

  await (await windowFrom(button(relay, "Try again"))).close();
  await pickMaya(await windowFrom(button(relay, "Open it again")));
  await expectSignedIn(page);
});

test("a sign-in that outlives its relay says so", async ({ page, demo }) => {
  await openWordWithoutToken(page, demo);
  const relay = await openRelay(page, CONTINUE);
  const atEntra = await windowFrom(button(relay, "Continue"));
  await relay.close();
  await pickMaya(atEntra);

  await expect(heading(atEntra, "The first window was closed")).toBeVisible();
  await expect(button(shell(page), CONTINUE)).toBeVisible();
});

for (const [host, address, offer] of [
  ["Teams", "teams.html?sso=resourceRequiresConsent", "Allow access"],
  ["Office", "office.html?sso=13000", CONTINUE],
]) {
  test(`to ${host}, a popup that visits Entra itself looks closed`, async ({ page, demo, complaints }) => {
    await page.goto(`${demo.hostsUrl}/${address}`);
    const relay = await openRelay(page, offer);
    await button(relay, "Continue").evaluate(() => (window.open = () => null));
    await button(relay, "Continue").click();
    await link(relay, IN_PLACE).click();

    await expect(shell(page).getByText("The window was closed before you finished.")).toBeVisible();
    expect(relay.isClosed()).toBe(false);
    complaints.take(/Teams did not answer/);
  });
}

test("a desktop app's dialog, which has no opener, signs in by itself", async ({ page, context, demo }) => {
  await openWordWithoutToken(page, demo);
  const offer = button(shell(page), CONTINUE);
  await offer.evaluate(() => {
    window.Office.context.ui.displayDialogAsync = (address, _, callback) => {
      const addEventHandler = (event, handler) => (window[event] = handler);
      callback({ value: { addEventHandler, close() {} } });
      window.dialogAddress = address;
    };
  });
  await offer.click();

  // Such an app carries the message itself, so no opener policy is in its way.
  const dialog = await context.newPage();
  await dialog.exposeFunction("toPane", (message) => offer.evaluate((_, sent) => window.dialogMessageReceived(sent), { message }));
  const library = "window.Office = { onReady: async () => ({}), context: { ui: { messageParent: toPane } } };";
  await dialog.route(`${demo.hostsUrl}/office.js`, (route) => route.fulfill({ contentType: "text/javascript", body: library }));
  await dialog.goto(await offer.evaluate(() => window.dialogAddress), { waitUntil: "commit" });
  await pickMaya(dialog);

  await expectSignedIn(page);
  expect(context.pages()).toEqual([page, dialog]);
});

test.describe("another app in Teams, with a binding of its own", () => {
  const post = (request, demo, path, data) => request.post(path, { data, headers: { origin: demo.url, "dayboard-frame": "teams" } });

  /** Teams answers whichever tab asks, so Dayboard's stands in for the other app's. */
  async function openPopup({ page, request, demo }, address) {
    const { binding } = await (await post(request, demo, "/auth/frame/binding")).json();
    await page.goto(`${demo.hostsUrl}/teams.html?page=/mail`);
    await expectSignedIn(page);
    const url = `${demo.url}${address}&${new URLSearchParams({ binding, login_hint: MAYA.upn })}`;
    const opened = page.context().waitForEvent("page");
    const outcome = shell(page)
      .locator("body")
      .evaluate((_, options) => window.microsoftTeams.authentication.authenticate(options).catch((error) => error.message), { url });
    const relay = await opened;
    await button(relay, "Continue").click();
    return { relay, outcome };
  }

  test("gets a code that starts no session", async ({ page, request, demo }) => {
    const code = await (await openPopup({ page, request, demo }, "/embed/teams/relay?")).outcome;

    expect(code).toMatch(/^[\w-]{43}$/);
    expect((await post(request, demo, "/auth/frame/redeem", code)).status()).toBe(403);
  });

  for (const address of ["/embed/teams/relay?direct=1", "/embed/power-apps/relay?"]) {
    test(`gets no code from ${address}`, async ({ page, request, demo }) => {
      await page.addInitScript(() => {
        window.heard = [];
        addEventListener("message", ({ data, source }) => source.opener === window && window.heard.push(data));
      });
      const { relay, outcome } = await openPopup({ page, request, demo }, address);
      await expect(heading(relay, "Signed in")).toBeVisible();
      // Messages keep their order, so the marker comes after any code.
      await relay.evaluate(() => opener.postMessage("marker", "*"));
      await expect.poll(() => page.evaluate(() => window.heard)).toEqual(["marker"]);
      await relay.close();

      expect(await outcome).toBe("CancelledByUser");
    });
  }
});
