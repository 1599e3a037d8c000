import { heading, link, openCard, region, signIn } from "../support/actions.js";
import { violationsInShell } from "../support/axe.js";
import { KASIA, MAYA, YOKO } from "../support/company.js";
import { dashboard, expect, shell, test } from "../support/hosts.js";
import { calls, dropSessionCookies, openRelay, openWindow, saveTemplate, signInFrom, signOutWithTokenKept, windowFrom } from "../support/in-host.js";
import { button } from "../support/studio.js";
import { watchForTokensFrom } from "../support/tokens.js";

const openTeams = (page, demo, query = {}) => page.goto(`${demo.hostsUrl}/teams.html?${new URLSearchParams({ page: "/mail", ...query })}`);
const inbox = (page) => region(dashboard(page), "Messages");
const weekOf = (account) => `Your week ahead, ${account.name}`;

// teams-js asks Microsoft for a fresh list of origins. The policy stops it, and it uses the list it came with.
test.afterEach(({ complaints }) => {
  const blocked = complaints.take(/^Console error: .*https:\/\/res\.cdn\.office\.net\/.*validDomains\.json.*Content Security Policy/);
  const violations = complaints.take(/^Console error: CSP violation: connect-src/);
  expect(violations.length).toBeLessThanOrEqual(blocked.length);
});

test("a tab signs in silently, opens a person's card, and is sent no token", async ({ page, context, demo }) => {
  const responses = watchForTokensFrom(context, demo.url);
  await openTeams(page, demo);

  await expect(inbox(page)).toContainText(weekOf(MAYA));
  await expect(link(dashboard(page), "Groups")).toBeHidden();
  await expect(calls(page).filter({ hasText: "appInitialization.success" })).toHaveCount(1);
  expect(context.pages()).toHaveLength(1);
  const card = await openCard(dashboard(page), link(inbox(page), KASIA.name).first());
  await expect(link(card, KASIA.mail)).toBeVisible();

  const { read, withTokens } = await responses();
  expect(read).toEqual(expect.arrayContaining(["/embed/teams", "/auth/session", "/mail"]));
  expect(withTokens).toEqual([]);
});

test("missing consent is asked for in a popup, which may be blocked or closed first", async ({ page, demo, sandbox, complaints }) => {
  await sandbox.change({ consentedScopes: [], userConsent: true });
  await openTeams(page, demo, { popups: "blocked" });

  await button(shell(page), "Allow access").click();
  await expect(shell(page).getByText("The browser blocked the window")).toBeVisible();
  expect(await violationsInShell(page)).toEqual([]);

  await page.getByLabel("Popups").selectOption("open");
  // What only an administrator can grant.
  await sandbox.change({ consentedScopes: ["User.Read.All", "People.Read.All", "GroupMember.Read.All", "TermStore.Read.All"] });
  const relay = await openRelay(page, "Allow access");
  await expect(button(await windowFrom(button(relay, "Continue")), "Accept")).toBeVisible();
  await relay.close();
  await expect(shell(page).getByText("The window was closed")).toBeVisible();

  await button(await openWindow(page, "Allow access"), "Accept").click();
  await expect(inbox(page)).toContainText(weekOf(MAYA));
  expect(complaints.take(/status of 40\d.*\/auth\/session/)).toHaveLength(1);
});

test("a step-up at sign-in is met in the popup", async ({ page, demo, sandbox, complaints }) => {
  await sandbox.change({ stepUp: "obo" });
  await openTeams(page, demo);
  await openWindow(page, "Verify");

  await expect(inbox(page)).toContainText(weekOf(MAYA));
  await expect(calls(page).filter({ hasText: "authentication: authentication.authenticate.success" })).toHaveCount(1);
  expect(complaints.take(/status of 40\d.*\/auth\/session/)).toHaveLength(1);
});

test("a card's own Allow access and Verify links open the popup", async ({ page, demo, sandbox }) => {
  await sandbox.withdrawConsent("Mail.Read", "Mail.ReadWrite");
  await sandbox.change({ userConsent: true });
  await openTeams(page, demo);
  await button(await signInFrom(link(inbox(page), "Allow access")), "Accept").click();
  await expect(inbox(page)).toContainText(weekOf(MAYA));

  await sandbox.change({ stepUp: "graph" });
  await openTeams(page, demo, { page: "/mail?q=Holiday" });
  await signInFrom(link(inbox(page), "Verify"));
  await expect(inbox(page)).toContainText("Holiday cover");
});

/** Has the next sign-in end as Yoko, whoever is in Teams. */
function signInAsSomeoneElse(context) {
  const redirect = (route) => {
    const url = new URL(route.request().url());
    url.searchParams.set("login_hint", YOKO.upn);
    return route.fulfill({ status: 303, headers: { location: url.href } });
  };
  return context.route(/\/embed\/teams\/sign-in/, redirect, { times: 1 });
}

test("a popup that another account finishes starts no session", async ({ page, context, demo, sandbox, complaints }) => {
  await sandbox.change({ stepUp: "obo" });
  await signInAsSomeoneElse(context);
  await openTeams(page, demo);
  await openWindow(page, "Verify");

  await expect(shell(page).getByText("another account than the one in Teams")).toBeVisible();
  expect(await context.cookies()).not.toContainEqual(expect.objectContaining({ name: "__Host-dayboard-frame-session" }));
  complaints.take(/status of 40\d.*\/auth\/(session|frame\/redeem)/);
});

test("the consent that Teams' token lacks is given in the popup", async ({ page, demo }) => {
  await openTeams(page, demo, { sso: "resourceRequiresConsent" });
  await openWindow(page, "Allow access");

  await expect(inbox(page)).toContainText(weekOf(MAYA));
});

test("without a token from Teams the tab's own popup signs in, but only the account that is in Teams", async ({ page, context, demo }) => {
  await signInAsSomeoneElse(context);
  await openTeams(page, demo, { sso: "resourceDisabled" });
  await expect(shell(page).getByText("Teams gave no token (resourceDisabled)")).toBeVisible();
  await openWindow(page, "Sign in");
  await expect(shell(page).getByText("another account than the one in Teams")).toBeVisible();

  await openWindow(page, "Sign in");
  await expect(inbox(page)).toContainText(weekOf(MAYA));
  await expect(calls(page).filter({ hasText: "authentication.authenticate" })).toHaveCount(0);
});

test.describe("after signing out everywhere", () => {
  test.use({ ownDemo: true });

  test("the tab has Teams renew the token that it kept", async ({ page, demo, sandbox, complaints }) => {
    await signOutWithTokenKept(page, sandbox, () => openTeams(page, demo), { renews: true });

    await expect(inbox(page)).toContainText(weekOf(MAYA));
    expect(complaints.take(/status of 401.*\/auth\/session/)).toHaveLength(1);
  });

  test("the tab's own popup signs in if Teams will not renew it", async ({ page, demo, sandbox, complaints }) => {
    await signOutWithTokenKept(page, sandbox, () => openTeams(page, demo), { renews: false });
    await openWindow(page, "Sign in");

    await expect(inbox(page)).toContainText(weekOf(MAYA));
    expect(complaints.take(/status of 401.*\/auth\/session/)).toHaveLength(2);
  });
});

test("the page follows the theme and the language of Teams", async ({ page, demo }) => {
  await openTeams(page, demo, { page: "/agenda?date=2031-03-24", theme: "dark", locale: "de-de" });
  const root = dashboard(page).locator("html");
  await expect(root).toHaveCSS("color-scheme", "dark");
  await expect(dashboard(page).getByRole("main")).toContainText("März");

  await page.getByLabel("Theme").selectOption("default");
  await expect(root).toHaveCSS("color-scheme", "light");
  await page.getByLabel("Theme").selectOption("contrast");
  await expect(root).toHaveAttribute("data-theme", "contrast");
});

test("a dialog signs in by itself", async ({ page, context, demo }) => {
  await openTeams(page, demo);
  await expect(inbox(page)).toContainText(weekOf(MAYA));
  await context.clearCookies();
  await button(page, "Open as a dialog").click();

  await expect(dashboard(page, 1).getByRole("main")).toContainText("Aurora launch check-in");
  await expect(calls(page).filter({ hasText: "task: authentication.getAuthToken" })).toHaveCount(1);
});

test.describe("with a saved template", () => {
  test.use({ ownDemo: true });

  test("the tab shows the templates and mail of whoever is in Teams now", async ({ page, demo }) => {
    await signIn(page, MAYA, `/settings`);
    expect(await saveTemplate(page, `<template data-part="mail" data-type="message">Mine: {{ message.subject }}</template>`)).toBe(201);
    await openTeams(page, demo, { page: "/" });
    await expect(dashboard(page).getByText(`Mine: ${weekOf(MAYA)}`)).toBeVisible();

    await page.getByLabel("Host account").selectOption(YOKO.upn);
    await expect(dashboard(page).getByText(weekOf(YOKO))).toBeVisible();
    await expect(dashboard(page).getByText("Mine:")).toHaveCount(0);
  });
});

test("a frame that keeps no cookie offers a tab", async ({ page, context, demo }) => {
  await dropSessionCookies(context, demo);
  await openTeams(page, demo);

  await expect(shell(page).getByText(/cookie/).first()).toBeVisible();
  await expect(shell(page).getByText(/Open in a .*tab/)).toBeVisible();
  expect(await violationsInShell(page)).toEqual([]);
});

test("outside Teams the page says where it belongs", async ({ page }) => {
  await page.goto("/embed/teams");

  await expect(heading(page, "This page opens inside Teams")).toBeVisible();
});
