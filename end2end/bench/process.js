// What Linux says of a process.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const MS_A_TICK = 1000 / Number(execFileSync("getconf", ["CLK_TCK"]));

/** User and system time, of all threads. */
export function cpuMs(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").pop().split(" ").slice(11, 13);
  return (Number(user) + Number(system)) * MS_A_TICK;
}

/** Resident memory less the binary's own pages, which do not grow with the data. */
export function heapMb(pid) {
  const [, kib] = readFileSync(`/proc/${pid}/status`, "utf8").match(/^RssAnon:\s+(\d+)/m);
  return (kib * 1024) / 1e6;
}
