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

/** Runs in the popup. Teams gives the result to whichever app opened it, so the code counts only with a token. */
export async function connectPopup({ origins }) {
  if (!(await reachHost(origins))) throw new Error("Teams did not answer. Close this window and try again.");
  const { authentication } = microsoftTeams;
  return ({ code, error }) => (code ? authentication.notifySuccess(code) : authentication.notifyFailure(error));
}

/** Resolves to a `token`, or to Teams' `reason` for giving none. */
function askForToken(request) {
  return microsoftTeams.authentication.getAuthToken(request).then(
    (token) => ({ token }),
    (error) => ({ reason: error.message }),
  );
}

/** Teams keeps a token from before "sign out everywhere" until it is asked with the refusal's claims. */
async function withCurrentToken(token, attempt) {
  const result = await attempt(token);
  if (!result.isTokenStale) return result;
  const renewed = await askForToken({ claims: [result.claims] });
  return renewed.token ? attempt(renewed.token) : result;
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
  #popupBroughtNoToken = false;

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
    const { token, reason } = await askForToken();
    if (reason === "resourceRequiresConsent" && !this.#popupBroughtNoToken) return this.#offerPopup({ consent: true }, note);
    // No code from Teams' popup would count, so the tab opens its own.
    if (!token) return this.#offerPopup({ isDirect: true }, note ?? `Teams gave no token (${reason}).`);
    const result = await withCurrentToken(token, (current) => this.#shell.signInWithToken(current, { afterConsent }));
    if (result.ok) return this.#shell.show();
    if (result.isTokenStale) return this.#offerPopup({ isDirect: true }, note ?? "You signed out everywhere. Sign in again to go on. If no window opens, reload this tab in five minutes.");
    if (result.reason === "consent") return this.#offerPopup({ consent: true }, note);
    if (result.reason === "step-up") return this.#offerPopup({ claims: result.claims }, note);
    return this.#shell.explain(result);
  }

  /** For a click inside the page, which stays in view. */
  async openPopupFor(need) {
    const retry = (text) => this.#shell.warn({ text, button: "Try again", onClick: () => this.openPopupFor(need) });
    const request = { ...need, isDirect: !(await askForToken()).token };
    return this.#openPopup(await this.#address(request), request, retry);
  }

  async #offerPopup(need, note) {
    const url = await this.#address(need);
    const prompt = this.#shell.promptFor(need) ?? SIGN_IN;
    const onClick = () => this.#openPopup(url, need, (text) => this.#offerPopup(need, text));
    this.#shell.ask({ ...prompt, text: note ?? prompt.text, onClick });
  }

  #address({ consent, claims, isDirect }) {
    return this.#shell.popupAddress({ loginHint: this.#user.loginHint, tenant: this.#user.tenant?.id, consent, claims, isDirect });
  }

  async #openPopup(url, { consent, isDirect }, onFailure) {
    const { code, failure } = await (isDirect ? this.#shell.openOwnPopup(url) : this.#openTeamsPopup(url));
    if (!code) return failure && onFailure(failure);
    const { token } = isDirect ? {} : await askForToken();
    if (!isDirect && !token) {
      this.#popupBroughtNoToken = true;
      return this.signIn({ afterConsent: true });
    }

    const result = await withCurrentToken(token, (current) => this.#shell.redeem(code, current));
    if (result.ok && (await this.hasHostsAccount())) return this.#shell.show();
    if (result.reason === "no-cookie") return this.#shell.explain(result);
    if (result.ok || result.reason === "other-account") {
      return this.signIn({ note: `That was another account than the one in Teams. Choose ${this.#user.loginHint}.` });
    }
    return this.signIn({ afterConsent: Boolean(consent), note: "That was not enough. Try again, or ask your administrator." });
  }

  /** Resolves as the shell's `openOwnPopup` does. */
  async #openTeamsPopup(url) {
    if (this.#popupIsOpen) return {};
    this.#popupIsOpen = true;
    try {
      return { code: await microsoftTeams.authentication.authenticate({ url, ...POPUP_SIZE }) };
    } catch (error) {
      return { failure: POPUP_FAILURES[error.message] ?? `Signing in did not finish: ${error.message}` };
    } finally {
      this.#popupIsOpen = false;
    }
  }
}
