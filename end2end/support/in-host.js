// What the tests of Teams and Office do alike.
import { shell } from "./hosts.js";
import { button } from "./studio.js";

/** Presses a button of the shell, and returns the window that the host opens. */
export async function openWindow(page, name) {
  const opened = page.context().waitForEvent("page");
  await button(shell(page), name).click();
  return opened;
}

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
