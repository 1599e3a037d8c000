// Turns the studio's plain form into an editor with a live preview.

import { appendTemplate, replaceField, replaceText } from "./code";
import { templateCompletions } from "./completion";
import { type Copy, LocalCopy } from "./copy";
import { button, byId, element, streamed } from "./dom";
import { Inspector } from "./inspector";
import { showProblems } from "./problems";
import { post, type Previewed, type Problem, type Saved, SIGNED_OUT, STALE } from "./server";
import type { Vocabulary } from "./vocabulary";

const PAUSE_BEFORE_PREVIEW_MS = 300;

const form = byId("form", HTMLFormElement);
const field = byId("markup", HTMLTextAreaElement);
const layer = byId("layer", HTMLInputElement).value;
const name = byId("name", HTMLInputElement);
const basedOn = byId("based-on", HTMLInputElement);
const scene = byId("scene", HTMLSelectElement);
const status = byId("status", HTMLParagraphElement);
const alert = byId("alert", HTMLDivElement);
const preview = byId("preview", HTMLDivElement);
const hasConflict = document.getElementById("studio-conflict") !== null;

const vocabulary = JSON.parse(form.dataset.vocabulary ?? "") as Vocabulary;
const inspector = new Inspector(vocabulary, (template) => appendTemplate(view, template));
const view = replaceField(field, vocabulary, templateCompletions(vocabulary, (path) => inspector.fieldsOf(path)), edited);

const copyForName = () => new LocalCopy(form.dataset.person ?? "", layer, name.value.toLowerCase());
let copy = copyForName();
/** Null while the text on the server is not known to be in the editor. */
let savedText = "unsaved" in form.dataset ? null : field.defaultValue;
/** The reason why this text was not saved stays until the text changes. */
let refusedText: string | null = null;
let wouldBeLost = false;
let timer: number | undefined;
let previewWanted = false;
let requests = Promise.resolve();

/** One request at a time, so that neither an older draft nor its preview can land after a newer one. */
function inTurn(request: () => Promise<void>) {
  requests = requests.then(request).catch(reportError);
}

function fields() {
  return new URLSearchParams({ layer, name: name.value, based_on: basedOn.value, scene: scene.value, markup: field.value });
}

function keepCopy(onServer: boolean) {
  if (field.value === savedText) {
    copy.forget();
    wouldBeLost = false;
  } else {
    wouldBeLost = !copy.write({ markup: field.value, basedOn: basedOn.value, onServer }) && !onServer;
  }
}

function say(text: string, ...actions: HTMLElement[]) {
  alert.replaceChildren(element("p", "", text), ...actions);
}

function sayWhy(failure: { status: number; explanation: string }) {
  if (failure.status !== SIGNED_OUT) return say(failure.explanation);
  const signIn = element("a", "db-button", "Sign in again");
  signIn.href = `/auth/login?${new URLSearchParams({ return_to: location.pathname + location.search })}`;
  say("Your session has ended. Your text is kept in this browser, and will be here when you are back.", signIn);
}

function edited() {
  keepCopy(false);
  status.textContent = field.value === savedText ? "No changes" : "Unsaved changes";
  clearTimeout(timer);
  timer = setTimeout(askForPreview, PAUSE_BEFORE_PREVIEW_MS);
}

function askForPreview() {
  if (previewWanted) return;
  previewWanted = true;
  inTurn(async () => {
    previewWanted = false;
    const sent = fields();
    const reply = await post<Previewed>("/studio/preview", sent);
    if (!reply.ok) return sayWhy(reply);
    await streamed;
    if (reply.value.html !== null) {
      preview.innerHTML = reply.value.html;
      inspector.refresh();
    }
    // The problems of an older text would be underlined in the wrong places.
    if (sent.get("markup") !== field.value) return;
    keepCopy(true);
    if (field.value !== refusedText) alert.replaceChildren();
    showProblems(view, reply.value.problems);
    byId("paused", HTMLParagraphElement).hidden = reply.value.html !== null;
  });
}

async function save() {
  const sent = fields();
  const reply = await post<Saved>("/studio/save", sent);
  if (!reply.ok) {
    status.textContent = "Not saved";
    refusedText = reply.status === SIGNED_OUT ? null : sent.get("markup");
    // The form's own answer is the page that shows both texts.
    return reply.status === STALE ? submitAsPlainForm() : sayWhy(reply);
  }
  const isFirstHere = basedOn.value === "" || hasConflict;
  basedOn.value = String(reply.value.version);
  savedText = sent.get("markup");
  keepCopy(false);
  alert.replaceChildren();
  document.getElementById("studio-draft")?.remove();
  // The page of a saved file has more on it: history, export and delete.
  if (isFirstHere) return location.replace(reply.value.address);
  status.textContent = field.value === savedText ? `Saved as version ${reply.value.version}` : "Unsaved changes";
}

function submitAsPlainForm() {
  form.append(Object.assign(element("input", ""), { type: "hidden", name: "intent", value: "save" }));
  form.submit();
}

function restore(kept: Copy) {
  basedOn.value = kept.basedOn;
  replaceText(view, kept.markup);
  status.textContent = "Unsaved changes, restored from this browser";
}

function offerCopy() {
  const kept = copy.read();
  if (!kept) return;
  if (kept.markup === field.value) return keepCopy(kept.onServer);
  if (!kept.onServer) return restore(kept);
  // The server had this text and has moved on, so the person decides.
  const drop = () => {
    copy.forget();
    alert.replaceChildren();
  };
  say("This browser has other unsaved text for this file.", button("db-button", "Use it", () => restore(kept)), button("db-button", "Drop it", drop));
}

/** Makes a reload, or the return from signing in, open this draft. */
function keepAddress() {
  history.replaceState(null, "", `/studio/edit?${new URLSearchParams({ layer, name: name.value, scene: scene.value })}`);
}

form.addEventListener("submit", (event) => {
  const intent = event.submitter instanceof HTMLButtonElement ? event.submitter.value : "save";
  clearTimeout(timer);
  if (intent === "discard") {
    wouldBeLost = false;
    return copy.forget();
  }
  event.preventDefault();
  status.textContent = "Saving…";
  inTurn(save);
  askForPreview();
});
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  form.requestSubmit();
});
addEventListener("beforeunload", (event) => {
  if (wouldBeLost) event.preventDefault();
});
name.addEventListener("change", () => {
  if (!name.reportValidity()) return;
  copy.forget();
  copy = copyForName();
  keepAddress();
  edited();
});
scene.addEventListener("change", () => {
  keepAddress();
  askForPreview();
});

// A card opened from the preview reads the stored draft, and an untouched example has none yet.
const storeDraft = () => inTurn(async () => void (await post("/studio/preview", fields())));
if (savedText === null && !hasConflict) for (const type of ["pointerenter", "focusin"]) preview.addEventListener(type, storeDraft, { once: true });

// This page answered a post, so its address names no file.
if (hasConflict) keepAddress();

byId("refresh", HTMLButtonElement).remove();
byId("keys", HTMLParagraphElement).hidden = false;
showProblems(view, JSON.parse(form.dataset.problems ?? "[]") as Problem[]);
offerCopy();
void streamed.then(() => inspector.refresh());
