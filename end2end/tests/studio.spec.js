import { readFile } from "node:fs/promises";
import { link, loaded, region, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { attendeeCard, button, editor, preview, save, status, write } from "../support/studio.js";
import { expect, test } from "../support/test.js";

test.use({ ownDemo: true });

const FILE = "/studio/edit?layer=personal&name=mine";
const BROKEN = attendeeCard("\n😀 {{ nonsense() }}\n");

const inspector = (page) => region(page, "Why does this look so?");

async function endSession(context) {
  await context.clearCookies({ name: "dayboard-session" });
}

test("tags, attributes, parts, selectors, variables and their fields are completed", async ({ page }) => {
  test.slow();
  await signIn(page, MAYA, FILE);
  const inEvent = '<template data-type="event" data-part="agenda">';
  for (const [typed, suggested] of [
    ["<mgt-ag", "mgt-agenda"],
    ["<mgt-agenda group-b", "group-by-day"],
    ['<mgt-person view="tw', "twolines"],
    ['<template data-part="attendee > person-card" data-type="add', "additional-details"],
    ['<template data-part="agenda > att', "attendee"],
    [`${inEvent}{{ ev`, "event"],
    [`${inEvent}{{ event.location.disp`, "displayName"],
  ]) {
    await write(page, typed);
    await page.keyboard.press("Control+Space");
    await page.getByRole("option", { name: suggested }).first().click();
    await expect(editor(page)).toContainText(typed.replace(/\w+(-\w+)?$/, suggested));
  }
});

test("a broken draft is underlined and listed, keeps the last preview, and is not saved", async ({ page, complaints }) => {
  await signIn(page, MAYA, FILE);
  await write(page, attendeeCard("Still good"));
  await expect(preview(page)).toContainText("Still good");

  await write(page, BROKEN);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("nonsense");
  await expect(page.getByRole("list", { name: "Problems" })).toContainText(/Line 2.*nonsense/);
  await expect(preview(page).getByText("The preview is paused")).toBeVisible();
  await expect(preview(page)).toContainText("Still good");

  // Saving asks for a preview, which must not take the reason away.
  const previewed = page.waitForEvent("requestfinished", (request) => request.url().endsWith("/studio/preview"));
  await button(page, "Save").click();
  await previewed;
  await expect(page.getByRole("alert")).toContainText("Not saved. Line 2");
  complaints.take(/status of 422/);
});

test("a slow preview never lands after a newer one", async ({ page }) => {
  await signIn(page, MAYA, FILE);
  const held = new Promise((resolve) => page.route("/studio/preview", resolve, { times: 1 }));
  await write(page, attendeeCard("Older"));
  const older = await held;

  await write(page, attendeeCard("Newer"));
  await page.getByLabel("Show").selectOption("Agenda");
  await older.continue();

  await expect(preview(page)).toContainText("Newer");
  await page.reload();
  await expect(editor(page)).toContainText("Newer");
});

test("the keyboard leaves the editor with Tab", async ({ page }) => {
  await signIn(page, MAYA, FILE);
  await editor(page).press("Tab");

  await expect(page.getByLabel("Show")).toBeFocused();
});

test("the inspector explains a part that is clicked, and adds a template for it", async ({ page }) => {
  await signIn(page, MAYA, FILE);
  await button(page, "Why does this look so?").click();
  await preview(page).locator(".db-event-people .db-avatar").first().click();

  await expect(inspector(page)).toContainText(/mgt-agenda › mgt-people › mgt-person/);
  await expect(inspector(page).getByRole("listitem").first()).toHaveText(/Wins\s*Built-in view/);
  await inspector(page).locator("summary").first().click();
  await expect(inspector(page)).toContainText(/displayName "\S/);
  await expect(page.getByRole("dialog")).toBeHidden();

  await button(page, "Add a template for this part").click();
  await expect(editor(page)).toContainText('data-type="default" data-part="agenda > people > ');
  await expect(inspector(page)).toContainText(/Wins\s*Personal personal\/mine.html:3:1.*Beaten\s*Built-in view/);
});

test("the inspector works by keyboard", async ({ page }) => {
  await signIn(page, MAYA, FILE);
  await button(page, "Why does this look so?").press("Enter");
  await page.keyboard.press("ArrowDown");
  await expect(inspector(page)).toContainText("Built-in view");
  await expect(page.locator(".db-picked")).toHaveCount(1);

  await page.keyboard.press("Escape");
  await expect(button(page, "Why does this look so?")).toBeFocused();
  await expect(inspector(page)).toBeHidden();
});

test("a stale save shows both texts, and the one replaced can be restored", async ({ page, context, complaints }) => {
  await signIn(page, MAYA, FILE);
  await write(page, "First");
  await save(page, 1);
  const other = await context.newPage();
  await other.goto(FILE);
  await write(other, "Theirs");
  await save(other, 2);

  await write(page, "Mine");
  await button(page, "Save").click();
  await expect(page.getByLabel("The saved text")).toHaveValue("Theirs");
  await expect(editor(page)).toHaveText("Mine");
  await expect(page.getByRole("deletion")).toHaveText("Theirs");
  await expect(page.getByRole("insertion")).toHaveText("Mine");
  expect(await violationsInLightAndDark(page)).toEqual([]);
  await button(page, "Replace it with mine").click();
  await expect(status(page)).toHaveText("Saved as version 3");

  await link(page, "History").click();
  await page.getByRole("link", { name: `Version 2 ${MAYA.name}` }).click();
  await button(page, "Restore this version").click();
  await expect(status(page)).toHaveText("Saved as version 4");
  await expect(editor(page)).toHaveText("Theirs");
  complaints.take(/status of 409/);
});

test("text typed after the session has ended is there after signing in", async ({ page, context, complaints }) => {
  await signIn(page, MAYA, "/studio/edit?start=desk-line");
  await endSession(context);
  await write(page, attendeeCard("Typed too late"));
  await link(page, "Sign in again").click();

  await expect(editor(page)).toContainText("Typed too late");
  await expect(preview(page)).toContainText("Typed too late");
  await save(page, 1);
  expect(await page.evaluate(() => Object.keys(localStorage))).toEqual([]);
  complaints.take(/status of 401/);
});

test("a file is imported, exported and deleted", async ({ page }) => {
  await signIn(page, MAYA, "/studio");
  const buffer = Buffer.from("\ufeff<p>Malmö</p>\r\n", "utf16le");
  await page.getByLabel("Import a file").setInputFiles({ name: "From Notepad.html", mimeType: "text/html", buffer });
  await button(page, "Import").click();
  await expect(preview(page)).toContainText("Malmö");
  await save(page, 1);

  const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export").click()]);
  expect(download.suggestedFilename()).toBe("from-notepad.html");
  expect(await readFile(await download.path(), "utf8")).toBe("<p>Malmö</p>\n");

  await button(page, "Delete").click();
  await button(page, "Delete file").click();
  await expect(page.getByText("No files yet")).toBeVisible();
});

test("no other page loads the editor", async ({ page }) => {
  const requested = [];
  page.on("request", (request) => request.url().endsWith("/editor.js") && requested.push(page.url()));
  await signIn(page, MAYA);
  for (const path of ["/agenda", "/mail", "/people", "/groups", "/settings", "/p/gallery", "/studio"]) await page.goto(path);
  expect(requested).toEqual([]);

  await page.goto(FILE);
  await expect(editor(page)).toBeVisible();
  expect(requested).toHaveLength(1);
});

test.describe("without script", () => {
  test.use({ javaScriptEnabled: false });

  test("the form previews and saves, and gives the text back when the session has ended", async ({ page, context, complaints }) => {
    const markup = `\n<!-- </textarea> -->\n${attendeeCard("Plain form")}\n`;
    const field = page.getByLabel("Markup");
    await signIn(page, MAYA, FILE);
    await field.fill(markup);
    await button(page, "Preview").click();
    await expect(preview(page)).toContainText("Plain form");

    await endSession(context);
    await field.fill(`${markup}more`);
    await button(page, "Save").click();
    await expect(page.getByRole("heading")).toHaveText("You are signed out");
    await signIn(await context.newPage(), MAYA, "/studio");
    await button(page, "Go on editing").click();
    await button(page, "Save").click();

    await expect(status(page)).toHaveText("Saved as version 1");
    await expect(field).toHaveValue(`${markup}more`);
    complaints.take(/status of 401/);
  });
});

async function faults(page) {
  await loaded(page);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  return [...(await violationsInLightAndDark(page)), ...(overflow > 0 ? [`${overflow} px too wide`] : [])];
}

test("a preview of saved markup has no violations", async ({ page }) => {
  await signIn(page, MAYA, "/studio/edit?start=agenda_event");

  expect(await faults(page)).toEqual([]);
});

for (const width of [1440, 360]) {
  test(`the studio's pages fit ${width} px and have no violations`, async ({ page }) => {
    test.slow();
    // Tall, since axe counts a control that has scrolled under a bar as too small.
    await page.setViewportSize({ width, height: 2400 });
    await signIn(page, MAYA, FILE);
    await save(page, 1);
    await write(page, `<!-- A comment -->${BROKEN}`);
    await expect(page.locator(".cm-lintRange-error")).toBeVisible();
    await button(page, "Why does this look so?").click();
    await page.getByLabel("Part", { exact: true }).selectOption({ index: 1 });
    expect(await faults(page)).toEqual([]);

    for (const path of ["/studio", "/studio/history?name=mine", "/studio/groups?q=lab"]) {
      await page.goto(path);
      expect(await faults(page), path).toEqual([]);
    }
  });
}

test("a refusal from outside the studio says why, and the text can be saved afterwards", async ({ page, request, complaints }) => {
  await signIn(page, MAYA, FILE);
  await write(page, attendeeCard("Kept"));
  await expect(preview(page)).toContainText("Kept");
  // Any of Dayboard's notices will do for its shape; a limit cannot be reached on demand.
  const notice = await (await request.get("/no-such-page")).text();
  const refusals = [
    [429, notice, "Page not found. There is no page at this address."],
    [429, "<h1>429</h1>", "too many requests"],
    [503, "<h1>503</h1>", "not answering just now"],
  ];

  for (const [code, body, reason] of refusals) {
    await page.route("**/studio/save", (route) => route.fulfill({ status: code, contentType: "text/html", body }), { times: 1 });
    await button(page, "Save").click();
    await expect(page.locator("#studio-alert")).toContainText(reason);
    await expect(page.locator("#studio-alert")).toContainText("Your text is kept");
  }
  expect(complaints.take(/status of (429|503)/)).toHaveLength(refusals.length);
  await save(page, 1);
});
