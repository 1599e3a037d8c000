// Fires the components' events and connects `@event` handlers. The server says what to do through
// inert marks in the markup; see `app/src/markup/events.rs`.

const TICKET = ":scope > template[data-ticket]";
const COMPONENTS = document.head.querySelector("meta[name=dayboard-components]").content;
const BUBBLING = new Set(["templateRendered", "dataChange", "darkmodechanged", "expanded", "smallView"]);
const activated = new WeakSet();

function fire(target, name, detail, bubbles = BUBBLING.has(name)) {
  return target.dispatchEvent(new CustomEvent(name, { detail, bubbles, composed: true, cancelable: true }));
}

/** It bubbles, but the toolkit's shadow roots held back those from inside a built-in view. */
function fireUpdated(component) {
  const isBuiltIn = component.parentElement.closest(`${COMPONENTS}, [data-generated]`)?.matches(COMPONENTS);
  fire(component, "updated", undefined, !isBuiltIn);
}

/** The flyout and a flow's dialog lie at the end of the page, but belong to what opened them. */
function openerOf(element) {
  if (element.closest("dialog.db-flow-dialog")) return document.querySelector("[data-flow][aria-expanded]");
  return element.closest(".db-flyout[popover]") && document.querySelector("[data-card][aria-expanded]");
}

/** The components around an element, innermost first. */
function componentsAround(element) {
  const nearest = element.closest(COMPONENTS);
  const above = nearest?.parentElement ?? openerOf(element);
  return [nearest, ...(above ? componentsAround(above) : [])].filter(Boolean);
}

function fireMark(mark) {
  const holder = mark.parentElement;
  const name = mark.dataset.fires;
  let detail = JSON.parse(mark.dataset.detail);
  if (name === "templateRendered") detail.element = holder;
  if (name === "eventClick") detail = Object.defineProperty(detail, "event", { value: detail });
  const opener = BUBBLING.has(name) && openerOf(holder);
  const [target] = componentsAround(opener || holder);
  if (target) fire(target, name, detail);
}

function signOut() {
  const form = Object.assign(document.createElement("form"), { method: "post", action: "/auth/logout" });
  const account = document.head.querySelector("meta[name=dayboard-account]").content;
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "drawn_for", value: account }));
  this.append(form);
  form.requestSubmit();
}

/** Looks where the toolkit did: the global context, the components' own, then the page's functions. */
function findHandler(components, path) {
  const contexts = [
    window.TemplateHelper.globalContext,
    ...components.map((component) => component.templateContext),
    window.dayboard.handlers,
    window.dayboard.handlers.templateContext,
    window,
    { handleSignOut: signOut.bind(components[0]) },
  ];
  const candidates = contexts.map((context) => path.split(".").reduce((owner, name) => owner?.[name], context));
  return candidates.find((candidate) => typeof candidate === "function");
}

function connectHandlers(element) {
  for (const entry of element.dataset.on.split(" ")) {
    const [type, path] = entry.split(":");
    element.addEventListener(type, (event) => {
      // From the root, since the element may itself be a component, with a context of its own.
      const root = element.closest("[data-generated]");
      const components = componentsAround(root);
      const context = { ...JSON.parse(element.dataset.context), ...components[0]?.templateContext };
      findHandler(components, path)?.(event, context, root);
    });
  }
}

async function renew(component, { isPoll = false } = {}) {
  const mark = component.querySelector(TICKET);
  const { reloadComponent } = await window.dayboard.islands;
  if (await reloadComponent(component, isPoll)) schedulePoll(mark);
}

const timers = new WeakMap();

function schedulePoll(mark) {
  if (!mark.dataset.poll) return;
  clearTimeout(timers.get(mark));
  const poll = () => {
    if (!mark.isConnected) return;
    if (document.hidden) document.addEventListener("visibilitychange", poll, { once: true });
    else renew(mark.parentElement, { isPoll: true });
  };
  timers.set(mark, setTimeout(poll, Number(mark.dataset.poll)));
}

function isDark(toggle) {
  return toggle.querySelector("[value=light]").checkVisibility();
}

async function saveTheme(form, theme) {
  const request = { method: "POST", body: new URLSearchParams({ theme }), headers: { accept: "application/json" } };
  const response = await fetch(form.action, { ...request, redirect: "manual", keepalive: true });
  if (response.headers.has("dayboard-account")) fire(window, "dayboard:refused", await response.text());
}

function switchTheme(event) {
  const [form, theme] = [event.target, event.submitter.value];
  event.preventDefault();
  document.documentElement.dataset.theme = theme;
  form.querySelector(`button:not([value=${theme}])`).focus();
  saveTheme(form, theme);
  fire(form.parentElement, "darkmodechanged", theme === "dark");
}

const ACTIVATIONS = [
  ["[data-on]", connectHandlers],
  ["template[data-when=clicked]", (mark) => mark.parentElement.addEventListener("click", () => fireMark(mark))],
  ["template[data-ticket]", schedulePoll],
  ["mgt-get", (component) => (component.refresh = () => renew(component))],
  ["template[data-when=shown]", fireMark],
  ["mgt-theme-toggle", (toggle) => fire(toggle, "darkmodechanged", isDark(toggle))],
  [COMPONENTS, fireUpdated],
];

function activate() {
  const fresh = ACTIVATIONS.map(([selector, action]) => [
    [...document.querySelectorAll(selector)].filter((element) => !activated.has(element)),
    action,
  ]);
  for (const element of fresh.flatMap(([elements]) => elements)) activated.add(element);
  for (const [elements, action] of fresh) elements.forEach((element) => action(element));
}

document.addEventListener("submit", (event) => {
  if (event.target.matches(".db-theme-toggle")) return switchTheme(event);
  const login = event.target.matches("[action='/auth/logout']") && event.target.closest("mgt-login");
  if (login && !fire(login, "logoutInitiated")) event.preventDefault();
});

document.addEventListener("dayboard:reloaded", (event) => fireUpdated(event.target));

function activateChanges(changes) {
  activate();
  const card = changes.map(({ target }) => target).find((target) => target.matches(".db-flyout[popover] > div"));
  const opener = card?.querySelector("mgt-person-card, .db-card-custom") && openerOf(card);
  if (opener) fire(opener.closest("mgt-person"), "flyout-content-rendered");
}

// A site script's listeners for this event are earlier in line, so what they set up is in time.
document.addEventListener("DOMContentLoaded", () => {
  new MutationObserver(activateChanges).observe(document.body, { childList: true, subtree: true });
  activate();
});
