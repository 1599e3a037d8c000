// Run by scripts/memory. Each case gets a new server, whose peak the kernel reports.

import { mkdtemp, readFile, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { listStaff } from "../soak/people.js";
import { freePort, start, startSandbox } from "../support/deployment.js";
import { get, signIn } from "../support/http.js";
import { MANY_LISTS, OTHERS } from "./templates.js";

const CAP = ["prlimit", `--data=${512 * 1024 * 1024}`];
const ROUNDS = 3;
const PROBLEMS = ["Dayboard is busy", "This card was stopped", "Could not load"];

const address = `127.0.0.1:${await freePort()}`;
const url = `http://${address}`;
const sandbox = await startSandbox(url);
const staff = await listStaff(sandbox.env);
const onlooker = staff[8];

async function page(cookie, where) {
  const reply = await get(url + where, { cookie });
  if (reply.status !== 200) throw new Error(`${where} answered ${reply.status}`);
  return reply.body.toString();
}

async function withFiles(person, files) {
  const cookie = await signIn(url, person);
  for (const [index, body] of files.entries()) {
    const headers = { cookie, origin: url, "content-type": "text/html" };
    const reply = await fetch(`${url}/api/v1/templates/personal/heavy-${index}`, { method: "PUT", headers, body });
    if (!reply.ok) throw new Error(`saving answered ${reply.status}: ${(await reply.json()).detail}`);
  }
  return cookie;
}

/** `people` open their agenda at once, while someone else keeps loading their home page. */
async function heavyAgendas(people, files) {
  const cookies = [];
  for (const person of staff.slice(0, people)) cookies.push(await withFiles(person, files));
  const ordinary = await signIn(url, onlooker);
  let [isOver, homePages, slowest] = [false, 0, 0];
  const watch = async () => {
    do {
      const started = performance.now();
      const home = await page(ordinary, "/");
      const problem = PROBLEMS.find((text) => home.includes(text));
      if (problem || !home.includes("</html>")) throw new Error(`the home page failed: ${problem ?? "cut short"}`);
      [homePages, slowest] = [homePages + 1, Math.max(slowest, performance.now() - started)];
      await pause(100);
    } while (!isOver);
  };
  const load = async (cookie) => {
    for (let round = 0; round < ROUNDS; round++) await page(cookie, "/agenda");
  };
  await Promise.all([watch(), Promise.all(cookies.map(load)).finally(() => (isOver = true))]);
  return `${homePages} home pages beside, the slowest ${slowest.toFixed(0)} ms`;
}

async function crowdedWeek(where, countIn) {
  await sandbox.control.useCrowdedWeek(staff[0].upn, 400, 500);
  const cookie = await signIn(url, staff[0]);
  for (let round = 0; round < ROUNDS; round++) {
    const [shown, wanted] = countIn(await page(cookie, where));
    if (shown !== wanted) throw new Error(`${shown} of ${wanted} meetings showed`);
  }
  return "every meeting showed";
}

const onPage = (html) => [new Set(html.match(/All hands \d+/g)).size, 400];
const inList = (text) => [JSON.parse(text).value.length, 250];

const CASES = [
  ["500 lists, one person", 200, () => heavyAgendas(1, [MANY_LISTS])],
  ["500 lists, eight people", 400, () => heavyAgendas(8, [MANY_LISTS])],
  ["400 meetings of 500", 200, () => crowdedWeek("/agenda", onPage)],
  ["400 meetings of 500, by the API", 200, () => crowdedWeek("/api/v1/me/events?top=250", inList)],
  ...Object.entries(OTHERS).map(([name, files]) => [`${name}, eight people`, 450, () => heavyAgendas(8, files)]),
];

async function peakMb(pid) {
  const status = await readFile(`/proc/${pid}/status`, "utf8");
  return (Number(status.match(/VmHWM:\s*(\d+)/)[1]) * 1024) / 1e6;
}

async function passes([name, mostMb, run]) {
  const folder = await mkdtemp(path.join(tmpdir(), "dayboard-memory-"));
  const options = { env: { ...sandbox.env, PATH: process.env.PATH, DAYBOARD_LISTEN: address }, cwd: folder, under: CAP };
  const server = await start(["serve"], options, /listening/);
  try {
    const outcome = await run();
    const peak = await peakMb(server.pid);
    console.log(`${peak < mostMb ? "ok    " : "FAILED"}  ${name}: ${peak.toFixed(0)} MB of ${mostMb}; ${outcome}`);
    return peak < mostMb;
  } catch (error) {
    const abort = server.output().match(/^.*(memory allocation|panicked).*$/m) ?? [""];
    console.log(`FAILED  ${name}: ${error.message} ${abort[0]}`);
    return false;
  } finally {
    await server.kill();
    await sandbox.control.reset();
    await rm(folder, { recursive: true });
  }
}

try {
  console.log(`${availableParallelism()} cores, ${cpus()[0]?.model}`);
  const chosen = CASES.filter(([name]) => name.includes(process.argv[2] ?? ""));
  if (chosen.length === 0) throw new Error(`No case has "${process.argv[2]}" in its name.`);
  for (const one of chosen) {
    if (!(await passes(one))) process.exitCode = 1;
  }
} finally {
  await sandbox.kill();
}
