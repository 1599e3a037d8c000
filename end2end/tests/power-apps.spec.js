import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { heading, link, signIn } from "../support/actions.js";
import { MAYA, PRIYA, SAM, SIOBHAN, TENANT_ID } from "../support/company.js";
import { dashboard, expect, shell, test } from "../support/hosts.js";
import { signInFrom, windowFrom } from "../support/in-host.js";

const BUILT = fileURLToPath(new URL("../../integrations/power-apps/out", import.meta.url));
const [CARD, DAY] = [0, 1];

test.beforeEach(async ({ context, demo }) => {
  if (!existsSync(BUILT)) throw new Error("The Power Apps controls are not built. Run scripts/test pcf.");
  await context.route(new RegExp(`^${demo.hostsUrl}/(controls|WebResources)/`), (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill({ path: BUILT + pathname.replace("WebResources", "web-resource") });
  });
});

const form = (demo, query) => `${demo.hostsUrl}/power-apps.html?${new URLSearchParams({ controls: "", ...query })}`;

const button = (scope, name) => scope.getByRole("button", { name, exact: true });

/** Both frames are there, so an index means the same one from now on. */
async function openForm(page, demo, query) {
  await page.goto(form(demo, query));
  await expect(page.locator('iframe[src*="/embed/"]')).toHaveCount(2);
}

async function expectBothShown(page) {
  await expect(heading(dashboard(page, CARD), SIOBHAN.name)).toBeVisible();
  await expect(heading(dashboard(page, DAY), "Agenda")).toBeVisible();
}

test("when the silent attempt fails, one popup signs in both controls", async ({ page, context, demo }) => {
  // Entra knows Maya, but cannot see its cookie from inside a frame.
  await signIn(page, MAYA);
  const attempts = [];
  context.on("request", (request) => {
    const { pathname, searchParams } = new URL(request.url());
    if (pathname.endsWith("/authorize")) attempts.push([pathname.split("/")[1], searchParams.get("login_hint"), searchParams.get("prompt")]);
  });
  await openForm(page, demo);
  await expect(button(shell(page, CARD), "Sign in")).toBeVisible();
  await signInFrom(button(shell(page, DAY), "Sign in"));

  await expectBothShown(page);
  expect(attempts[0]).toEqual([TENANT_ID, MAYA.upn, "none"]);
  expect(attempts.filter(([, , prompt]) => prompt !== "none")).toEqual([[TENANT_ID, MAYA.upn, null]]);
  await expect.poll(() => context.pages().length).toBe(1);
  await expect(button(shell(page, DAY), "Switch account")).toBeHidden();
});

test.describe("with third-party cookies", () => {
  test.use({ thirdPartyCookies: true });

  test("both controls and the web resource sign in without a click", async ({ page, context, demo }) => {
    // Chromium takes a page that the test serves for a public one, which needs leave to frame a local address.
    await context.grantPermissions(["local-network-access"], { origin: demo.hostsUrl });
    await signIn(page, MAYA);
    await openForm(page, demo, { webResource: "/groups", value: "", default: demo.url });

    await expectBothShown(page);
    await expect(heading(dashboard(page.getByTitle("Web resource").contentFrame()), "Groups")).toBeVisible();
  });
});

test("the person card loads the library when it is first needed, and finds a name with a quote", async ({ page, demo }) => {
  const libraries = [];
  page.on("request", (request) => request.url().includes("/Library/libs/") && libraries.push(request.url()));
  await page.goto(form(demo, { controls: "PersonCard", owner: "" }));
  await expect(page.getByText("No user is chosen.")).toBeVisible();
  expect(libraries).toEqual([]);

  const field = page.getByRole("searchbox", { name: "Find a user" });
  for (const text of ["%", "') or contains(fullname,'a&$top=1"]) {
    await field.fill(text);
    await field.press("Enter");
    await expect(page.getByRole("status")).toHaveText(`No user's name contains "${text}".`);
  }
  await field.fill("O'Neil");
  await field.press("Enter");
  await page.getByRole("button", { name: SIOBHAN.name }).click();
  await signInFrom(button(shell(page), "Sign in"));

  await expect(heading(dashboard(page), SIOBHAN.name)).toBeVisible();
  expect(libraries).toHaveLength(1);
});

test("an account other than the host's is noticed, and can be switched in every frame at once", async ({ page, demo }) => {
  await openForm(page, demo, { user: SAM.upn });
  await signInFrom(button(shell(page, DAY), "Sign in"));
  await expectBothShown(page);

  await openForm(page, demo, { user: PRIYA.upn });
  const warning = `signed in as ${SAM.upn}, but you use this app as priya.raman@kestrel-labs.example`;
  await expect(shell(page, CARD).getByText(warning)).toBeVisible();
  const popup = await signInFrom(button(shell(page, DAY), "Switch account"));
  await popup.getByRole("button", { name: PRIYA.name }).click();
  await expect(shell(page, CARD).getByText(warning)).toBeHidden();
  await expect(shell(page, DAY).getByText(warning)).toBeHidden();

  // Plain frames carry no object id, so names are compared.
  await page.goto(`${demo.hostsUrl}/power-apps.html`);
  await expect(shell(page, DAY).getByText(`but you use this app as ${MAYA.upn}`)).toBeVisible();
  const guestHint = new URLSearchParams({ page: "/groups", login_hint: PRIYA.upn.toUpperCase() });
  await page.getByTitle("Dayboard dashboard").evaluate((frame, src) => (frame.src = src), `${demo.url}/embed/power-apps?${guestHint}`);
  await expect(heading(dashboard(page, DAY), "Groups")).toBeVisible();
  await expect(button(shell(page, DAY), "Switch account")).toBeHidden();
});

test("a blocked popup and a closed one are explained, and the next one works", async ({ page, demo }) => {
  await page.goto(form(demo, { controls: "Dashboard" }));
  const signInButton = button(shell(page), "Sign in");
  // Playwright turns the popup blocker off.
  await signInButton.evaluate(() => {
    const open = window.open.bind(window);
    const outcomes = [() => null];
    window.open = (...given) => (outcomes.shift() ?? open)(...given);
  });

  await signInButton.click();
  await expect(shell(page).getByText("The browser blocked the sign-in window")).toBeVisible();
  await (await windowFrom(signInButton)).close();
  await expect(shell(page).getByText("closed before sign-in finished")).toBeVisible();
  await signInFrom(signInButton);
  await expect(heading(dashboard(page), "Agenda")).toBeVisible();
});

test("a card's further check is met in the popup", async ({ page, demo, sandbox }) => {
  await sandbox.change({ stepUp: "graph" });
  await page.goto(form(demo, { controls: "Dashboard" }));
  await signInFrom(button(shell(page), "Sign in"));
  await link(dashboard(page), "Verify").click();
  await signInFrom(button(shell(page), "Verify"));

  await expect(heading(dashboard(page), /^Today/)).toBeVisible();
  await expect(link(dashboard(page), "Verify")).toBeHidden();
});

test("an unlisted origin that opens the popup itself receives no handoff", async ({ page, context, demo, complaints }) => {
  await page.goto(form(demo, { controls: "Dashboard" }));
  const signInButton = button(shell(page), "Sign in");
  await signInButton.evaluate(() => {
    window.open = (address) => void (window.popupAddress = address);
  });
  await signInButton.click();
  const address = await shell(page).locator("body").evaluate(() => window.popupAddress);

  const stranger = await context.newPage();
  const unlisted = demo.hostsUrl.replace("127.0.0.1", "stranger.test");
  await stranger.route(`${unlisted}/`, (route) => route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }));
  await stranger.goto(unlisted);
  const opened = context.waitForEvent("page");
  await stranger.evaluate((url) => {
    window.heard = [];
    addEventListener("message", ({ data }) => window.heard.push(data));
    open(url);
  }, address);
  const popup = await opened;
  await button(popup, "Continue").click();
  await expect(heading(popup, "Signed in")).toBeVisible();
  // The relay has handed over by now. Messages keep their order, so the marker comes after that.
  await popup.evaluate(() => opener.postMessage("marker", "*"));
  await expect.poll(() => stranger.evaluate(() => window.heard)).toEqual(["marker"]);
  complaints.take(/Foreign request: https:\/\/stranger\.test/);
});

test("an address that is missing or not https is explained", async ({ page, demo }) => {
  const alert = page.getByRole("region", { name: "My day" }).getByRole("alert");
  await page.goto(form(demo, { value: "" }));
  await expect(alert).toContainText("Its address is not set. Ask an administrator to set the environment variable dayb_DayboardUrl");

  await page.goto(form(demo, { value: "http://localhost", default: demo.url }));
  await expect(alert).toContainText('"http://localhost" is not an https address');
  await expect(page.locator("iframe")).toHaveCount(0);
});
