// Moves a file list between folders and pages, and uploads to it.
// The markup is from `app/src/components/file_list`.

const listOf = (element) => element.closest?.("mgt-file-list");
const uploadOf = (list) => list?.querySelector(":scope > .db-files > [data-upload]");
const openersOf = (list) => list.querySelectorAll(".db-file-rows > li > .db-file-opener");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (label, onclick) => element("button", { type: "button", className: "db-button", onclick }, label);

/** A line of news about the list. It outlives the list's content, and a refresh waits for it. */
function newNotice(list, subject) {
  let notices = list.querySelector(":scope > .db-file-notices");
  if (!notices) list.prepend((notices = element("div", { className: "db-file-notices" })));
  const status = element("span", { role: "status" });
  const controls = element("span", { className: "db-file-notice-controls" });
  const notice = element("div", {}, element("bdi", {}, subject), status, controls);
  notices.append(notice);
  const keepingFocus = (change) => {
    const hadFocus = notice.contains(document.activeElement);
    change();
    if (!hadFocus) return;
    const inside = notice.isConnected && controls.querySelector("button");
    (inside || uploadOf(list)?.querySelector("button") || list.querySelector(".db-files"))?.focus();
  };
  return {
    dismiss: () => keepingFocus(() => notice.remove()),
    show(state, text, ...offered) {
      notice.dataset.state = state;
      status.textContent = text;
      keepingFocus(() => controls.replaceChildren(...offered));
    },
  };
}

const fail = (notice, text, ...offered) => notice.show("failed", text, ...offered, button("Dismiss", notice.dismiss));

const latest = new WeakMap();

/** Whether the list now shows what the ticket is for. */
async function show(list, ticket) {
  const asked = fetch("/cards/poll", { method: "POST", body: ticket })
    .then(async (response) => (response.ok ? response.text() : null))
    .catch(() => null);
  latest.set(list, asked);
  list.ariaBusy = "true";
  const markup = await asked;
  if (latest.get(list) !== asked) return false;
  list.ariaBusy = null;
  if (markup === null) {
    fail(newNotice(list, "Files"), "Could not be loaded. Try again, or reload the page.");
    return false;
  }
  for (const child of list.querySelectorAll(":scope > :not(.db-file-notices)")) child.remove();
  list.insertAdjacentHTML("beforeend", markup);
  list.dispatchEvent(new CustomEvent("dayboard:reloaded", { bubbles: true }));
  return true;
}

async function go(list, control) {
  const firstNew = control.matches(".db-more-files") ? openersOf(list).length : null;
  if (!(await show(list, control.dataset.to))) return;
  const folderName = firstNew === null && list.querySelector(".db-breadcrumb [aria-current]");
  (folderName || openersOf(list)[firstNew ?? 0] || list.querySelector(".db-files"))?.focus();
}

async function showAgain(list) {
  const ticket = list.querySelector(":scope > [data-here]")?.dataset.here;
  // A move that is under way brings a new list anyway.
  if (!ticket || list.ariaBusy) return;
  const controls = () => [...list.querySelectorAll(".db-files :is(a, button)")];
  const focused = controls().indexOf(document.activeElement);
  if ((await show(list, ticket)) && document.activeElement === document.body) controls()[focused]?.focus();
}

function objection(file, { largest, limit, excluded }) {
  if (file.size > Number(largest)) return `Not uploaded: it is larger than ${limit}. Upload it in OneDrive.`;
  const ending = excluded.split(",").find((one) => one && file.name.toLowerCase().endsWith(`.${one}`));
  return ending && `Not uploaded: this list takes no .${ending} files.`;
}

/** `fetch` cannot report an upload's progress. */
function send(address, file, notice) {
  const request = new XMLHttpRequest();
  const progress = element("progress", { max: file.size || 1, value: 0, ariaLabel: `Uploading ${file.name}` });
  notice.show("sending", "Uploading", progress, button("Cancel", () => request.abort()));
  request.upload.onprogress = ({ loaded }) => (progress.value = loaded);
  request.open("POST", address);
  request.responseType = "json";
  request.setRequestHeader("Accept", "application/json");
  request.setRequestHeader("Content-Type", "application/octet-stream");
  request.send(file);
  return new Promise((resolve) => (request.onloadend = () => resolve(request)));
}

const newKey = () => [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

async function upload(list, target, file, notice, ifTaken = "fail") {
  const query = new URLSearchParams({ name: file.name, if_taken: ifTaken, key: newKey() });
  const { status, response } = await send(`${target}&${query}`, file, notice);
  const again = (label, choice) => button(label, () => upload(list, target, file, notice, choice));
  if (status === 409) {
    const choices = [again("Keep both", "rename"), again("Replace", "replace"), button("Skip", notice.dismiss)];
    return notice.show("failed", "This folder has a file of that name.", ...choices);
  }
  if (response?.code === "account_changed") {
    const link = element("a", { href: response.link.href, target: "_blank" }, response.link.label);
    return fail(notice, response.detail, link, again("Try again", ifTaken));
  }
  if (status === 200 && response?.message) notice.show("done", response.message, button("Dismiss", notice.dismiss));
  else if (response?.detail) fail(notice, response.detail, ...linkIn(response));
  else if (status === 401) fail(notice, "Not uploaded: you are signed out. Reload the page.");
  else fail(notice, "The upload was broken off. See whether the file is in the list before you try again.");
  await showAgain(list);
}

const linkIn = ({ link }) => (link ? [element("a", { href: link.href }, link.label)] : []);

async function uploadAll(list, files) {
  const rules = { ...uploadOf(list).dataset };
  if (files.length > Number(rules.atOnce)) {
    return fail(newNotice(list, `${files.length} files`), `Not uploaded: choose up to ${rules.atOnce} at once.`);
  }
  const waiting = files.map((file) => [file, newNotice(list, file.name)]);
  for (const [, notice] of waiting) notice.show("sending", "Waiting");
  for (const [file, notice] of waiting) {
    const refusal = objection(file, rules);
    if (refusal) fail(notice, refusal);
    else await upload(list, rules.upload, file, notice);
  }
}

document.addEventListener("click", (event) => {
  const list = listOf(event.target);
  if (!list) return;
  const control = event.target.closest(":is(.db-file-opener, .db-more-files, .db-breadcrumb button)[data-to]");
  if (control && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    go(list, control);
  } else if (uploadOf(list)?.contains(event.target.closest("button"))) {
    uploadOf(list).querySelector("input").click();
  } else if (!event.target.closest("a, button, input, select, textarea, label, summary")) {
    // A row that a template drew opens as a whole too.
    const opener = event.target.closest(".db-file-rows > li")?.querySelector(":scope > .db-file-opener");
    if (opener?.dataset.to) go(list, opener);
    else if (opener?.href) open(opener.href, "_blank", "noopener,noreferrer");
  }
});

document.addEventListener("change", ({ target }) => {
  const list = listOf(target);
  if (!uploadOf(list)?.contains(target)) return;
  uploadAll(list, [...target.files]);
  target.value = "";
});

document.addEventListener("keydown", (event) => {
  if (!event.target.matches?.(".db-file-opener")) return;
  const openers = [...openersOf(listOf(event.target))];
  const at = openers.indexOf(event.target);
  const next = openers[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: openers.length - 1 }[event.key]];
  if (!next) return;
  event.preventDefault();
  next.focus();
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    const list = listOf(event.target);
    if (!uploadOf(list) || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    list.toggleAttribute("data-dropping", type === "dragover");
    if (type === "drop") uploadAll(list, [...event.dataTransfer.files]);
  });
}

addEventListener("beforeunload", (event) => {
  if (document.querySelector(".db-file-notices > [data-state=sending]")) event.preventDefault();
});
