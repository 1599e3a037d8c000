// Posts a flow's form in place and follows its run, in a dialog or on the flow's own page. The
// server draws both; see `app/src/flows/pages.rs`.

const FIRST_PAUSE = 1_000;
const LONGEST_PAUSE = 10_000;
// A frame's session is not a tab's, and its shell starts the next one.
const SIGNED_OUT =
  document.documentElement.dataset.placement === "frame"
    ? "Your session ended. Carry on here once you are signed in again."
    : "You are signed out. Sign in again in another tab, then try again here.";

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** Resolves to a panel, or throws an error that says what to do. */
async function fetchPanel(address, { headers, ...options } = {}) {
  const request = { ...options, headers: { ...headers, "dayboard-flow": "panel" }, redirect: "manual" };
  const response = await fetch(address, request).catch(() => null);
  const markup = await response?.text().catch(() => "");
  const { content } = make("template", { innerHTML: markup ?? "" });
  const panel = content.querySelector("[data-flow-panel]");
  if (panel) return panel;
  const isSignedOut = response?.status === 401 || response?.type === "opaqueredirect";
  const notice = content.querySelector(".db-notice > p")?.textContent;
  const error = new Error(isSignedOut ? SIGNED_OUT : (notice ?? "Dayboard did not answer. Try again; a form never runs twice."));
  throw Object.assign(error, { isLasting: isSignedOut || response?.status === 404 || response?.headers.has("dayboard-account") });
}

class Runner {
  /** `root` holds the panel and a live region. `opener` is the button, if this is a dialog. */
  constructor(root, opener) {
    Object.assign(this, { root, opener, ticket: opener?.dataset.flowTicket ?? "" });
    root.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit(event.target);
    });
    root.addEventListener("keydown", (event) => {
      // The key that opened the form must not also run it.
      if (event.key === "Enter" && event.repeat && !event.target.matches("textarea")) event.preventDefault();
    });
    root.addEventListener("click", (event) => {
      const again = opener && event.target.closest("a[data-again]");
      if (!again) return;
      event.preventDefault();
      this.load(again.href);
    });
    this.#follow();
  }

  get #panel() {
    return this.root.querySelector("[data-flow-panel]");
  }

  get #run() {
    const element = this.root.querySelector("[data-run]");
    return element && { address: element.dataset.run, detail: JSON.parse(element.dataset.detail) };
  }

  /** Whether opening it again should carry on from here. */
  get isUnderWay() {
    return Boolean(this.#panel.querySelector("form")) || this.#run?.detail.state === "running";
  }

  async load(address) {
    try {
      this.#show(await fetchPanel(address));
    } catch (error) {
      this.#complain(error);
    }
  }

  async #submit(form) {
    if (form.ariaBusy) return;
    const button = form.querySelector("[type=submit]");
    const label = button.textContent;
    form.ariaBusy = button.ariaDisabled = "true";
    button.textContent = "Starting…";
    this.#announce("Starting");
    try {
      const body = new URLSearchParams([...new FormData(form), ["ticket", this.ticket]]);
      this.#show(await fetchPanel(form.action, { method: "POST", body }));
      if (!this.#run) return;
      if (!this.opener) history.replaceState(null, "", this.#run.address);
      this.#fire("flowStarted");
      this.#arrived();
    } catch (error) {
      form.ariaBusy = button.ariaDisabled = null;
      button.textContent = label;
      this.#complain(error);
    }
  }

  #arrived() {
    const { state } = this.#run.detail;
    this.#announce(this.root.querySelector(".db-run-report").innerText);
    if (state === "running") this.#follow();
    else this.#fire(state === "completed" ? "flowCompleted" : "flowFailed");
  }

  async #follow() {
    for (let pause = FIRST_PAUSE; this.#run?.detail.state === "running"; pause = Math.min(pause * 1.3, LONGEST_PAUSE)) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      try {
        const headers = { "dayboard-refresh": "unattended" };
        const panel = await fetchPanel(this.#run.address, { method: "POST", body: this.ticket, headers });
        if (panel.querySelector(".db-run-running:not(.db-authored *)")) continue;
        this.#show(panel);
        if (this.#run) this.#arrived();
        return;
      } catch (error) {
        if (error.isLasting) return this.#complain(error);
      }
    }
  }

  #show(panel) {
    const hadFocus = this.#panel.contains(document.activeElement);
    this.#panel.replaceWith(panel);
    this.#announce("");
    if (this.opener) this.root.ariaLabel = this.root.querySelector("h2").textContent = panel.dataset.flowPanel;
    panel.tabIndex = -1;
    (panel.querySelector("form [aria-invalid]") ?? (hadFocus ? panel : null))?.focus();
  }

  #complain({ message }) {
    this.#announce("");
    this.#panel.querySelector(":scope > [role=alert]")?.remove();
    const alert = make("p", { className: "db-flow-problem", role: "alert", textContent: message });
    this.#panel.append(alert);
    alert.scrollIntoView({ block: "nearest" });
  }

  #announce(text) {
    this.root.querySelector(":scope > [role=status]").textContent = text;
  }

  #fire(name) {
    this.opener?.closest("day-flow").dispatchEvent(new CustomEvent(name, { detail: this.#run.detail, bubbles: true }));
  }
}

/** Closing a dialog loses neither what was typed nor the run that it follows. */
const runners = new WeakMap();

function newRunner(opener) {
  const dialog = make("dialog", {
    className: "db-flow db-flow-dialog",
    ariaLabel: "Flow",
    innerHTML: `<header><h2 tabindex="-1">Loading…</h2>
      <button class="db-button db-square" type="button" aria-label="Close"><span class="db-icon db-icon-close"></span></button></header>
      <div data-flow-panel></div><p class="db-visually-hidden" role="status"></p>`,
  });
  dialog.querySelector("button").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    if (dialog.open) return;
    opener.ariaExpanded = null;
    dialog.remove();
  });
  const runner = new Runner(dialog, opener);
  runner.load(opener.href);
  return runner;
}

/** Called by `head.js` for a click on a flow's button. */
export function open(opener) {
  if (document.querySelector("dialog.db-flow-dialog[open]")) return;
  if (!runners.get(opener)?.isUnderWay) runners.set(opener, newRunner(opener));
  const dialog = runners.get(opener).root;
  // At the end of the page, no template's styles reach it and no refresh replaces it.
  document.body.append(dialog);
  opener.ariaExpanded = "true";
  dialog.showModal();
  // Browsers refuse `autofocus` inside a host's frame.
  dialog.querySelector("h2").focus();
}

const onPage = document.querySelector("main [data-flow-panel]");
if (onPage) new Runner(onPage.parentElement);
