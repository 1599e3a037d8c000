// What the shell does for every host. Power Apps and Office have tests of their own.
import { heading, link, region } from "../support/actions.js";
import { dashboard, expect, shell, test } from "../support/hosts.js";
import { openRelay } from "../support/in-host.js";
import { button } from "../support/studio.js";

const openTeams = (page, demo, path) => page.goto(`${demo.hostsUrl}/teams.html?${new URLSearchParams({ page: path })}`);

// teams-js asks Microsoft for a fresh list of origins, which the policy stops.
test.afterEach(({ complaints }) => {
  complaints.take(/^Console error: (.*validDomains\.json.*Content Security Policy|CSP violation: connect-src)/);
});

test("a link to another page brings a way back and home", async ({ page, demo }) => {
  await openTeams(page, demo, "/groups");
  const [inner, back] = [dashboard(page), button(dashboard(page), "Back")];
  await expect(heading(inner, "Groups")).toBeVisible();
  await expect(back).toBeHidden();
  await expect(inner.getByText("Demo · fictional data")).toBeInViewport();

  await inner.locator('a[href^="/groups/"]').first().click();
  await back.click();
  await expect(heading(inner, "Groups")).toBeVisible();
  await expect(back).toBeHidden();

  await inner.locator('a[href^="/groups/"]').first().click();
  await link(inner, "Home").click();
  await expect(inner.locator("[data-live]").first()).toBeVisible();
});

test("a link to another site opens a tab", async ({ page, context, demo }) => {
  await openTeams(page, demo, "/groups");
  await expect(heading(dashboard(page), "Groups")).toBeVisible();
  const elsewhere = `${demo.hostsUrl}/config.json`;
  await dashboard(page)
    .getByRole("main")
    .evaluate((main, href) => main.prepend(Object.assign(document.createElement("a"), { href, textContent: "Elsewhere" })), elsewhere);
  const opened = context.waitForEvent("page");
  await link(dashboard(page), "Elsewhere").click();

  await expect(await opened).toHaveURL(elsewhere);
  await expect(heading(dashboard(page), "Groups")).toBeVisible();
});

test("a frame keeps its zone, shows photos, and signs in again when a refresh finds the session ended", async ({ page, context, demo, complaints }) => {
  await openTeams(page, demo, "/");
  const refresh = dashboard(page).getByRole("button", { name: /Updated.*Refresh/ }).first();
  await expect(refresh).toBeVisible();
  const photo = dashboard(page).locator('img[src^="/photos/"]').first();
  await expect.poll(() => photo.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  expect(await refresh.evaluate(() => document.cookie)).toContain("dayboard-zone=");

  await context.clearCookies({ name: /frame-session/ });
  const signedIn = page.waitForResponse("**/auth/session");
  await refresh.click();
  expect((await signedIn).status()).toBe(204);
  await expect(dashboard(page).getByText("You are signed out")).toBeHidden();
  await expect(refresh).toBeVisible();
  complaints.take(/status of 401/);
});

test("the popup of Teams answers no opener that may not frame Dayboard", async ({ page, context, demo, sandbox, complaints }) => {
  // teams-js goes on trusting the stand-in, as it trusts more origins than the settings list.
  await context.addInitScript(() => {
    document.addEventListener("readystatechange", () => {
      if (document.body?.dataset.handoff) document.body.dataset.ancestors = '["https://*.teams.example"]';
    });
  });
  await sandbox.change({ stepUp: "obo" });
  await openTeams(page, demo, "/mail");
  const popup = await openRelay(page, "Verify");

  await expect(heading(popup, "Teams did not answer")).toBeVisible({ timeout: 20_000 });
  await expect(button(shell(page), "Verify")).toBeVisible();
  await expect(region(dashboard(page), "Messages")).toBeHidden();
  complaints.take(/status of 401|Teams did not answer/);
});

/** Fills in a flow's form, and presses Run once the session has ended. */
async function runWhileSignedOut(page, context, demo, beforeRun) {
  await openTeams(page, demo, "/p/flows");
  await link(dashboard(page), "Book a room").first().click();
  const dialog = dashboard(page).getByRole("dialog");
  await dialog.getByLabel("Room").selectOption("Prism");
  await dialog.getByLabel("Attendees").fill("3");
  await context.clearCookies({ name: /frame-session/ });
  await beforeRun?.();
  const signedIn = page.waitForResponse("**/auth/frame/user");
  await button(dialog, "Run").click();
  await signedIn;
  return dialog;
}

test("a flow's form keeps what was typed while the session is renewed", async ({ page, context, demo, sandbox, complaints }) => {
  const dialog = await runWhileSignedOut(page, context, demo);
  await expect(dialog.getByRole("alert")).toContainText("Your session ended");
  await button(dialog, "Run").click();

  await expect(dialog.locator(".db-run-report")).toContainText("Prism is yours");
  expect(await sandbox.flowRuns()).toMatchObject([{ body: { input: { attendees: 3 } } }]);
  complaints.take(/status of 401/);
});

test("a flow's form is not left open for another account", async ({ page, context, demo, complaints }) => {
  const asSomeoneElse = () => context.route("**/auth/frame/user", (route) => route.fulfill({ json: { objectId: "someone-else" } }));
  const dialog = await runWhileSignedOut(page, context, demo, asSomeoneElse);

  await expect(dialog).toBeHidden();
  await expect(link(dashboard(page), "Book a room").first()).toBeVisible();
  complaints.take(/status of 401/);
});

test("a new mail's first field takes the focus", async ({ page, demo }) => {
  await openTeams(page, demo, "/mail");
  await link(dashboard(page), "New mail").click();

  await expect(dashboard(page).getByLabel("To", { exact: true })).toBeFocused();
});

test("the demo's mark covers nothing at the end of a page", async ({ page, demo }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await openTeams(page, demo, "/");
  const lastCard = region(dashboard(page), "Your groups");
  await expect(lastCard).toContainText("Aurora");
  await lastCard.evaluate(() => scrollTo(0, document.documentElement.scrollHeight));

  const [card, mark] = await Promise.all([lastCard, dashboard(page).getByText("Demo · fictional data")].map((one) => one.boundingBox()));
  expect(card.y + card.height).toBeLessThanOrEqual(mark.y);
});
