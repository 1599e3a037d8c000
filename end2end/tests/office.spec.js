import { heading, link, openCard, region } from "../support/actions.js";
import { violationsInShell } from "../support/axe.js";
import { KASIA, MAYA, OUTSIDER, SIOBHAN, YOKO } from "../support/company.js";
import { dashboard, expect, shell, test } from "../support/hosts.js";
import { calls, dropSessionCookies, openWindow, saveTemplate, signInFrom, signOutWithTokenKept } from "../support/in-host.js";
import { button } from "../support/studio.js";
import { watchForTokensFrom } from "../support/tokens.js";

const CONTINUE = "Continue in a window";

const openOffice = (page, demo, query) => page.goto(`${demo.hostsUrl}/office.html?${new URLSearchParams(query)}`);
const openWord = (page, demo, query = {}) => openOffice(page, demo, { page: "/mail", ...query });
const inbox = (page) => region(dashboard(page), "Messages");
const weekOf = (account) => `Your week ahead, ${account.name}`;
const tokenCalls = (page) => calls(page).filter({ hasText: "getAccessToken" });

test("a pane signs in silently, is sent no token, and follows a change of account", async ({ page, context, demo }) => {
  const responses = watchForTokensFrom(context, demo.url);
  await openWord(page, demo);

  await expect(inbox(page)).toContainText(weekOf(MAYA));
  await expect(tokenCalls(page)).toHaveText(["getAccessToken()"]);
  const { read, withTokens } = await responses();
  expect(read).toEqual(expect.arrayContaining(["/embed/office", "/auth/session"]));
  expect(withTokens).toEqual([]);

  await page.getByLabel("Host account").selectOption(YOKO.upn);
  await expect(inbox(page)).toContainText(weekOf(YOKO));
});

test("each code of getAccessToken gets its reaction", async ({ page, demo }) => {
  const toDialog = [13000, 13001, 13003, 13005, 13007, 13009, 13011, 13012, 13013, 50001];
  const reactions = [
    ...toDialog.map((code) => [code, "could not sign you in by itself", [CONTINUE]]),
    [13004, "resource in its manifest", []],
    [13006, "Sign out of Office", []],
    [13008, "earlier request has not finished", ["Try again"]],
    [13010, "different security zones", ["Try again"]],
    [13002, "was cancelled", ["Sign in"]],
  ];
  for (const [sso, text, buttons] of reactions) {
    await test.step(`${sso}`, async () => {
      await openWord(page, demo, { sso });
      await expect(shell(page).getByText(text)).toBeVisible();
      await expect(shell(page).getByRole("button")).toHaveText(buttons);
      await expect(tokenCalls(page)).toHaveCount({ 13001: 2 }[sso] ?? 1);
    });
  }
  expect(await violationsInShell(page)).toEqual([]);

  await page.getByLabel("Single sign-on").selectOption("signed-out");
  await button(shell(page), "Sign in").click();
  await expect(inbox(page)).toContainText(weekOf(MAYA));
});

test("the dialog explains each of its errors, then signs in; a throttled Office is left alone", async ({ page, context, demo, complaints }) => {
  const failures = {
    12002: "could not load",
    12003: "without https",
    12004: "does not list Dayboard's address",
    12005: "must start with https",
    12006: "was closed",
    12007: "open already",
    12009: "not allowed to open",
    12011: "blocked the window",
  };
  await openWord(page, demo, { sso: 13013 });
  for (const [code, text] of Object.entries(failures)) {
    await page.getByLabel("Dialogs").selectOption(code);
    await button(shell(page), CONTINUE).click();
    await expect(shell(page).getByText(text)).toBeVisible();
  }

  await page.getByLabel("Dialogs").selectOption("open");
  const dialog = await openWindow(page, CONTINUE);
  await dialog.getByRole("button", { name: SIOBHAN.name }).click();
  await expect(inbox(page)).toContainText(weekOf(SIOBHAN));
  await expect.poll(() => dialog.isClosed()).toBe(true);

  await context.clearCookies();
  await link(dashboard(page), "Unread").click();
  await expect(button(shell(page), CONTINUE)).toBeVisible();
  await expect(tokenCalls(page)).toHaveCount(1);
  expect(complaints.take(/status of 401.*\/mail/)).toHaveLength(1);
});

test("missing consent is asked for in the dialog, without an administrator", async ({ page, demo, sandbox, complaints }) => {
  await sandbox.change({ consentedScopes: [], userConsent: true });
  await openWord(page, demo);
  const dialog = await openWindow(page, "Allow access");
  await expect(heading(dialog, "Need admin approval")).toBeVisible();
  await button(dialog, "Return to the app").click();
  await expect(link(dialog, "Admin consent link")).toBeVisible();
  await link(dialog, "Continue with basic access").click();
  await button(dialog, "Accept").click();

  await button(await signInFrom(link(inbox(page), "Allow access")), "Accept").click();

  await expect(inbox(page)).toContainText(weekOf(MAYA));
  expect(complaints.take(/status of 403.*\/auth\/(session|callback)/)).toHaveLength(2);
});

test("claims go back to Office as authChallenge, once", async ({ page, context, demo, sandbox, complaints }) => {
  await sandbox.change({ stepUp: "obo" });
  await openWord(page, demo);
  await expect(inbox(page)).toContainText(weekOf(MAYA));
  await expect(tokenCalls(page)).toHaveText(["getAccessToken()", /authChallenge/]);

  await context.clearCookies();
  await sandbox.change({ stepUp: "never" });
  await page.reload();
  await expect(button(shell(page), "Verify")).toBeVisible();
  await expect(tokenCalls(page)).toHaveCount(2);
  expect(complaints.take(/status of 40\d.*\/auth\/session/)).toHaveLength(3);
});

test("where Office gives a token, the dialog counts only for that account", async ({ page, context, demo, sandbox, complaints }) => {
  await sandbox.change({ consentedScopes: [], userConsent: true });
  await openWord(page, demo);
  const dialog = await openWindow(page, "Allow access");
  await button(dialog, "Return to the app").click();
  await sandbox.reset();
  await link(dialog, "Use another account").click();
  await dialog.getByRole("button", { name: SIOBHAN.name }).click();

  await expect(shell(page).getByText(`another account than the one in Office. Choose ${MAYA.upn}`)).toBeVisible();
  expect(await context.cookies()).not.toContainEqual(expect.objectContaining({ name: "__Host-dayboard-frame-session" }));
  complaints.take(/status of 403.*\/auth\/(session|callback|frame\/redeem)/);
});

test.describe("after signing out everywhere", () => {
  test.use({ ownDemo: true });

  test("the dialog signs in though Office keeps its old token", async ({ page, demo, sandbox, complaints }) => {
    await signOutWithTokenKept(page, sandbox, () => openWord(page, demo), { renews: false });
    await openWindow(page, "Verify");

    await expect(inbox(page)).toContainText(weekOf(MAYA));
    expect(complaints.take(/status of 401.*\/auth\/(session|frame\/redeem)/)).toHaveLength(3);
  });
});

test("a pane that keeps no cookie offers a tab, and outside Office the page says so", async ({ page, context, demo }) => {
  await dropSessionCookies(context, demo);
  await openWord(page, demo);
  await expect(shell(page).getByText(/Open in a .*tab/)).toBeVisible();

  await page.goto("/embed/office");
  await expect(heading(page, "This page opens inside Office")).toBeVisible();
});

test.describe("in Outlook", () => {
  const list = (page, name) => region(dashboard(page), name);
  const select = (page, subject) => page.getByLabel(subject).check();

  test("the pane shows the people on the selected item", async ({ page, demo }) => {
    await openOffice(page, demo, { app: "outlook" });
    await expect(link(list(page, "From"), KASIA.mail)).toBeVisible();
    await expect(list(page, "To").getByRole("listitem")).toContainText([MAYA.name, OUTSIDER.name]);
    await expect(list(page, "To")).toContainText(OUTSIDER.mail);
    expect(await dashboard(page).locator("html").evaluate((root) => [innerWidth, root.scrollWidth <= innerWidth])).toEqual([320, true]);
    expect(await violationsInShell(page)).toEqual([]);
    const card = await openCard(dashboard(page), list(page, "Cc").getByRole("link", { name: YOKO.name }));
    await expect(link(card, YOKO.upn)).toBeVisible();

    await select(page, "Quote for coated glass");
    await expect(list(page, "From")).toContainText("Outside your organisation");
    await select(page, "Meeting: design review");
    await expect(heading(list(page, "Organiser"), SIOBHAN.name)).toBeVisible();
    await expect(list(page, "Optional")).toContainText(YOKO.name);

    await select(page, "Price list for all customers");
    await expect(list(page, "To").getByRole("listitem")).toHaveCount(30);
    await expect(dashboard(page).getByText("and 90 more")).toBeVisible();

    await select(page, "Draft: pilot dates");
    await expect(list(page, "To").getByRole("listitem")).toContainText([SIOBHAN.name]);
    await button(page, "Add a recipient").click();
    await expect(list(page, "To").getByRole("listitem")).toContainText([SIOBHAN.name, "Customer 1"]);

    await select(page, "Nothing selected");
    await expect(dashboard(page).getByText("Nobody to show")).toBeVisible();
  });

  test.describe("with a saved template", () => {
    test.use({ ownDemo: true });

    test("the sender's card takes the viewer's template for senders", async ({ page, demo }) => {
      await openOffice(page, demo, { app: "outlook" });
      await expect(list(page, "From")).toContainText(KASIA.name);
      const markup = `<template data-part="sender > person-card" data-type="additional-details">Sits in {{ person.officeLocation }}</template>`;
      expect(await saveTemplate(dashboard(page), markup)).toBe(201);
      await button(page, "Reopen the pane").click();

      await expect(list(page, "From")).toContainText(`Sits in ${KASIA.office}`);
    });
  });
});
