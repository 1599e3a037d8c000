// What the tests of the hosts do alike.
import { shell } from "./hosts.js";
import { button } from "./studio.js";

/** Clicks `target`, and returns the window that opens. */
export async function windowFrom(target) {
  const opened = target.page().context().waitForEvent("page");
  await target.click();
  return opened;
}

/** Presses a button of the shell, and returns the relay that opens. */
export const openRelay = (page, name) => windowFrom(button(shell(page), name));

/** Clicks `target`, goes on in the relay, and returns the window that visits Entra. */
export const signInFrom = async (target) => windowFrom(button(await windowFrom(target), "Continue"));

export const openWindow = (page, name) => signInFrom(button(shell(page), name));

export const calls = (page) => page.locator("#calls li");

/** Saves a personal template with the framed session. */
export async function saveTemplate(frame, markup) {
  return frame.locator("html").evaluate(async (_, body) => {
    const options = { method: "PUT", body, headers: { "content-type": "text/html" } };
    return (await fetch("/api/v1/templates/personal/mine", options)).status;
  }, markup);
}

/** As a browser that keeps no cookie in a frame, partitioned or not. */
export function dropSessionCookies(context, demo) {
  return context.route(`${demo.url}/**`, async (route) => {
    await context.clearCookies();
    await route.continue();
  });
}

/** Opens a host, signs out everywhere and opens it again. It keeps its first token, unless `renews` and it is asked with claims. */
export async function signOutWithTokenKept(page, sandbox, open, { renews }) {
  const started = page.waitForResponse("**/auth/session");
  await open();
  const first = (await started).request();
  const { authorization } = first.headers();
  const kept = authorization.split(" ")[1];
  // From a tab's session, once no page is left whose requests would fail.
  await page.goto("about:blank");
  await page.request.post(first.url(), { headers: { authorization } });
  await page.request.post("/auth/logout-everywhere", { headers: { origin: new URL(first.url()).origin }, maxRedirects: 0 });
  // A token from the very second of the sign-out would count as older.
  await sandbox.change({ clockOffsetSeconds: 2 });
  await page.route("**/sso-token", (route) => (renews && route.request().postDataJSON().claims ? route.continue() : route.fulfill({ json: { token: kept } })));
  await open();
}
