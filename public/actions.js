// Posts each `form[data-action]` in place, says what came of it and shows the change. The server's
// half is `server/src/features/actions`.

import { patchChildren } from "./patch.js";
import { reload, TICKET } from "./reload.js";

const TOAST_LIFE = 5_000;
const NO_ANSWER = "Dayboard did not answer, and may have done this all the same. Check before you try again.";

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const toasts = make("div", { className: "db-toasts", ariaLive: "polite" });
document.body.append(toasts);
const busy = new WeakSet();

export function announce(message) {
  const toast = make("p", { className: "db-toast", textContent: message });
  toasts.replaceChildren(toast);
  setTimeout(() => toast.remove(), TOAST_LIFE);
}

/** It stays until it is dismissed or the next action begins. */
export function complain({ detail, link }) {
  const toast = make("div", { className: "db-toast db-toast-problem", role: "alert" });
  const close = make("button", { className: "db-button", type: "button", textContent: "Dismiss" });
  close.addEventListener("click", () => toast.remove());
  toast.append(make("p", { textContent: detail }));
  // In another tab, so that what was typed is still here afterwards.
  if (link) toast.append(make("a", { className: "db-button", href: link.href, target: "_blank", textContent: link.label }));
  toast.append(close);
  toasts.replaceChildren(toast);
}

/** Refusals from outside the action, such as "signed out", come as a page. */
function read(text) {
  try {
    return JSON.parse(text);
  } catch {
    const notice = make("template", { innerHTML: text }).content.querySelector(".db-notice > p");
    return { detail: notice?.textContent ?? NO_ANSWER };
  }
}

function aroundOf(element) {
  return element ? [element, ...aroundOf(element.parentElement)] : [];
}

async function fetchRegions(selector) {
  const response = await fetch(location.href, { redirect: "manual" }).catch(() => null);
  const { content } = make("template", { innerHTML: response?.ok ? await response.text().catch(() => "") : "" });
  for (const one of selector.split(",")) {
    const [shown, fresh] = [document, content].map((root) => root.querySelector(`${one}:not(.db-saved *)`));
    if (shown && fresh) patchChildren(shown, fresh);
  }
}

/** Renders again the regions that `data-changes` names, or the component with a ticket, or the cards. */
async function showChange(element) {
  const around = aroundOf(element);
  const hadFocus = (element.closest("details") ?? element).contains(document.activeElement);
  const component = around.find((one) => one.querySelector(TICKET));
  if (element.dataset.changes) await fetchRegions(element.dataset.changes);
  else if (component) await reload(component, { inPlace: true });
  else if (!element.closest(".db-flyout")) await (await import("./refresh.js")).refreshAfterChange();
  const focused = document.activeElement;
  if (!hadFocus || (focused !== document.body && focused.checkVisibility())) return;
  const controls = (one) => [...one.querySelectorAll("summary, button, a[href], input")].filter((c) => c.checkVisibility());
  around.filter((one) => one.isConnected).map(controls).find((found) => found.length)?.[0].focus();
}

async function submit(form, submitter) {
  const body = new URLSearchParams(new FormData(form, submitter));
  const request = { method: "POST", body, headers: { accept: "application/json" }, redirect: "manual" };
  toasts.replaceChildren();
  const address = submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  const response = await fetch(address, request).catch(() => null);
  const reply = read((await response?.text().catch(() => "")) ?? "");
  // Without an answer the key stays, so that trying again cannot write twice.
  if (reply.message ?? reply.status) {
    form.querySelector("[name=key]").value = crypto.getRandomValues(new Uint32Array(3)).join("-");
  }
  if (!response?.ok) {
    complain(reply);
    if (response?.status === 409 || response?.status === 404) await showChange(form);
    return;
  }
  announce(reply.message);
  form.reset();
  const details = form.closest("details[data-closes]");
  if (details) {
    details.open = false;
    details.querySelector("summary").focus();
  }
  // A listener that shows the change itself cancels this.
  const acted = new CustomEvent("dayboard:acted", { detail: reply, bubbles: true, cancelable: true });
  if (form.dispatchEvent(acted)) await showChange(form);
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches("form[data-action]") || event.defaultPrevented) return;
  event.preventDefault();
  if (busy.has(form)) return;
  busy.add(form);
  form.ariaBusy = "true";
  try {
    await submit(form, event.submitter);
  } finally {
    busy.delete(form);
    form.ariaBusy = null;
  }
});

document.addEventListener("keydown", (event) => {
  const details = event.key === "Escape" && event.target.closest?.("details[data-closes][open]");
  if (!details) return;
  details.open = false;
  details.querySelector("summary").focus();
});
