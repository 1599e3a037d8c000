// pcf-scripts builds controls whose dependency names nothing, so the names are tied together here.
import { readFile, readdir } from "node:fs/promises";
import { parseStringPromise } from "xml2js";

const root = new URL("..", import.meta.url);
const read = (path) => readFile(new URL(path, root), "utf8");

/** names.json, and each control's manifest by the name of its folder. */
export async function readProject() {
  const controls = {};
  for (const entry of await readdir(new URL("controls", root), { withFileTypes: true })) {
    if (!entry.isDirectory()) continue;
    const { manifest } = await parseStringPromise(await read(`controls/${entry.name}/ControlManifest.Input.xml`));
    controls[entry.name] = manifest.control[0];
  }
  return { names: JSON.parse(await read("names.json")), controls };
}

/** A sentence for each name that disagrees with another. */
export function disagreements({ names, controls: { Library: holder, ...consumers } }) {
  const found = [];
  const same = (what, actual, expected) => {
    if (actual !== expected) found.push(`${what} is ${actual ?? "missing"}, but must be ${expected}.`);
  };
  const prefix = `${names.publisherPrefix}_`;
  const fullName = `${prefix}${holder.$.namespace}.${holder.$.constructor}`;
  const [library] = holder.resources[0].library;
  const packaged = library.packaged_library[0].$;
  const global = `${library.$.name}_${library.$.version.replaceAll(".", "_")}`;

  same("The prefix of addressVariable in names.json", names.addressVariable.slice(0, prefix.length), prefix);
  same("The prefix of the library's name", library.$.name.slice(0, prefix.length), prefix);
  same("libraryControl in names.json", names.libraryControl, fullName);
  same("libraryGlobal in names.json", names.libraryGlobal, global);
  same("The packaged library's version", packaged.version, library.$.version);
  same("The packaged library's path", packaged.path, `libs/${global}.js`);

  for (const [folder, control] of Object.entries(consumers)) {
    const dependency = control.resources[0].dependency?.[0].$;
    same(`The dependency of ${folder}`, dependency?.name, fullName);
    if (dependency?.["load-type"] !== "onDemand") continue;
    const features = control["feature-usage"]?.[0]["uses-feature"].map(({ $ }) => $.name);
    same(`The platform action of ${folder}`, control["platform-action"]?.[0].$["action-type"], "afterPageLoad");
    if (!features?.includes("Utility")) found.push(`${folder} loads on demand, so it must use the feature Utility.`);
  }
  return found;
}
