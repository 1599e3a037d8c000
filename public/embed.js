// The shell: gets a session inside a host's frame, and shows a page in a frame of its own. The
// host's part is in `embed-{host}.js`. This also runs the relay and the last page of a sign-in.

const { host, hostName, page: firstPage, handoff, origins: listedOrigins } = document.body.dataset;
const origins = JSON.parse(listedOrigins);
const params = new URLSearchParams(location.search);
const loadAdapter = () => import(`./embed-${host === "outlook" ? "office" : host}.js`);

/** Consent takes some seconds to reach the token endpoint. */
const CONSENT_PAUSES = [1000, 2000, 4000];
const SILENT_PATIENCE = 6000;
const REQUEST_PATIENCE = 30_000;
/** A session that ends again this soon after two new ones would only go on doing so. */
const LOOP_WINDOW = 30_000;
/** A relay that is open answers at once. */
const RELAY_PATIENCE = 3000;
const CLOSED_CHECK_MS = 300;
const HANDOFF = "dayboard-handoff";
const WINDOW_FEATURES = "popup,width=520,height=680";
const WINDOW_BLOCKED = "The browser blocked the sign-in window. Allow pop-ups for this site, then try again.";
const WINDOW_CLOSED = "The sign-in window was closed before sign-in finished.";
const UNAVAILABLE = { ok: false, reason: "unavailable" };
const NO_COOKIE = { ok: false, reason: "no-cookie" };
const REASONS = { consent_required: "consent", other_account: "other-account" };

const state = document.querySelector(".db-host-state");
const warning = document.querySelector(".db-host-warning");
let frame = null;
/** The page that the host asked for, and those that the person has gone to from there. */
let trail = [firstPage];
let theme = null;
let locale = null;
let wantedScope = null;
let signInNeeded = () => location.reload();
let isSignedOut = false;
let endings = [];
/** Object ids: of the latest session, and of the one that the page was loaded for. */
let account = null;
let shownAccount = null;

function call(path, { headers, ...options } = {}) {
  const signal = AbortSignal.timeout(REQUEST_PATIENCE);
  return fetch(path, { ...options, signal, headers: { ...headers, "dayboard-frame": host } });
}

async function ask(path, options) {
  const response = await call(path, options);
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

async function currentUser() {
  const user = await ask("/auth/frame/user");
  account = user?.objectId ?? account;
  return user;
}

const bind = () => ask("/auth/frame/binding", { method: "POST" });
const keepsCookies = async () => (await bind()).isKept || (await bind()).isKept;

async function startSession(path, options) {
  try {
    const response = await call(path, { method: "POST", ...options });
    if (response.ok) return (await currentUser()) ? { ok: true } : NO_COOKIE;
    const { code, claims, detail, reference } = await response.json().catch(() => ({}));
    const failure = { ok: false, detail: [detail, reference].filter(Boolean).join(" ") };
    if (response.status >= 500 || response.status === 429) return { ...failure, reason: "unavailable" };
    // No popup could help a frame that keeps no cookie.
    if (!(await keepsCookies())) return NO_COOKIE;
    if (claims) return { ...failure, reason: "step-up", claims, isTokenStale: code === "signed_out" };
    return { ...failure, reason: REASONS[code] ?? "refused" };
  } catch {
    return UNAVAILABLE;
  }
}

const bearing = (token) => (token ? { authorization: `Bearer ${token}` } : {});

async function signInWithToken(token, { afterConsent } = {}) {
  const attempt = () => startSession("/auth/session", { headers: bearing(token) });
  let result = await attempt();
  for (const pause of afterConsent ? CONSENT_PAUSES : []) {
    if (result.reason !== "consent") break;
    await new Promise((resolve) => setTimeout(resolve, pause));
    result = await attempt();
  }
  return result;
}

/** With the host's `token`, the code counts only if it is the same person's. */
const redeem = (code, token) => startSession("/auth/frame/redeem", { body: String(code), headers: bearing(token) });

async function handoffAddress(step, query) {
  const address = new URL(`/embed/${host}/${step}`, location.origin);
  const all = { binding: (await bind()).binding, ...query };
  address.search = new URLSearchParams(Object.entries(all).filter(([, value]) => value));
  return address.href;
}

/** The relay's address. With `isDirect` it is for `openOwnPopup`, and otherwise for the host to open. */
function popupAddress({ loginHint, tenant, consent, claims, selectAccount, isDirect } = {}) {
  // Asking for one permission lets someone grant it who may not grant them all.
  const scope = consent && wantedScope;
  const prompt = selectAccount && "select_account";
  return handoffAddress("relay", { login_hint: loginHint, tenant, claims, scope, prompt, direct: isDirect && 1, theme });
}

let ownPopup = null;

/** Opens the relay without the host. Resolves to a `code`, to a `failure` to show, or to neither if it is open already. */
async function openOwnPopup(address) {
  if (ownPopup && !ownPopup.closed) {
    ownPopup.focus();
    return {};
  }
  const popup = (ownPopup = window.open(address, "_blank", WINDOW_FEATURES));
  if (!popup) return { failure: WINDOW_BLOCKED };
  return new Promise((resolve) => {
    const watch = setInterval(() => popup.closed && settle({ failure: WINDOW_CLOSED }), CLOSED_CHECK_MS);
    function onMessage({ source, origin, data }) {
      if (source !== popup || origin !== location.origin || data?.type !== HANDOFF) return;
      const { code, error } = data.result;
      settle(code ? { code } : { failure: `Sign-in did not finish: ${error}` });
    }
    function settle(outcome) {
      clearInterval(watch);
      removeEventListener("message", onMessage);
      popup.close();
      resolve(outcome);
    }
    addEventListener("message", onMessage);
  });
}

async function trySilently({ loginHint, tenant } = {}) {
  const hidden = Object.assign(document.createElement("iframe"), { hidden: true, title: "Sign-in" });
  try {
    hidden.src = await handoffAddress("sign-in", { login_hint: loginHint, tenant, prompt: "none" });
    const { code } = await new Promise((resolve) => {
      hidden.addEventListener(HANDOFF, (event) => resolve(event.detail));
      // Our last page reports before it has loaded, so any other page has ended the attempt.
      hidden.addEventListener("load", () => resolve({}));
      setTimeout(resolve, SILENT_PATIENCE, {});
      document.body.append(hidden);
    });
    return Boolean(code) && (await redeem(code)).ok;
  } catch {
    return false;
  } finally {
    hidden.remove();
  }
}

function offer(box, { text, button, onClick }) {
  box.querySelector("p").textContent = text ?? "";
  Object.assign(box.querySelector("button"), { textContent: button ?? "", hidden: !button, onclick: onClick ?? null });
  box.hidden = false;
}

function showState({ title, ...rest }) {
  state.querySelector("h1").textContent = title;
  offer(state, rest);
  warning.hidden = true;
  if (frame) frame.hidden = true;
}

const openInTab = { button: "Open in a new tab", onClick: () => void open(trail.at(-1), "_blank", "noopener") };
const tryAgain = { button: "Try again", onClick: () => location.reload() };

function explain({ reason, detail }) {
  const states = {
    "no-cookie": {
      title: "Dayboard cannot stay signed in here",
      text: `Your browser keeps no cookies for Dayboard inside ${hostName}. It works in a tab of its own.`,
      ...openInTab,
    },
    consent: {
      title: "Dayboard needs permission",
      text: "It may not read Microsoft 365 for you yet. Accept the permissions, or ask an administrator to grant them.",
      ...tryAgain,
    },
    "step-up": {
      title: "Confirm that it is you",
      text: "Your organisation asks for an extra check, which has not been met here.",
      ...openInTab,
    },
    unavailable: {
      title: "Dayboard cannot sign you in just now",
      text: detail || "It did not get an answer. Check your connection, and try again in a minute.",
      ...tryAgain,
    },
  };
  showState(states[reason] ?? { title: "Sign-in did not work", text: detail, ...tryAgain });
}

/** A path on this site that is worth showing, or null. */
function pageAt(address) {
  const url = URL.canParse(address, location.origin) ? new URL(address, location.origin) : null;
  const isFit = url?.origin === location.origin && !/^\/(\/|auth\/|embed\/)/.test(url.pathname);
  return isFit ? url.pathname + url.search + url.hash : null;
}

function notePage() {
  const page = pageAt(frame.contentWindow.location.href);
  const pathOf = (address) => address.split(/[?#]/)[0];
  if (page) {
    const earlier = trail.findIndex((one) => pathOf(one) === pathOf(page));
    trail = [...(earlier < 0 ? trail : trail.slice(0, earlier)), page];
  }
  frame.contentDocument.documentElement.toggleAttribute("data-away", trail.length > 1);
}

function sessionEnded() {
  if (isSignedOut) return;
  isSignedOut = true;
  endings = [...endings.filter((time) => Date.now() - time < LOOP_WINDOW), Date.now()];
  if (endings.length <= 2) return signInNeeded({});
  showState({ title: "You are signed out", text: "Your session keeps ending.", button: "Sign in", onClick: () => signInNeeded({}) });
}

// Replacing keeps our pages out of the host's own history.
const load = () => frame.contentWindow.location.replace(trail.at(-1));

/** Loading the studio or a flow's form again would lose what has been typed. */
function isEditing() {
  const shown = frame.contentDocument;
  if (shown?.documentElement.dataset.placement !== "frame") return false;
  return shown.location.pathname.startsWith("/studio/") || Boolean(shown.querySelector("form.db-flow-form"));
}

function createFrame() {
  frame = Object.assign(document.createElement("iframe"), { title: "Dayboard", src: trail.at(-1) });
  if (theme) frame.dataset.theme = theme;
  frame.addEventListener("dayboard-page", notePage);
  frame.addEventListener("dayboard-session-ended", sessionEnded);
  frame.addEventListener("dayboard-back", () => {
    if (trail.length > 1) trail.pop();
    load();
  });
  frame.addEventListener("dayboard-sign-in", ({ detail: { scope, ...need } }) => {
    wantedScope = scope;
    signInNeeded(need);
  });
  document.body.append(frame);
}

/** Without `page`, loads the page that the person was on, or at first the one in the address. */
function show(page) {
  if (page) trail = [pageAt(page) ?? "/"];
  isSignedOut = false;
  wantedScope = null;
  if (!frame) createFrame();
  else if (page || account !== shownAccount || !isEditing()) load();
  shownAccount = account;
  frame.hidden = false;
  state.hidden = warning.hidden = true;
  document.title = "Dayboard";
}

function setTheme(name) {
  if (!["light", "dark", "contrast"].includes(name)) return;
  theme = name;
  for (const element of [document.documentElement, frame, frame?.contentDocument?.documentElement]) {
    if (element) element.dataset.theme = name;
  }
}

function setLocale(tag) {
  if (!/^[a-z\d-]{2,35}$/i.test(tag ?? "") || tag === locale) return;
  locale = tag;
  document.cookie = `dayboard-host-locale=${tag}; Path=/; Secure; SameSite=None; Partitioned`;
  if (frame && !frame.hidden) load();
}

/** What to ask of someone who needs more than a plain sign-in. */
function promptFor({ claims, consent }) {
  if (claims) return { title: "One more check", text: "Your organisation wants you to confirm who you are.", button: "Verify" };
  if (!consent) return null;
  return { title: "Dayboard needs your permission", text: "Allow it to read your calendar, mail and colleagues.", button: "Allow access" };
}

const shell = {
  host,
  params,
  origins,
  currentUser,
  keepsCookies,
  signInWithToken,
  trySilently,
  popupAddress,
  openOwnPopup,
  redeem,
  show,
  promptFor,
  ask: showState,
  fail: ({ title, text }) => showState({ title, text }),
  explain,
  warn: (content) => offer(warning, content),
  setTheme,
  setLocale,
  onSignInNeeded: (callback) => void (signInNeeded = callback),
};

/** teams-js answers more of Microsoft's origins than may frame us, customers' SharePoint sites among them. */
function hearOnlyAncestors() {
  const matches = (origin, source) => {
    const [scheme, domain] = source.split("*");
    return domain ? origin.startsWith(scheme) && origin.endsWith(domain) : origin === source;
  };
  const sources = JSON.parse(document.body.dataset.ancestors);
  const filter = (event) => sources.some((source) => matches(event.origin, source)) || event.stopImmediatePropagation();
  addEventListener("message", filter, { capture: true });
}

/** Resolves to the function that takes a result from this popup to the frame, which then closes the popup. */
async function connectToFrame(isDirect) {
  if (isDirect) {
    if (!window.opener) throw new Error("No frame opened this window.");
    return (result) => window.opener?.postMessage({ type: HANDOFF, result }, location.origin);
  }
  if (host === "teams") hearOnlyAncestors();
  return (await loadAdapter()).connectPopup({ origins });
}

function showResult({ code, error }) {
  const title = code ? "Signed in" : "Sign-in did not work";
  showState({ title, text: error ?? `You can close this window and go back to ${hostName}.` });
}

/** Entra cuts a window off from its opener. So this one stays here, and the sign-in gets another. */
async function runRelay({ relay, channel, isDirect }) {
  const handOver = await connectToFrame(isDirect);
  const inPlace = new URL(`/embed/${host}/sign-in${location.search}`, location.origin);
  inPlace.searchParams.delete("relay");
  // A native app's window has no opener to lose, and may have no way to open another.
  if (!window.opener) return location.replace(inPlace);

  const address = new URL(inPlace);
  address.searchParams.set("relay", relay);
  const aside = Object.assign(state.querySelector(".db-host-aside"), { href: inPlace });
  const button = state.querySelector("button");
  const lastPage = new BroadcastChannel(channel);
  lastPage.onmessage = ({ data: result }) => {
    lastPage.postMessage("received");
    lastPage.close();
    aside.hidden = true;
    showResult(result);
    handOver(result);
  };

  function onClick() {
    // Once at Entra the window looks closed, so there is no telling whether it still is open.
    const opened = window.open(address, "_blank", `${WINDOW_FEATURES},left=${screenX + 32},top=${screenY + 32}`);
    const waiting = { title: "Finish in the other window", text: "Keep this one open. It closes by itself when you are done.", button: "Open it again" };
    showState({ ...(opened ? waiting : { title: "The window did not open", text: WINDOW_BLOCKED, button: "Try again" }), onClick });
    button.classList.toggle("db-primary", !opened);
    // A desktop app may send the window to the system's browser, from which no broadcast comes back.
    aside.hidden = isDirect;
  }
  const text = `Microsoft's sign-in opens in a second window. When you are done there, both close and you are back in ${hostName}.`;
  showState({ title: "Continue to Microsoft", text, button: "Continue", onClick });
  button.focus();
}

/** Resolves to whether a relay took the result. */
function tellRelay(channel, result) {
  return new Promise((resolve) => {
    const relay = new BroadcastChannel(channel);
    relay.onmessage = () => resolve(true);
    relay.postMessage(result);
    setTimeout(resolve, RELAY_PATIENCE, false);
  });
}

async function runLastPage({ result, channel, isSilent, isDirect }) {
  if (isSilent) return window.frameElement?.dispatchEvent(new CustomEvent(HANDOFF, { detail: result }));
  // The address holds Entra's used code, and a reload could only fail.
  history.replaceState(null, "", location.pathname);
  if (!channel) {
    showResult(result);
    return (await connectToFrame(isDirect))(result);
  }
  const isTaken = await tellRelay(channel, result);
  if (isTaken || result.error) showResult(result);
  else showState({ title: "The first window was closed", text: `It carries your sign-in to ${hostName}. Close this one, and start again from there.` });
  if (isTaken) window.close();
}

async function start() {
  setTheme(params.get("theme"));
  if (handoff) {
    const task = JSON.parse(handoff);
    return task.relay ? runRelay(task) : runLastPage(task);
  }
  setLocale(params.get("locale"));
  await (await loadAdapter()).default(shell);
}

start().catch((error) => {
  console.error(error);
  if (!handoff) return explain(UNAVAILABLE);
  showState({ title: `${hostName} did not answer`, text: "Close this window, and sign in from Dayboard again." });
});
