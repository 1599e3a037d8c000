// Renders a component again from its ticket; see `app/src/markup/ticket.rs`.

import { patchChildren } from "./patch.js";

export const TICKET = ":scope > template[data-ticket]";

/**
 * Resolves to "reloaded", "kept", or "gone" if asking again is pointless. A poll leaves a component
 * that is in use as it is. `inPlace` keeps the nodes that stay, and with them the focus.
 */
export async function reload(component, { isPoll = false, inPlace = false } = {}) {
  const mark = component.querySelector(TICKET);
  const response = await fetch("/cards/poll", { method: "POST", body: mark.dataset.ticket }).catch(() => null);
  const markup = response?.ok ? await response.text().catch(() => null) : null;
  // The session has ended, or the page has been edited.
  if (!mark.isConnected || response?.status === 401 || response?.status === 410) return "gone";
  // Replacing the content would take the focus, or close a card, under the person using it.
  if (markup === null || (isPoll && component.matches(":focus-within, :has([aria-expanded])"))) return "kept";
  if (inPlace) patchChildren(component, Object.assign(document.createElement("template"), { innerHTML: markup }).content);
  else component.innerHTML = markup;
  component.dispatchEvent(new CustomEvent("dayboard:reloaded", { bubbles: true }));
  return "reloaded";
}
