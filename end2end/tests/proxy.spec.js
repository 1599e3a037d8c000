import { accountButton, link, loaded, openCard, placeholders, region, signIn, signInAddress, signOut } from "../support/actions.js";
import { startCluster } from "../support/cluster.js";
import { KASIA, MAYA } from "../support/company.js";
import { DAYBOARD_HOST } from "../support/names.js";
import { save, write } from "../support/studio.js";
import { expect, test as base } from "../support/test.js";

const test = base.extend({
  demo: async ({}, use, testInfo) => {
    const cluster = await startCluster();
    await use(cluster);
    if (testInfo.status !== testInfo.expectedStatus) {
      const logs = [await cluster.proxy.logs(), ...cluster.instances.map((instance) => instance.output())];
      await testInfo.attach("logs", { body: logs.join("\n") });
    }
    await cluster.stop();
  },
});

test.use({ ignoreHTTPSErrors: true });

const LONGER_THAN_THE_TEST = 600_000;

/** The one instance whose log names the route. */
async function instanceThatServed({ instances }, route) {
  const served = () => instances.filter((instance) => instance.output().includes(route));
  await expect.poll(() => served().length).toBe(1);
  return served()[0];
}

const cookieHeader = async (page) => (await page.context().cookies()).map(({ name, value }) => `${name}=${value}`).join("; ");

/** Goes round the proxy, which does not let a client choose. */
const askEach = ({ instances }, path, cookie) =>
  Promise.all(instances.map(({ address }) => fetch(`http://${address}${path}`, { headers: { cookie }, redirect: "manual" })));

test("sign-in starts on one instance and finishes on the other", async ({ page, demo }) => {
  await page.goto("/auth/login");
  const first = await instanceThatServed(demo, "/auth/login");
  await first.kill();
  const callback = page.waitForRequest(/\/auth\/callback/);
  await page.getByText(MAYA.name).click();

  await expect(accountButton(page, MAYA)).toBeVisible();
  await expect(region(page, "Inbox")).toContainText("Your week ahead");
  expect(await instanceThatServed(demo, "/auth/callback")).not.toBe(first);

  await test.step("the proxy logs the callback without its code", async () => {
    await expect.poll(demo.proxy.logs).toContain("/auth/callback");
    expect(await demo.proxy.logs()).not.toContain(new URL((await callback).url()).searchParams.get("code"));
  });
});

test("a person goes on working when the instance that signed them in is killed", async ({ page, demo }) => {
  await signIn(page, MAYA);
  const session = await cookieHeader(page);
  await (await instanceThatServed(demo, "/auth/callback")).kill();
  // From here on, a new sign-in would fail.
  await demo.sandbox.addFault({ pathContains: "/authorize", status: 503 });

  const card = await openCard(page, region(page, "People you work with").getByRole("link", { name: KASIA.name }));
  await expect(card).toContainText(KASIA.mail);
  await page.keyboard.press("Escape");
  await link(page.getByRole("navigation").first(), "Mail").click();
  await expect(region(page, "Messages")).toContainText(`Your week ahead, ${MAYA.name}`);
  await expect(accountButton(page, MAYA)).toBeVisible();
  expect(await cookieHeader(page)).toBe(session);
});

test("a template save and a sign-out take effect on both instances", async ({ page, demo }) => {
  await signIn(page, MAYA, "/studio/edit?layer=personal&name=events");
  const cookie = await cookieHeader(page);
  const agendas = async () => Promise.all((await askEach(demo, "/agenda", cookie)).map((reply) => reply.text()));
  const statuses = async () => (await askEach(demo, "/api/v1/me", cookie)).map((reply) => reply.status);
  for (const agenda of await agendas()) expect(agenda).toContain("Company all-hands");

  for (const version of [1, 2]) {
    await write(page, `<template data-type="event" data-part="agenda">Take ${version}: {{ event.subject }}</template>`);
    await save(page, version);
    for (const agenda of await agendas()) expect(agenda).toContain(`Take ${version}: Company all-hands`);
  }
  await page.goto("/agenda");
  await expect(page.getByRole("main")).toContainText("Take 2: Company all-hands");
  await loaded(page);

  expect(await statuses()).toEqual([200, 200]);
  await signOut(page, MAYA);
  await page.waitForURL("/auth/signed-out");
  expect(await statuses()).toEqual([401, 401]);
});

test("cards pass the proxy while the page is still open", async ({ page, sandbox }) => {
  await sandbox.addFault({ pathContains: "/calendarView", delayMs: LONGER_THAN_THE_TEST });
  await page.goto(signInAddress(MAYA), { waitUntil: "commit" });

  await expect(region(page, "Inbox")).toContainText("Your week ahead");
  // A buffer would hold back the last bytes, so only the two cards that need the calendar may be missing.
  await expect(placeholders(page.getByRole("region"))).toHaveCount(2);
  await expect(placeholders(region(page, "Agenda"))).toBeAttached();
  expect(await page.evaluate(() => document.readyState)).toBe("loading");
});

test("http leads to https, with HTTP/2, HSTS and a cookie for this host alone", async ({ page, demo }) => {
  await signIn(page, MAYA);
  const reply = await page.goto("/settings");
  expect(await reply.headerValue("strict-transport-security")).toBe("max-age=31536000");
  expect(await page.evaluate(() => performance.getEntriesByType("navigation")[0].nextHopProtocol)).toBe("h2");
  expect(await page.context().cookies()).toContainEqual(
    expect.objectContaining({ name: "__Host-dayboard-session", domain: DAYBOARD_HOST, secure: true, httpOnly: true }),
  );

  const headers = { host: DAYBOARD_HOST };
  const plain = await page.request.get(`http://127.0.0.1:${demo.httpPort}/mail?unread=1`, { headers, maxRedirects: 0 });
  expect(plain.status()).toBe(308);
  expect(new URL(plain.headers().location)).toMatchObject({ protocol: "https:", hostname: DAYBOARD_HOST, search: "?unread=1" });
});

test("long headers and large bodies reach Dayboard", async ({ page, complaints }) => {
  await signIn(page, MAYA, `/settings?${"long".repeat(250)}`);
  const send = (path, options) =>
    page.evaluate(([path, options]) => fetch(path, options).then(async (reply) => [reply.status, await reply.text()]), [path, options]);
  const upload = (bytes) =>
    send("/api/v1/templates/personal/large", {
      method: "PUT",
      headers: { "content-type": "text/html" },
      body: `<template name="large">${"x".repeat(bytes)}</template>`,
    });

  expect(await send("/api/v1/me", { headers: { "x-padding": "x".repeat(20_000) } })).toEqual([200, expect.stringContaining(MAYA.id)]);
  expect(await upload(250_000)).toEqual([201, expect.stringContaining("large")]);
  expect(await upload(1_050_000)).toEqual([413, expect.stringContaining("at most 1 MB")]);
  expect(complaints.take(/413/)).toHaveLength(1);
});

test("a callback that no instance answers leaves no code in the proxy's logs", async ({ page, demo, complaints }) => {
  await Promise.all(demo.instances.map((instance) => instance.kill()));
  const failed = page.waitForResponse(/\/auth\/callback/);
  // Chromium counts an error without a body as a failed navigation.
  await page.goto("/auth/callback?code=private-code&state=private-state").catch(() => {});

  expect((await failed).status()).toBeGreaterThanOrEqual(502);
  await expect.poll(demo.proxy.logs).toContain("/auth/callback");
  expect(await demo.proxy.logs()).not.toContain("private-");
  complaints.take(/status of 50[23]/);
});
