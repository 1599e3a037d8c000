// Sign-in inside Power Apps and Dynamics 365, which broker no token. Nothing is exchanged with the host page.

// Browsers partition channels and locks by top-level site, as they do the frames' cookie.
const SHARED_NAME = "dayboard-power-apps";

export default async function start(shell) {
  const hints = {
    loginHint: shell.params.get("login_hint") || undefined,
    tenant: shell.params.get("tenant") || undefined,
  };
  const otherFrames = new BroadcastChannel(SHARED_NAME);
  // Grows with each change of state, so that a slow step cannot undo a later one.
  let turn = 0;

  const guarded = (handler) => (event) => handler(event).catch(() => shell.explain({ reason: "unavailable" }));

  function show(user) {
    turn += 1;
    shell.show();
    if (isHostsAccount(user, shell.params)) return;
    const theirs = hints.loginHint ? `as ${hints.loginHint}` : "with another account";
    const text = `Dayboard is signed in as ${user.username}, but you use this app ${theirs}.`;
    return offerPopup(shell.warn, { text, button: "Switch account" }, { selectAccount: true });
  }

  /** `present` is the shell's `ask` or `warn`. The address is fetched first, so that the click opens the popup at once. */
  async function offerPopup(present, offer, request) {
    const offeredIn = turn;
    const address = await shell.popupAddress({ ...hints, ...request });
    if (offeredIn !== turn) return;

    async function onClick() {
      const { code, failure } = await shell.openOwnPopup(address);
      if (code) return finish(await shell.redeem(code));
      if (failure && offeredIn === turn) return offerPopup(present, { ...offer, text: failure }, request);
    }
    present({ ...offer, onClick: guarded(onClick) });
  }

  async function finish(result) {
    if (!result.ok) return shell.explain(result);
    otherFrames.postMessage("signed-in");
    return enter();
  }

  async function signInSilently() {
    if (await shell.trySilently(hints)) otherFrames.postMessage("signed-in");
  }

  async function enter() {
    const enteredIn = ++turn;
    let user = await shell.currentUser();
    if (!user) {
      await inOneFrame(signInSilently);
      user = await shell.currentUser();
    }
    const canSignIn = user || (await shell.keepsCookies());
    if (enteredIn !== turn) return;
    if (user) return show(user);
    if (!canSignIn) return shell.explain({ reason: "no-cookie" });
    const text = "Use your work account. One sign-in serves every Dayboard panel in this app.";
    return offerPopup(shell.ask, { title: "Sign in to Dayboard", text, button: "Sign in" });
  }

  function signInAgain({ consent, claims }) {
    if (consent) return offerPopup(shell.warn, { text: "Dayboard needs your permission to show this.", button: "Allow access" }, { consent });
    if (claims) return offerPopup(shell.warn, { text: "Your organisation asks for a further check.", button: "Verify" }, { claims });
    return enter();
  }

  // The message is only a nudge: who is signed in is always asked of the server.
  otherFrames.onmessage = guarded(enter);
  shell.onSignInNeeded(guarded(signInAgain));
  await enter();
}

/** Runs `work`, unless another frame is already at it: then waits for that frame. */
async function inOneFrame(work) {
  let granted = false;
  try {
    await navigator.locks.request(SHARED_NAME, { ifAvailable: true }, (lock) => {
      granted = Boolean(lock);
      return granted && work();
    });
    if (!granted) await navigator.locks.request(SHARED_NAME, { mode: "shared" }, () => {});
  } catch (error) {
    if (granted) throw error;
    // A browser that denies frames storage denies them locks too.
    await work();
  }
}

/** Decides only whether to warn: anyone can write the hints, so they never grant anything. */
function isHostsAccount(user, params) {
  const [objectId, loginHint] = [params.get("object_id"), params.get("login_hint")];
  if (objectId) return objectId.toLowerCase() === user.objectId.toLowerCase();
  return !loginHint || homeName(loginHint) === homeName(user.username);
}

/** A guest's `ann_example.com#EXT#@tenant` is `ann@example.com` at home. */
const homeName = (name) => name.toLowerCase().replace(/_([^_]*)#ext#@.*$/, "@$1");
