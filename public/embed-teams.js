// Dayboard as a tab or dialog of Teams. The shell has loaded teams-js.
/* global microsoftTeams */

/** A parent that is not Teams never answers, and the library would wait for a minute. */
const HOST_WAIT_MS = 8000;
const POPUP_SIZE = { width: 600, height: 640 };
const THEMES = { dark: "dark", contrast: "contrast" };

const SIGN_IN = { title: "Sign in to Dayboard", text: "Teams could not sign you in by itself.", button: "Sign in" };

const POPUP_FAILURES = {
  CancelledByUser: "The window was closed before you finished.",
  FailedToOpenWindow: "The browser blocked the window. Allow pop-ups for Teams, then try again.",
};

export default async function start(shell) {
  if (!(await reachHost(shell.origins))) {
    return shell.fail({
      title: "This page opens inside Teams",
      text: "Teams did not answer. Open Dayboard from the Teams app bar, or reload the tab if you are there already.",
    });
  }
  const { app } = microsoftTeams;
  const context = await app.getContext();
  const setTheme = (theme) => shell.setTheme(THEMES[theme] ?? "light");
  setTheme(context.app.theme);
  app.registerOnThemeChangeHandler(setTheme);
  if (context.app.locale) shell.setLocale(context.app.locale);
  // Before signing in: Teams hides the tab until then, and with it any button of ours.
  app.notifySuccess();

  const tab = new Tab(shell, context.user);
  shell.onSignInNeeded((need) => (need.consent || need.claims ? tab.openPopupFor(need) : tab.signIn()));
  return (await tab.hasHostsAccount()) ? shell.show() : tab.signIn();
}

/** Runs on the popup's last page. */
export async function handOver(result, { origins }) {
  if (!(await reachHost(origins))) throw new Error("Teams did not answer. Close this window and try again.");
  const { authentication } = microsoftTeams;
  if (result.code) authentication.notifySuccess(result.code);
  else authentication.notifyFailure(result.error);
}

async function reachHost(origins) {
  const late = new Promise((_, reject) => setTimeout(reject, HOST_WAIT_MS));
  try {
    await Promise.race([late, microsoftTeams.app.initialize(origins)]);
    return true;
  } catch {
    return false;
  }
}

class Tab {
  #shell;
  #user;
  #popupIsOpen = false;

  constructor(shell, user) {
    this.#shell = shell;
    this.#user = user;
  }

  /** The frame's cookie outlives a change of account in Teams. */
  async hasHostsAccount() {
    const current = await this.#shell.currentUser();
    return Boolean(current) && current.objectId.toLowerCase() === this.#user.id.toLowerCase();
  }

  async signIn({ afterConsent = false, note } = {}) {
    let token;
    try {
      token = await microsoftTeams.authentication.getAuthToken();
    } catch (error) {
      const consent = error.message === "resourceRequiresConsent";
      return this.#offerPopup({ consent }, note ?? (consent ? undefined : `Teams gave no token (${error.message}).`));
    }
    const result = await this.#shell.signInWithToken(token, { afterConsent });
    if (result.ok) return this.#shell.show();
    if (result.reason === "consent") return this.#offerPopup({ consent: true }, note);
    if (result.reason === "step-up") return this.#offerPopup({ claims: result.claims }, note);
    return this.#shell.explain(result);
  }

  /** For a click inside the page, which stays in view. */
  async openPopupFor(need) {
    const retry = (text) => this.#shell.warn({ text, button: "Try again", onClick: () => this.openPopupFor(need) });
    return this.#openPopup(await this.#address(need), need, retry);
  }

  async #offerPopup(need, note) {
    const url = await this.#address(need);
    const prompt = this.#shell.promptFor(need) ?? SIGN_IN;
    const onClick = () => this.#openPopup(url, need, (text) => this.#offerPopup(need, text));
    this.#shell.ask({ ...prompt, text: note ?? prompt.text, onClick });
  }

  #address({ consent, claims }) {
    return this.#shell.popupAddress({ loginHint: this.#user.loginHint, tenant: this.#user.tenant?.id, consent, claims });
  }

  async #openPopup(url, need, onFailure) {
    if (this.#popupIsOpen) return;
    this.#popupIsOpen = true;
    let code;
    try {
      code = await microsoftTeams.authentication.authenticate({ url, ...POPUP_SIZE });
    } catch (error) {
      return onFailure(POPUP_FAILURES[error.message] ?? `Signing in did not finish: ${error.message}`);
    } finally {
      this.#popupIsOpen = false;
    }
    const result = await this.#shell.redeem(code);
    if (result.ok && (await this.hasHostsAccount())) return this.#shell.show();
    if (result.reason === "no-cookie") return this.#shell.explain(result);
    const note = result.ok
      ? `That was another account than the one in Teams. Choose ${this.#user.loginHint}.`
      : "That was not enough. Try again, or ask your administrator.";
    return this.signIn({ afterConsent: Boolean(need.consent) && !result.ok, note });
  }
}
