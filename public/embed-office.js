// Dayboard as a task pane of Word, Excel, PowerPoint or Outlook. The shell has loaded office.js.
/* global Office */

const HOST_WAIT_MS = 15000;
/** In per cent of the screen. */
const DIALOG_SIZE = { width: 35, height: 65 };

const ITEM_PAGE = "/people/on-item";
/** The page's own limits; see app/src/pages/on_item.rs. */
const MOST_RECIPIENTS = 30;
const LONGEST_NAME = 100;
const LONGEST_ADDRESS = 320;
/** Proxies refuse long addresses. */
const LONGEST_QUERY = 1900;

const NOT_SIGNED_IN = 13001;
const THROTTLED = 13013;

/** The codes of `getAccessToken` that the dialog does not answer. With a button, Office is asked again. */
const TOKEN_FAILURES = {
  13002: { title: "Sign in to Dayboard", text: "Signing in was cancelled.", button: "Sign in" },
  13004: {
    title: "The add-in is not set up correctly",
    text: "The resource in its manifest does not match Dayboard's address (13004). Ask your administrator to make the manifest again.",
  },
  13006: {
    title: "Office could not sign you in",
    text: "Sign out of Office, restart the browser and open Dayboard again (13006).",
  },
  13008: {
    title: "Office is still signing you in",
    text: "An earlier request has not finished. Wait a moment (13008).",
    button: "Try again",
  },
  13010: {
    title: "Follow the message from Office",
    text: "The browser keeps Office and the sign-in page in different security zones (13010).",
    button: "Try again",
  },
};

const DIALOG_FAILURES = {
  12002: "The sign-in window could not load. Check your connection.",
  12003: "The sign-in window was sent to an address without https. Tell your administrator.",
  12004: "The add-in's manifest does not list Dayboard's address. Tell your administrator.",
  12005: "Dayboard's address must start with https. Tell your administrator.",
  12006: "The window was closed before you finished.",
  12007: "A sign-in window is open already. Finish there, or close it.",
  12009: "The window was not allowed to open. Choose Allow when Office asks.",
  12011: "The browser blocked the window. Allow pop-ups for Office, then try again.",
};

const SIGN_IN = { title: "Sign in to Dayboard", text: "Office could not sign you in by itself.", button: "Continue in a window" };

export default async function start(shell) {
  if (typeof Office === "undefined") {
    return shell.fail({
      title: "Office's library did not load",
      text: "Check your connection, then open Dayboard again. If it persists, ask your administrator whether office.js is blocked.",
    });
  }
  const late = new Promise((resolve) => setTimeout(resolve, HOST_WAIT_MS));
  if (!(await Promise.race([Office.onReady(), late]))?.host) {
    return shell.fail({
      title: "This page opens inside Office",
      text: "Open Dayboard from the ribbon of Outlook, Word, Excel or PowerPoint.",
    });
  }
  const { displayLanguage, officeTheme, mailbox } = Office.context;
  if (displayLanguage) shell.setLocale(displayLanguage);
  if (officeTheme?.isDarkTheme !== undefined) shell.setTheme(officeTheme.isDarkTheme ? "dark" : "light");

  const showsItem = mailbox && (shell.params.get("page") ?? ITEM_PAGE) === ITEM_PAGE;
  const pane = new Pane(shell, showsItem ? () => pageOf(mailbox.item) : () => undefined);
  if (showsItem) watchItem(mailbox, () => pane.refresh());
  shell.onSignInNeeded((need) => pane.renew(need));
  return pane.signIn({ current: await shell.currentUser() });
}

/** Runs in the dialog. Without a `targetOrigin`, Office gives the message only to a pane of our own origin. */
export async function connectPopup() {
  await Office.onReady();
  return (result) => Office.context.ui.messageParent(JSON.stringify(result));
}

class Pane {
  #shell;
  #page;
  #isShowing = false;
  #latestShow = 0;
  #isThrottled = false;
  #getsTokens = false;
  #lastChallenge;
  #loginHint = Office.context.mailbox?.userProfile?.emailAddress;

  constructor(shell, page) {
    this.#shell = shell;
    this.#page = page;
  }

  /** `current` is the user of a session that the frame has already. */
  async signIn({ current, claims, prompt = false, afterConsent = false } = {}) {
    this.#isShowing = false;
    const { token, code } = await this.#askOffice({ claims, prompt });
    if (!token) {
      // Office names no account, so none contradicts the one that was chosen in the dialog.
      if (current) return this.#show();
      if (code === NOT_SIGNED_IN && !prompt) return this.signIn({ claims, prompt: true });
      const failure = TOKEN_FAILURES[code];
      if (!failure) return this.#offerDialog({ claims });
      if (!failure.button) return this.#shell.fail(failure);
      return this.#shell.ask({ ...failure, onClick: () => this.signIn({ claims, prompt: true }) });
    }
    this.#getsTokens = true;
    const account = accountIn(token);
    this.#loginHint = account.preferred_username ?? account.upn ?? this.#loginHint;
    if (current && current.objectId === account.oid) return this.#show();

    const result = await this.#shell.signInWithToken(token, { afterConsent });
    if (result.ok) return this.#show();
    // Office cannot ask for Graph's permissions.
    if (result.reason === "consent") return this.#offerDialog({ consent: true });
    if (result.reason !== "step-up") return this.#shell.explain(result);
    return claims ? this.#offerDialog({ claims: result.claims }) : this.signIn({ claims: result.claims, prompt: true });
  }

  /** The page's session has ended, or the viewer asked it for consent or a step-up. */
  async renew({ consent, claims }) {
    const officeHasTried = claims && claims === this.#lastChallenge;
    if (!consent && !officeHasTried) return this.signIn({ claims, prompt: Boolean(claims) });
    const need = { consent, claims };
    const retry = (text) => this.#shell.warn({ text, button: "Try again", onClick: () => this.renew(need) });
    return this.#signInByDialog(await this.#address(need), need, retry);
  }

  refresh() {
    if (this.#isShowing) this.#show();
  }

  async #show() {
    this.#isShowing = true;
    const turn = ++this.#latestShow;
    const page = await this.#page();
    // Another item may have been selected while this one was read.
    if (turn === this.#latestShow && this.#isShowing) this.#shell.show(page);
  }

  async #askOffice({ claims, prompt }) {
    if (this.#isThrottled) return { code: THROTTLED };
    if (claims) this.#lastChallenge = claims;
    try {
      const options = { allowSignInPrompt: prompt, allowConsentPrompt: prompt, ...(claims && { authChallenge: claims }) };
      return { token: await Office.auth.getAccessToken(options) };
    } catch (error) {
      // Versions without single sign-on have no `Office.auth`, and so no code.
      this.#isThrottled = error.code === THROTTLED;
      return { code: error.code };
    }
  }

  #address({ consent, claims }) {
    return this.#shell.popupAddress({ loginHint: this.#loginHint, consent, claims });
  }

  async #offerDialog(need, note) {
    const url = await this.#address(need);
    const prompt = this.#shell.promptFor(need) ?? SIGN_IN;
    const onClick = () => this.#signInByDialog(url, need, (text) => this.#offerDialog(need, text));
    this.#shell.ask({ ...prompt, text: note ?? prompt.text, onClick });
  }

  async #signInByDialog(url, need, onFailure) {
    const { code, error } = await openDialog(url);
    if (!code) return onFailure(DIALOG_FAILURES[error] ?? `Signing in did not finish: ${error}`);
    const { token } = this.#getsTokens ? await this.#askOffice({ prompt: false }) : {};
    let result = await this.#shell.redeem(code, token);
    // Office may keep a token from before "sign out everywhere", which is as good as none.
    if (result.isTokenStale) result = await this.#shell.redeem(code);
    if (result.ok) return this.#show();
    if (result.reason === "other-account") return onFailure(`${result.detail} Choose ${this.#loginHint}.`);
    if (result.reason === "consent" && need.consent) return this.signIn({ afterConsent: true });
    if (result.reason === "consent") return this.#offerDialog({ consent: true });
    if (result.reason === "step-up") return this.#offerDialog({ claims: result.claims });
    return this.#shell.explain(result);
  }
}

/** Only a hint at who is signed in to Office. The server checks the token. */
function accountIn(token) {
  try {
    const payload = atob(token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"));
    return JSON.parse(new TextDecoder().decode(Uint8Array.from(payload, (byte) => byte.charCodeAt(0))));
  } catch {
    return {};
  }
}

/** Resolves to what the dialog hands over, or to an `error` with Office's code. */
function openDialog(url) {
  return new Promise((resolve) => {
    Office.context.ui.displayDialogAsync(url, DIALOG_SIZE, ({ value: dialog, error }) => {
      if (error) return resolve({ error: error.code });
      dialog.addEventHandler(Office.EventType.DialogMessageReceived, ({ message, origin }) => {
        // Older versions give no origin, and pass on only the pane's own.
        if (origin && origin !== location.origin) return;
        dialog.close();
        resolve(JSON.parse(message));
      });
      dialog.addEventHandler(Office.EventType.DialogEventReceived, ({ error }) => {
        // Left open, it would make the next attempt fail with 12007.
        if (error !== 12006) dialog.close();
        resolve({ error });
      });
    });
  });
}

/** A pinned pane stays open while the selection moves, and a draft's recipients change. */
function watchItem(mailbox, onChange) {
  const watchRecipients = () => {
    const { item } = mailbox;
    const isDraft = (item?.to ?? item?.requiredAttendees)?.getAsync;
    if (isDraft) item.addHandlerAsync?.(Office.EventType.RecipientsChanged, onChange);
  };
  watchRecipients();
  mailbox.addHandlerAsync?.(Office.EventType.ItemChanged, () => {
    watchRecipients();
    onChange();
  });
}

async function pageOf(item) {
  if (!item) return ITEM_PAGE;
  const isMeeting = item.itemType === "appointment";
  const fields = isMeeting ? [item.organizer, item.requiredAttendees, item.optionalAttendees] : [item.from, item.to, item.cc];
  const [[from], to, cc] = await Promise.all(fields.map(entriesOf));

  const query = new URLSearchParams({ ...(isMeeting && { meeting: 1 }), ...(from && { from }) });
  const recipients = [...to.map((entry) => ["to", entry]), ...cc.map((entry) => ["cc", entry])];
  let shown = 0;
  for (const pair of recipients.slice(0, MOST_RECIPIENTS)) {
    if (`${query}&${new URLSearchParams([pair])}`.length > LONGEST_QUERY) break;
    query.append(...pair);
    shown += 1;
  }
  if (shown < recipients.length) query.set("more", recipients.length - shown);
  return `${ITEM_PAGE}?${query}`;
}

/** An item being read holds its people; one being written must be asked for them. */
async function entriesOf(field) {
  const value = field?.getAsync ? (await new Promise((resolve) => field.getAsync(resolve))).value : field;
  return [value ?? []].flat().map(({ displayName, emailAddress }) => {
    const name = [...(displayName ?? "")].slice(0, LONGEST_NAME).join("");
    return `${name} <${emailAddress?.length <= LONGEST_ADDRESS ? emailAddress : ""}>`;
  });
}
