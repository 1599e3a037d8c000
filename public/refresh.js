// Keeps a page's live parts current, says how old each is, and asks again for any part that is old
// or has failed. See `app/src/shell/live.rs`.

import { childrenOf, patchChildren } from "./patch.js";

const MINUTE = 60_000;
const TICK = 1_000;
/** Doubles up to a minute, so that open pages do not add to an outage. */
const FIRST_RETRY = 4_000;
/** Longer than the server waits for Graph. */
const PATIENCE = 50_000;
/** Why the page stands still, and the label of the link that opens it anew. */
const SIGNED_OUT = ["You are signed out, so this page no longer updates. ", "Sign in"];
const OTHER_ACCOUNT = ["Another account has signed in, so this page no longer updates. ", "Reload"];

/**
 * By key: where the part is, its `state` as the server gave it, when its data was fetched, and
 * whether its last refresh failed. A part that is not live lies between two comments in `element`.
 */
const parts = new Map(
  [...document.querySelectorAll("[data-live]:not(.db-live *)")].map((element) => [element.dataset.live, { element }]),
);
const comments = document.createTreeWalker(document.body, NodeFilter.SHOW_COMMENT);
while (comments.nextNode()) {
  const start = comments.currentNode;
  const [word, number, state] = start.data.split(" ");
  if (word !== "again") continue;
  let end = start;
  while (end && !(end instanceof Comment && end.data === "/again")) end = end.nextSibling;
  if (end) parts.set(Number(number), { element: start.parentNode, start, end, state });
}
const buttons = document.querySelectorAll("[data-age-of]:not(.db-live *)");
const address = new URL(location.href);
// Or this tab would switch safe mode back each minute, whatever was chosen in another.
address.searchParams.delete("safe");
let lastRefresh = Date.now();
let retryPause = FIRST_RETRY;
let running = null;
let isAttended = false;
let isSignedOut = false;

const isTroubled = (part) => part.hasFailed || part.state !== "current";

function findIn({ element, start, end }, selector) {
  const children = childrenOf(element, start, end).filter((node) => node instanceof Element);
  return children.flatMap((child) => (child.matches(selector) ? child : [...child.querySelectorAll(selector)]));
}

function readAge(part) {
  const mark = part.start ? null : part.element.querySelector(":scope > template[data-state]");
  part.note = findIn(part, ".db-old").at(-1);
  part.state = mark?.dataset.state ?? part.state;
  const age = (mark ?? part.note)?.dataset.age;
  part.fetched = age ? Date.now() - Number(age) : null;
}

/** The part keeps its content, but for presence, which would pass for current. */
function markFailed(part) {
  part.hasFailed = true;
  for (const presence of findIn(part, ".db-presence, .db-presence-label")) presence.classList.add("db-outdated");
}

function setText(element, text) {
  if (element && element.textContent !== text) element.textContent = text;
}

function describe(fetched) {
  if (fetched === null) return "";
  const minutes = Math.floor((Date.now() - fetched) / MINUTE);
  if (minutes < 1) return "now";
  if (minutes < 60) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h` : `${Math.floor(minutes / 1440)} d`;
}

function showAges() {
  for (const { note, fetched } of parts.values()) {
    setText(note?.querySelector(".db-old-age"), describe(fetched).replace("now", "a moment"));
  }
  for (const button of buttons) {
    const part = parts.get(button.dataset.ageOf);
    const age = describe(part.fetched);
    const isBehind = part.hasFailed || part.state === "old";
    const sentences = [
      age && (age === "now" ? "Updated just now." : `Updated ${age} ago.`),
      isBehind && "The last refresh failed.",
      `Refresh ${button.dataset.title}`,
    ];
    button.ariaLabel = button.title = sentences.filter(Boolean).join(" ");
    button.dataset.state = running?.kind === "now" ? "busy" : isBehind ? "failed" : "";
    setText(button.lastElementChild, age);
  }
}

function update(part, { html, state }) {
  // The server has nothing, and what is shown is better than that.
  if (state === "failed" && part.state !== "failed") return markFailed(part);
  const focused = document.activeElement;
  const wanted = Object.assign(document.createElement("template"), { innerHTML: html });
  patchChildren(part.element, wanted.content, part.start, part.end);
  part.state = state;
  readAge(part);
  part.hasFailed = false;
  if (focused === document.activeElement) return;
  // If what had the focus is gone, the keyboard carries on from the top of its card.
  const top = [...buttons].find((button) => parts.get(button.dataset.ageOf) === part);
  (focused.isConnected ? focused : top)?.focus({ preventScroll: true });
}

async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (unfinished + piece.value).split("\n");
    unfinished = lines.pop();
    yield* lines;
  }
}

function showStatus(words) {
  const status = document.querySelector(":is(body, main) > .db-refresh-status p");
  status.hidden = !words;
  if (words) [status.firstChild.textContent, status.lastChild.textContent] = words;
}

/** `kind` tells the server whether this counts as using the session; see `auth/unattended.rs`. */
async function refresh(kind) {
  running?.stop.abort();
  const mine = (running = { kind, stop: new AbortController() });
  const waiting = new Set([...parts.values()].filter((part) => !part.start || isTroubled(part)));
  const wasTroubled = [...waiting].some(isTroubled);
  isAttended = false;
  showAges();
  try {
    const signal = AbortSignal.any([mine.stop.signal, AbortSignal.timeout(PATIENCE)]);
    const response = await fetch(address, { headers: { "dayboard-refresh": kind }, redirect: "manual", signal });
    // Over plain http a browser does not say that this is no navigation, and gets the redirect.
    const isOtherAccount = response.headers.has("dayboard-account");
    isSignedOut = isOtherAccount || response.status === 401 || response.type === "opaqueredirect";
    showStatus(isSignedOut && (isOtherAccount ? OTHER_ACCOUNT : SIGNED_OUT));
    for await (const line of response.ok ? linesOf(response) : []) {
      const { key, ...arrival } = JSON.parse(line);
      if (waiting.delete(parts.get(key))) update(parts.get(key), arrival);
      showAges();
    }
  } catch {
    // Offline, or cut short. The parts still waiting keep their content and are marked below.
  }
  if (running !== mine) return;
  if (!isSignedOut) waiting.forEach(markFailed);
  retryPause = wasTroubled ? Math.min(retryPause * 2, MINUTE) : FIRST_RETRY;
  running = null;
  lastRefresh = Date.now();
  showAges();
}

/** For `actions.js`. The server has dropped what the change outdated. */
export async function refreshAfterChange() {
  if (parts.size) await refresh("attended");
}

function tick() {
  if (document.hidden) return;
  showAges();
  const all = [...parts.values()];
  const pause = all.some(isTroubled) ? retryPause : all.some((part) => !part.start) ? MINUTE : Infinity;
  if (!running && !isSignedOut && Date.now() - lastRefresh >= pause) refresh(isAttended ? "attended" : "unattended");
}

for (const button of buttons) button.addEventListener("click", () => running?.kind === "now" || refresh("now"));
for (const type of ["pointerdown", "keydown", "wheel"]) addEventListener(type, () => (isAttended = true), { passive: true });
document.addEventListener("visibilitychange", tick);
setInterval(tick, TICK);
parts.forEach(readAge);
showAges();
