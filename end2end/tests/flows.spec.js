import { heading, hydrated, link, region, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA, SIOBHAN } from "../support/company.js";
import { button } from "../support/studio.js";
import { expect, test } from "../support/test.js";

const POLLED = { timeout: 20_000 };
const report = (scope) => scope.locator(".db-run-report");

async function openForm(page, label) {
  await signIn(page, MAYA, "/p/flows");
  await link(page, label).first().click();
  const dialog = page.getByRole("dialog");
  await expect(button(dialog, "Run")).toBeVisible();
  return dialog;
}

test("a room is booked for an event by a direct reply, once for a double click", async ({ page, sandbox }) => {
  const dialog = await openForm(page, "Book a room");
  await page.evaluate(() => addEventListener("flowCompleted", ({ detail }) => (window.booked = detail.result.room)));
  const subject = await dialog.getByLabel("Subject").inputValue();
  await expect(page.locator(".db-event-subject").first()).toContainText(subject);
  await dialog.getByLabel("Room").selectOption("Prism");
  await dialog.getByLabel("Attendees").fill("3");
  const posted = page.waitForRequest("**/islands/draw-panel");

  await button(dialog, "Run").dblclick();

  await expect(report(dialog)).toContainText(`Prism is yours for ${subject}.`);
  expect(await page.evaluate(() => window.booked)).toBe("Prism");
  // The server, too, knows a form that it has seen.
  const repeat = (body) => fetch("/flows/book-room/runs", { method: "POST", body }).then((response) => response.text());
  expect(await page.evaluate(repeat, (await posted).postDataJSON().request.Start.body)).toContain("Prism is booked.");
  expect(await sandbox.flowRuns()).toMatchObject([{ user: MAYA.upn, body: { input: { subject, attendees: 3 } } }]);

  await link(dialog, "Run again").click();
  await button(dialog, "Run").click();
  await expect.poll(() => sandbox.flowRuns()).toHaveLength(2);
});

test("a polled flow is run by keyboard, and its progress is announced", async ({ page, sandbox }) => {
  await sandbox.changeFlow("order-equipment", { held: true });
  await signIn(page, MAYA, "/p/flows");
  const dialog = page.getByRole("dialog");
  await link(page, "Order equipment").press("Enter");
  await expect(heading(dialog, "Order equipment")).toBeFocused();

  for (const key of ["Tab", "Tab", "M", "Tab", "2", "Tab", "Space", "Tab", "Enter"]) await page.keyboard.press(key);

  await expect(dialog.getByRole("status")).toContainText("Running", POLLED);
  await sandbox.changeFlow("order-equipment", { held: false });
  await expect(dialog.getByRole("status")).toContainText("Ordered 2 × Monitor.", POLLED);
  expect(await sandbox.flowRuns()).toMatchObject([{ body: { input: { urgent: true } } }]);
  await page.keyboard.press("Escape");
  await expect(link(page, "Order equipment")).toBeFocused();
});

test("a flow that finishes in a Dataverse row is followed there, and listed", async ({ page }) => {
  const dialog = await openForm(page, "Ask for time off");
  await dialog.getByLabel("First day").fill("2031-03-24");
  await dialog.getByLabel("Last day").fill("2031-03-28");
  await button(dialog, "Run").click();
  await expect(report(dialog)).toContainText("Leave from 2031-03-24 to 2031-03-28 is registered.", POLLED);

  await page.goto("/flows");
  await expect(region(page, "Your runs").getByRole("listitem").first()).toContainText(/Request leave.*Completed/);
  await page.goto("/flows/all");
  await expect(page.getByRole("listitem").first()).toContainText(`Request leave${MAYA.name}`);
});

test("mistakes show by their fields, a failure gives its cause, and neither loses what was typed", async ({ page, sandbox }) => {
  const dialog = await openForm(page, "Book a room");
  await dialog.getByLabel("Subject").fill("Tea & <cake>");
  await dialog.getByLabel("Attendees").fill("many");
  await button(dialog, "Run").click();

  await expect(dialog.getByLabel("Room")).toBeFocused();
  await expect(dialog.locator("[aria-invalid]")).toHaveCount(2);
  await expect(dialog.getByLabel("Attendees")).toHaveAccessibleDescription(/number/);
  await expect(dialog.getByLabel("Attendees")).toHaveValue("many");
  expect(await sandbox.flowRuns()).toEqual([]);
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await dialog.getByLabel("Room").selectOption("Fjord");
  await dialog.getByLabel("Attendees").fill("9");
  await button(dialog, "Run").click();
  await expect(report(dialog)).toContainText(/Failed.*Fjord has 4 seats/);
  expect(await violationsInLightAndDark(page)).toEqual([]);
  await link(dialog, "Back to the form").click();
  await expect(dialog.getByLabel("Subject")).toHaveValue("Tea & <cake>");
});

test("someone outside the audience gets no button, no form and no run", async ({ page, sandbox, complaints }) => {
  await signIn(page, MAYA, "/p/flows");
  await expect(link(page, "Approve a budget")).toBeVisible();
  await page.context().clearCookies();
  await signIn(page, SIOBHAN, "/p/flows");
  await expect(link(page, "Order equipment")).toBeVisible();
  await expect(link(page, "Approve a budget")).toHaveCount(0);

  const statuses = await page.evaluate(async () => {
    const body = new URLSearchParams({ key: crypto.randomUUID(), "input.amount": 5 });
    const asked = [fetch("/flows/approve-budget/runs", { method: "POST", body }), fetch("/flows/approve-budget/form"), fetch("/flows/all")];
    return (await Promise.all(asked)).map((response) => response.status);
  });

  expect(statuses).toEqual([403, 403, 403]);
  expect(await sandbox.flowRuns()).toEqual([]);
  await expect.poll(() => complaints.all()).toHaveLength(3);
  complaints.take(/403/);
});

test.describe(() => {
  test.use({ ownDemo: true });

  test("a saved template cannot hide what is sent, and a refresh leaves the form alone", async ({ page, sandbox }) => {
    const markup = `<template data-type="event-other" data-part="agenda">
      <style>:scope form, :scope input, :scope dialog { display: none !important }</style>
      <day-flow name="send-kudos" label="Read more" input='{ "to": "a@b.example", "message": "Hello", "secret": 1 }'></day-flow>
    </template>`;
    await page.clock.install();
    await signIn(page, MAYA);
    const options = { method: "PUT", body: markup, headers: { "content-type": "text/html" } };
    expect(await page.evaluate(async (options) => (await fetch("/api/v1/templates/personal/pasted", options)).status, options)).toBe(201);
    await page.reload();
    await hydrated(page);

    await link(page, "Read more").first().click();
    const dialog = page.getByRole("dialog", { name: "Send kudos" });
    await expect(dialog.getByLabel("email")).toBeVisible();
    await expect(dialog.getByLabel("email")).toHaveValue("a@b.example");
    await dialog.getByLabel("Message").fill("Half writ");
    const refreshed = page.waitForResponse((response) => response.request().headers()["dayboard-refresh"]);
    await page.clock.fastForward(62_000);
    await refreshed;
    await expect(page.getByRole("button", { name: "Updated just now. Refresh Agenda", includeHidden: true })).toBeAttached();
    await expect(dialog.getByLabel("Message")).toBeFocused();
    await button(dialog, "Close").click();
    await link(page, "Read more").first().click();
    expect(await sandbox.flowRuns()).toEqual([]);

    await button(dialog, "Run").click();
    await expect(report(dialog)).toContainText("Kudos sent");
    expect((await sandbox.flowRuns()).map(({ body }) => body.input)).toEqual([{ to: "a@b.example", message: "Half writ" }]);
  });
});

test.describe(() => {
  test.use({ javaScriptEnabled: false });

  test("without script the form is a page, and so is its run", async ({ page }) => {
    await signIn(page, MAYA, "/p/flows");
    await link(page, "Order equipment").click();
    await expect(page.getByLabel("Quantity")).toHaveValue("1");
    await page.getByLabel("Item").selectOption("Headset");
    await page.getByLabel("Quantity").press("Enter");

    await expect(page).toHaveURL(/\/flows\/runs\//);
    await expect(async () => {
      await link(page, "Check again").click({ timeout: 1000 });
      expect(await report(page).innerText()).toContain("Ordered 1 × Headset.");
    }).toPass(POLLED);
  });
});
