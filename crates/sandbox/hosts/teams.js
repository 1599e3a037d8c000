// Teams' side of the message protocol of teams-js, for a tab, a dialog and a sign-in popup.
import { config, currentAccount, ssoToken } from "./common.js";

const TEAMS_WEB = "5e3ce6c0-2b1f-4285-8d4b-75ee78787346";
const RUNTIME = JSON.stringify({ apiVersion: 4, supports: {} });
const SANDBOX = "allow-scripts allow-same-origin allow-forms allow-popups allow-popups-to-escape-sandbox allow-downloads";

const { dayboard, tenantId, clientId } = await config();
const account = await currentAccount();
const app = new URL(dayboard);
const query = new URLSearchParams(location.search);
const controls = document.querySelector("#controls").elements;
const tab = document.querySelector("#tab");
const dialog = document.querySelector("dialog");

const themeListeners = new Set();
/** The open sign-in window, and how to answer the call that opened it. */
let popup;

const ANSWERS = {
  initialize: (_, source) => [frameContextOf(source), "web", RUNTIME, "2.0.5"],

  getContext: () => [
    {
      locale: controls.locale.value,
      theme: controls.theme.value,
      entityId: "dayboard",
      tid: tenantId,
      userObjectId: account.objectId,
      loginHint: account.upn,
      hostName: "Teams",
    },
  ],

  registerHandler([name], source) {
    if (name === "themeChange") themeListeners.add(source);
  },

  async "authentication.getAuthToken"([, claims]) {
    if (controls.sso.value !== "token") return [false, controls.sso.value];
    const resource = `api://${app.host}/${clientId}`;
    try {
      return [true, await ssoToken({ upn: account.upn, clientId: TEAMS_WEB, resource, claims: claims?.[0] })];
    } catch (error) {
      return [false, error.message];
    }
  },

  "authentication.authenticate"([url, width, height]) {
    closePopup([false, "CancelledByUser"]);
    const allowed = controls.popups.value === "open" && new URL(url).origin === app.origin;
    const opened = allowed && open(url, "_blank", `width=${width},height=${height}`);
    if (!opened) return [false, "FailedToOpenWindow"];
    return new Promise((answer) => {
      // A popup that an opener policy has cut off looks closed too, and stays on the screen.
      const watch = setInterval(() => opened.closed && closePopup([false, "CancelledByUser"]), 200);
      popup = { opened, answer, watch };
    });
  },

  "authentication.authenticate.success"([result], source) {
    if (source !== popup?.opened) return;
    // A finished sign-in has given the consent that the token lacked.
    if (controls.sso.value === "resourceRequiresConsent") controls.sso.value = "token";
    closePopup([true, result]);
  },

  "authentication.authenticate.failure"([reason], source) {
    if (source === popup?.opened) closePopup([false, reason]);
  },
};

function closePopup(outcome) {
  if (!popup) return;
  clearInterval(popup.watch);
  popup.opened.close();
  popup.answer(outcome);
  popup = undefined;
}

function frameContextOf(source) {
  if (source === tab.contentWindow) return "content";
  if (source === dialog.querySelector("iframe")?.contentWindow) return "task";
  if (source === popup?.opened) return "authentication";
}

addEventListener("message", async ({ data, source, origin }) => {
  const frameContext = frameContextOf(source);
  if (origin !== app.origin || !frameContext || !data?.func) return;
  const line = Object.assign(document.createElement("li"), { textContent: `${frameContext}: ${data.func}` });
  document.querySelector("#calls").append(line);
  const args = await ANSWERS[data.func]?.(data.args, source);
  if (args) source.postMessage({ id: data.id, uuidAsString: data.uuidAsString, args }, app.origin);
});

function load(frame, page) {
  frame.sandbox = SANDBOX;
  frame.src = new URL(`/embed/teams?${new URLSearchParams({ page })}`, app);
}

const loadTab = () => load(tab, query.get("page") ?? "/");

function applyTheme() {
  document.querySelector("#teams").dataset.theme = controls.theme.value;
  for (const listener of themeListeners) {
    if (frameContextOf(listener)) listener.postMessage({ func: "themeChange", args: [controls.theme.value] }, app.origin);
  }
}

for (const control of controls) {
  if (query.has(control.name)) control.value = query.get(control.name);
}
controls.theme.addEventListener("change", applyTheme);
// Teams restarts for a new language.
controls.locale.addEventListener("change", loadTab);

document.querySelector("#open-dialog").addEventListener("click", () => {
  const frame = Object.assign(document.createElement("iframe"), { title: "Dialog" });
  load(frame, "/agenda");
  dialog.append(frame);
  dialog.showModal();
});
dialog.addEventListener("close", () => dialog.querySelector("iframe").remove());

applyTheme();
loadTab();
