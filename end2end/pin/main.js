// Run by `scripts/pin-release`. The README in the folder that it fills says what each file is.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { fill, KASIA, MAYA } from "./content.js";
import { Browser, PUBLIC_URL, Release } from "./release.js";
import { surface } from "./surface.js";
import { storedTokens } from "./tokens.js";

const [folder, binary, source] = process.argv.slice(2).map((path) => resolve(path));
const scratch = mkdtempSync(join(tmpdir(), "dayboard-pin-"));
const release = new Release(binary, scratch);
const read = (name) => readFileSync(join(scratch, name), "utf8");
const write = (name, text) => writeFileSync(join(folder, name), text);
const keep = (name, as = name) => cpSync(join(scratch, name), join(folder, as), { recursive: true });

async function startSandbox() {
  const sandbox = release.start(["sandbox", "--listen", "127.0.0.1:0", "--public-url", PUBLIC_URL, "--flow-config", "flows.toml"]);
  while (!release.environment.DAYBOARD_PUBLIC_URL) {
    const [, name, value] = /^(\w+)='?(.*?)'?$/.exec(await sandbox.read(/^export (.*)/));
    release.environment[name] = value;
  }
}

/** @template T @param {Record<string, string>} database @param {(address: string) => Promise<T>} work */
async function whileServing(database, work) {
  const hosts = { DAYBOARD_EMBED_HOSTS: "teams", DAYBOARD_TEAMS_ORIGINS: "https://teams.example" };
  const server = release.start(["serve", "--listen", "127.0.0.1:0", "--config", "flows.toml", "--site", "init/site"], { ...database, ...hosts });
  const outcome = await work(`http://${await server.read(/listening on (.*)\)/)}`);
  await server.stop();
  return outcome;
}

/** @param {string} name @param {Record<string, string>} database */
async function record(name, database) {
  const { AZURE_AUTHORITY_HOST, AZURE_CLIENT_ID } = release.environment;
  const { sessions, views } = await whileServing(database, (address) => fill(address, AZURE_AUTHORITY_HOST));
  release.run(["backup", `${name}.jsonl`], database);
  const tokens = storedTokens(read(`${name}.jsonl`), read("sqlite/secret.key").trim(), AZURE_CLIENT_ID);
  write(`${name}.json`, `${JSON.stringify({ recordedAt: new Date(), sessions, tokens, views }, null, 2)}\n`);
}

async function recordSqlite() {
  await record("sqlite", { DAYBOARD_DATA_DIR: "sqlite" });
  rmSync(join(folder, "sqlite"), { recursive: true, force: true });
  keep("sqlite");
  keep("sqlite.jsonl", "backup.jsonl");
}

async function recordPostgres() {
  const server = process.env.DAYBOARD_TEST_POSTGRES_URL;
  const url = Object.assign(new URL(server), { pathname: `dayboard_pin_${process.pid}` });
  const onServer = (verb) => execFileSync("psql", [server, "--command", `${verb} DATABASE ${url.pathname.slice(1)}`]);
  onServer("CREATE");
  try {
    await record("postgres", { DAYBOARD_DATABASE_URL: url.href, DAYBOARD_SECRET_KEY_FILE: "sqlite/secret.key" });
    const dump = execFileSync("pg_dump", [url.href, "--inserts", "--no-owner", "--no-privileges"], { encoding: "utf8" });
    // Only psql understands these.
    write("postgres.sql", dump.replace(/^\\(un)?restrict .*\n/gm, ""));
  } finally {
    onServer("DROP");
  }
}

async function recordTokenCache() {
  for (const user of [MAYA, KASIA]) {
    const login = release.start(["login", "--no-browser", "--account", user], { DAYBOARD_TOKEN_CACHE: "tokens.json" }, "stderr");
    await fetch(await login.read(/^(http:.*)/));
    await login.ended;
  }
  keep("tokens.json");
}

/** Adds to the list, which also has entries that only a reader of the source can find. */
async function recordSurface() {
  const found = await whileServing({ DAYBOARD_DATA_DIR: "empty" }, (address) => surface(release, new Browser(address, {}), source));
  const list = join(folder, "surface.txt");
  const known = existsSync(list) ? readFileSync(list, "utf8").split("\n").filter(Boolean) : [];
  write("surface.txt", `${[...new Set([...known, ...found])].sort().join("\n")}\n`);
}

try {
  mkdirSync(folder, { recursive: true });
  release.run(["init", "init"]);
  keep("init");
  await startSandbox();
  for (const step of [recordSqlite, recordPostgres, recordTokenCache, recordSurface]) await step();
  console.log(`Recorded in ${folder}.`);
} finally {
  release.stopAll();
  rmSync(scratch, { recursive: true });
}
