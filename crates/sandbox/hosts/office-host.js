// Word or Outlook, as far as a task pane sees them. It answers office.js, our stand-in for Microsoft's library.
import { config, currentAccount, ssoToken } from "./common.js";

const OFFICE_WEB = "93d53678-613d-4013-afc1-62e9e444a0a5";
const OUTLOOK_WEB = "bc59ab01-8403-45c6-8796-ac3ef710b3e3";
const TOKEN_CODES = [...Array.from({ length: 14 }, (_, index) => 13000 + index), 50001];
/** The call itself fails with these. */
const REFUSAL_CODES = [12004, 12005, 12007, 12009, 12011];
/** These arrive as events of a dialog that has opened. */
const EVENT_CODES = [12002, 12003, 12006];

const { dayboard, clientId } = await config();
const account = await currentAccount();
const app = new URL(dayboard);
const query = new URLSearchParams(location.search);
const isOutlook = query.get("app") === "outlook";
const controls = document.querySelector("#controls").elements;
const pane = document.querySelector("#pane");

const someone = (displayName, emailAddress) => ({ displayName, emailAddress });
const me = someone(account.name, account.upn);
const kasia = someone("Kasia Nowak", "kasia.nowak@larkspur.example");
const yoko = someone("田中 陽子", "yoko.tanaka@larkspur.example");
const siobhan = someone("Siobhán O'Neil", "siobhan.o'neil@larkspur.example");
const beatriz = someone("Beatriz Almeida", "beatriz@solvane-glass.example");
const customers = Array.from({ length: 120 }, (_, index) => someone(`Customer ${index + 1}`, `buyer${index + 1}@customers.example`));

const message = (from, to, cc = []) => ({ itemType: "message", people: { from, to, cc } });
const ITEMS = {
  "Lens samples": message(kasia, [me, beatriz], [yoko]),
  "Quote for coated glass": message(beatriz, [me]),
  "Price list for all customers": message(yoko, customers),
  "Meeting: design review": {
    itemType: "appointment",
    people: { organizer: siobhan, requiredAttendees: [me, kasia], optionalAttendees: [yoko] },
  },
  "Draft: pilot dates": { ...message(me, [siobhan]), isDraft: true },
  "Nothing selected": null,
};
let item = Object.values(ITEMS)[0];
let dialog;

const tellPane = (event, detail) => pane.contentWindow.postMessage({ event, detail }, app.origin);

const ANSWERS = {
  ready: () => ({
    value: {
      host: isOutlook ? "Outlook" : "Word",
      displayLanguage: query.get("locale") ?? "en-US",
      isDarkTheme: matchMedia("(prefers-color-scheme: dark)").matches,
      mailbox: isOutlook && { userProfile: me, item },
    },
  }),

  async getAccessToken({ allowSignInPrompt, authChallenge }) {
    if (controls.sso.value === "signed-out") {
      if (!allowSignInPrompt) return { code: 13001 };
      controls.sso.value = "token";
    }
    if (controls.sso.value !== "token") return { code: Number(controls.sso.value) };
    const request = { upn: account.upn, resource: `api://${app.host}/${clientId}`, claims: authChallenge };
    try {
      return { value: await ssoToken({ ...request, clientId: isOutlook ? OUTLOOK_WEB : OFFICE_WEB }) };
    } catch {
      return { code: 13007 };
    }
  },

  displayDialog({ url, displayInIframe }) {
    const chosen = Number(controls.dialogs.value);
    if (REFUSAL_CODES.includes(chosen)) return { code: chosen };
    if (new URL(url).protocol !== "https:") return { code: 12005 };
    if (new URL(url).origin !== app.origin) return { code: 12004 };
    if (dialog) return { code: 12007 };
    // Entra refuses to be framed.
    const failure = displayInIframe ? 12002 : chosen;
    if (failure) {
      setTimeout(() => tellPane("dialogEventReceived", { error: failure }), 50);
      return {};
    }
    const opened = open(url, "_blank", "width=520,height=640");
    if (!opened) return { code: 12011 };
    // A dialog that an opener policy has cut off looks closed too, and stays on the screen.
    const watch = setInterval(() => {
      if (!opened.closed) return;
      ANSWERS.closeDialog();
      tellPane("dialogEventReceived", { error: 12006 });
    }, 200);
    dialog = { opened, watch };
    return {};
  },

  closeDialog() {
    clearInterval(dialog?.watch);
    dialog?.opened.close();
    dialog = undefined;
    return {};
  },

  messageParent({ message }) {
    tellPane("dialogMessageReceived", { message, origin: app.origin });
    return {};
  },

  getPeople: ({ field }) => ({ value: item?.people[field] }),
};

addEventListener("message", async ({ data, source, origin, ports: [port] }) => {
  const fromDialog = source === dialog?.opened && ["ready", "messageParent"].includes(data.call);
  const fromPane = source === pane.contentWindow && data.call !== "messageParent";
  if (origin !== app.origin || !(fromDialog || fromPane) || !Object.hasOwn(ANSWERS, data.call)) return;
  const options = Object.keys(data.options).filter((name) => data.options[name]);
  const line = Object.assign(document.createElement("li"), { textContent: `${data.call}(${options.join(", ")})` });
  document.querySelector("#calls").append(line);
  port.postMessage(await ANSWERS[data.call](data.options));
});

function select(subject) {
  item = ITEMS[subject];
  const people = Object.entries(item?.people ?? {}).flatMap(([, entries]) => entries);
  const names = people.slice(0, 4).map((person) => person.displayName);
  document.querySelector("article h2").textContent = subject;
  document.querySelector("article p").textContent = item ? `A fictional item with ${names.join(", ")}${people.length > 4 ? " and others" : ""}.` : "";
  document.querySelector("#add-recipient").hidden = !item?.isDraft;
}

function drawMailbox() {
  const list = document.querySelector("#items");
  document.querySelector("#controls h1").textContent = "Outlook";
  document.title = "Stand-in for Outlook";
  list.hidden = false;
  for (const subject of Object.keys(ITEMS)) {
    const choice = Object.assign(document.createElement("input"), { type: "radio", name: "item", checked: ITEMS[subject] === item });
    choice.addEventListener("change", () => {
      select(subject);
      tellPane("olkItemSelectedChanged", item);
    });
    list.appendChild(document.createElement("label")).append(choice, subject);
  }
  document.querySelector("#add-recipient").addEventListener("click", () => {
    item.people.to.push(customers[item.people.to.length - 1] ?? kasia);
    tellPane("olkRecipientsChanged");
  });
  select(Object.keys(ITEMS)[0]);
}

function openPane() {
  ANSWERS.closeDialog();
  const address = new URL(isOutlook ? "/embed/outlook" : "/embed/office", app);
  if (query.has("page")) address.searchParams.set("page", query.get("page"));
  pane.src = address;
}

controls.sso.append(...TOKEN_CODES.map((code) => new Option(`Fails with ${code}`, code)));
controls.dialogs.append(...[...REFUSAL_CODES, ...EVENT_CODES].sort().map((code) => new Option(`Fail with ${code}`, code)));
for (const control of controls) {
  if (query.has(control.name)) control.value = query.get(control.name);
}
document.querySelector("#reopen").addEventListener("click", openPane);
if (isOutlook) drawMailbox();
openPane();
