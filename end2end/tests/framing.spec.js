import { heading, link, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { dashboard, expect, test as base } from "../support/hosts.js";
import { signInFrom } from "../support/in-host.js";
import { startOtherSite } from "../support/other-site.js";

const SHELLS = ["teams", "office", "outlook", "power-apps"].map((host) => `/embed/${host}`);
const PAGES = ["/", "/mail", "/settings"];
const REFUSAL = /frame-ancestors/;
const SIGNED_OUT = /status of 401/;
// teams-js asks Microsoft for a list of origins, which our policy stops.
const BLOCKED_LIST = /validDomains\.json.*Content Security Policy|CSP violation: connect-src/;
const MAIL = /Your week ahead, Maya/;

const test = base.extend({
  otherSite: async ({ complaints }, use) => {
    const site = await startOtherSite();
    await use(site);
    complaints.take(new RegExp(`^Foreign request: ${site.at("[^/]+")}/`));
    site.stop();
  },
});

test.afterEach(({ complaints }) => complaints.take(BLOCKED_LIST));

/** Adds a frame to the page, and returns it once it has loaded or failed to. */
async function frame(page, address) {
  const element = await page.evaluateHandle(async (src) => {
    const added = Object.assign(document.createElement("iframe"), { src });
    await new Promise((resolve) => document.body.appendChild(added).addEventListener("load", resolve));
    return added;
  }, address);
  return element.contentFrame();
}

/** The addresses that the browser shows in a frame of the page. The others must fail on their policy. */
async function frameable(page, complaints, addresses) {
  const shown = [];
  for (const address of addresses) {
    const framed = await frame(page, address);
    const isBlocked = (await framed.evaluate(() => location.protocol)) === "chrome-error:";
    if (isBlocked) await expect.poll(() => complaints.take(REFUSAL), address).not.toEqual([]);
    else shown.push(address);
  }
  complaints.take(SIGNED_OUT);
  return shown;
}

const greeting = (page) => dashboard(page).getByRole("heading", { level: 1, name: /Maya/ });

for (const [thirdPartyCookies, expected] of [
  [false, "partitioned"],
  [true, "partitioned third-party"],
]) {
  test.describe(`with third-party cookies ${thirdPartyCookies ? "allowed" : "blocked"}`, () => {
    test.use({ thirdPartyCookies });

    test(`a frame from another site keeps these cookies: ${expected}`, async ({ page, demo, otherSite }) => {
      await page.goto(`${otherSite.at("localhost")}/set`);
      await expect(page.getByRole("paragraph")).toHaveText("Cookies: lax partitioned third-party");

      await page.goto(demo.hostsUrl);
      const framed = await frame(page, `${otherSite.at("localhost")}/set`);
      await expect(framed.getByRole("paragraph")).toHaveText(`Cookies: ${expected}`);
    });

    test("an unlisted origin frames neither a shell nor a page, signed in or not", async ({ page, demo, otherSite, complaints }) => {
      const addresses = [...SHELLS, ...PAGES].map((path) => demo.url + path);
      // A stranger, a neighbour of Dayboard's, and a neighbour of the host's, which shares its cookie partition.
      const origins = ["a.other.test", "localhost", "127.0.0.1"].map(otherSite.at);
      await page.goto(origins[0]);
      expect(await frameable(page, complaints, addresses)).toEqual([]);

      await signIn(page, MAYA);
      await page.goto(`${demo.hostsUrl}/teams.html`);
      await expect(greeting(page)).toBeVisible();
      // The listed host may.
      const mail = await frame(page, `${demo.url}/mail`);
      await expect(mail.getByRole("main")).toContainText(MAIL);

      for (const origin of origins) {
        await page.goto(origin);
        expect(await frameable(page, complaints, addresses), origin).toEqual([]);
      }
    });
  });
}

test("a listed host's frame does not get the ordinary session", async ({ page, demo, complaints }) => {
  await signIn(page, MAYA);
  const response = await page.goto("/mail");
  await expect(page.getByRole("main")).toContainText(MAIL);
  expect(response.headers()["content-security-policy"]).toContain("frame-ancestors 'none'");
  await page.goto(demo.hostsUrl);
  const answered = page.waitForResponse(`${demo.url}/mail`);
  const framed = await frame(page, `${demo.url}/mail`);
  expect((await answered).status()).toBe(401);
  await expect(framed.locator("body")).not.toContainText("Maya");
  await expect.poll(() => complaints.take(SIGNED_OUT)).toHaveLength(1);
});

test("the list of stand-in hosts leads through consent", async ({ page, demo }) => {
  await page.goto(demo.hostsUrl);
  await expect(heading(page, "Dayboard inside other apps")).toBeVisible();
  await page.getByRole("radio", { name: /^Consent/ }).check();
  await expect(page.getByRole("status")).toContainText("The tenant has changed");
  await expect(link(page, "Open Dayboard once")).toBeHidden();
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await page.getByRole("link", { name: /^Teams/ }).click();
  const atEntra = await signInFrom(link(dashboard(page), "Allow access").and(dashboard(page).locator('[href*="Mail.Read"]')));
  await atEntra.getByRole("button", { name: "Accept" }).click();
  await expect(dashboard(page).getByRole("main")).toContainText(MAIL);
});
