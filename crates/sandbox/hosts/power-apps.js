// A form of a model-driven app. By default it has two plain frames. Its query can change that:
//   controls[=NAMES]   run the built code components, which must be served under /controls/
//   webResource=PAGE   add the built web resource, which must be served under /WebResources/
//   owner=UPN          the record's owner; empty for none
//   value=, default=   the environment variable's current and default values; empty for none
import { config, currentAccount } from "./common.js";

const PUBLISHER_PREFIX = "dayb";
const VALUES = "environmentvariabledefinition_environmentvariablevalue";

const query = new URLSearchParams(location.search);
const { dayboard, tenantId, accounts } = config();

// Dataverse

const users = accounts.map(({ name, upn, objectId }, index) => ({
  systemuserid: `5e5e5e5e-0000-4000-8000-${String(index).padStart(12, "0")}`,
  fullname: name,
  windowsliveid: upn,
  internalemailaddress: upn.replace(/_([^_]*)#EXT#@.*/, "@$1"),
  azureactivedirectoryobjectid: objectId,
  isdisabled: false,
}));
const userNamed = (upn) => users.find((user) => user.windowsliveid === upn);
const viewer = userNamed(currentAccount().upn);
const owner = userNamed(query.get("owner") ?? accounts[1].upn);

const currentValue = query.get("value") ?? dayboard;
const tables = {
  systemuser: users,
  environmentvariabledefinition: [
    {
      schemaname: `${PUBLISHER_PREFIX}_DayboardUrl`,
      defaultvalue: query.get("default") || null,
      [VALUES]: currentValue ? [{ value: currentValue }] : [],
    },
  ],
};

/** The platform rejects with plain objects. */
function refuse(message) {
  throw { errorCode: 0x80060888, message };
}

/** Knows `eq` and `contains`, joined by `and`. Anything else, such as an unescaped quote, is refused. */
function parseFilter(filter) {
  const clause = /(?:(\w+) eq (true|false|'(?:[^']|'')*')|contains\((\w+),('(?:[^']|'')*')\))(?: and |$)/gy;
  const clauses = [...filter.matchAll(clause)];
  if (clauses.map(([whole]) => whole).join("") !== filter) refuse(`Syntax error in '${filter}'.`);
  const valueOf = (literal) => (literal.startsWith("'") ? literal.slice(1, -1).replaceAll("''", "'") : literal === "true");
  return (row) =>
    clauses.every(([, column, value, searched, part]) =>
      column ? row[column] === valueOf(value) : likePattern(valueOf(part)).test(row[searched]),
    );
}

/** `%` and `_` are wildcards, and brackets make a character plain. */
function likePattern(text) {
  const plain = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
  const source = text.replace(/\[(.)\]|./gsu, (piece, bracketed) => ({ "%": ".*", _: "." })[piece] ?? plain(bracketed ?? piece));
  return new RegExp(source, "iu");
}

function selected(row, options) {
  const columns = [...options.get("$select").split(","), options.get("$expand")?.split("(")[0]].filter(Boolean);
  return Object.fromEntries(columns.map((name) => [name, name in row ? row[name] : refuse(`No property is named '${name}'.`)]));
}

const webApi = {
  async retrieveRecord(table, id, options) {
    const row = tables[table].find((candidate) => candidate[`${table}id`] === id) ?? refuse(`${table} ${id} does not exist.`);
    return selected(row, new URLSearchParams(options));
  },
  async retrieveMultipleRecords(table, text) {
    const options = new URLSearchParams(text);
    const rows = tables[table].filter(parseFilter(options.get("$filter") ?? ""));
    return { entities: rows.slice(0, options.get("$top") ?? undefined).map((row) => selected(row, options)) };
  },
};

const userSettings = { userId: `{${viewer.systemuserid}}` };
window.Xrm = {
  WebApi: webApi,
  Utility: { getGlobalContext: () => ({ userSettings, organizationSettings: { organizationTenant: tenantId } }) },
};

// The component framework

const constructors = new Map();
window.ComponentFramework = { registerControl: (name, constructor) => constructors.set(name, constructor) };

function addToHead(tag, properties) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement(tag), properties, { onload, onerror }));
  });
}

const loading = new Map();

/** Loads a control once, by a name such as `prefix_Namespace.Constructor`. */
function load(fullName) {
  if (!loading.has(fullName)) loading.set(fullName, loadResources(fullName));
  return loading.get(fullName);
}

async function loadResources(fullName) {
  const folder = `/controls/${fullName.split(".").at(-1)}`;
  const xml = await (await fetch(`${folder}/ControlManifest.xml`)).text();
  const manifest = new DOMParser().parseFromString(xml, "text/xml").querySelector("control");
  const name = `${manifest?.getAttribute("namespace")}.${manifest?.getAttribute("constructor")}`;
  if (fullName !== `${PUBLISHER_PREFIX}_${name}`) refuse(`No control is named ${fullName}.`);

  const resources = [...manifest.querySelector("resources").children];
  for (const resource of resources.sort((a, b) => a.getAttribute("order") - b.getAttribute("order"))) {
    const path = `${folder}/${(resource.querySelector("packaged_library") ?? resource).getAttribute("path")}`;
    if (resource.tagName === "css") await addToHead("link", { rel: "stylesheet", href: path });
    else if (resource.tagName !== "dependency") await addToHead("script", { src: path });
    else if (resource.getAttribute("load-type") !== "onDemand") await load(resource.getAttribute("name"));
  }
  return { manifest, Control: constructors.get(name) };
}

async function mount(fullName, container, values) {
  const { manifest, Control } = await load(fullName);
  const uses = (feature) => manifest.querySelector(`uses-feature[name="${feature}"]`);
  const properties = [...manifest.querySelectorAll("property")].map((property) => property.getAttribute("name"));
  const context = () => ({
    parameters: Object.fromEntries(properties.map((name) => [name, { raw: values[name] ?? null }])),
    mode: { isControlDisabled: false },
    userSettings,
    orgSettings: { tenantId },
    webAPI: uses("WebAPI") ? webApi : undefined,
    utils: uses("Utility") ? { loadDependency: load } : undefined,
  });
  const control = new Control();
  function outputChanged() {
    Object.assign(values, control.getOutputs());
    control.updateView(context());
  }
  control.init(context(), outputChanged, {}, container);
  control.updateView(context());
}

// The form

const frame = (title, src) => Object.assign(document.createElement("iframe"), { title, src });

function plainFrame(title, page) {
  const hint = viewer.windowsliveid.includes("#EXT#") ? viewer.internalemailaddress : viewer.windowsliveid;
  return frame(title, `${dayboard}/embed/power-apps?${new URLSearchParams({ page, tenant: tenantId, login_hint: hint })}`);
}

const [ownerCell, dayCell] = ["owner", "day"].map((id) => document.getElementById(id));
if (query.has("controls")) {
  const user = owner ? [{ id: owner.systemuserid, name: owner.fullname, entityType: "systemuser" }] : [];
  const wanted = query.get("controls") || "PersonCard,Dashboard";
  if (wanted.includes("PersonCard")) mount(`${PUBLISHER_PREFIX}_Dayboard.PersonCard`, ownerCell, { user });
  if (wanted.includes("Dashboard")) mount(`${PUBLISHER_PREFIX}_Dayboard.Dashboard`, dayCell, { page: "/agenda" });
} else {
  ownerCell.append(owner ? plainFrame(`Card of ${owner.fullname}`, `/people/${owner.azureactivedirectoryobjectid}`) : "No owner");
  dayCell.append(plainFrame("Dayboard dashboard", "/agenda"));
}
if (query.has("webResource")) {
  const address = `/WebResources/dayboard.html?${new URLSearchParams({ data: query.get("webResource") })}`;
  document.querySelector("main").append(Object.assign(frame("Web resource", address), { id: "web-resource" }));
}
