import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import { get, signIn } from "../support/http.js";
import { Inspector } from "./inspector.js";
import { COLLEAGUES, HEADERS, MIX } from "./mix.js";

const WARMING_AT_ONCE = 4;
const MOST_AT_ONCE = 64;
const LONGEST_BEFORE_CUT_MS = 20;
const BY_SHARE = MIX.flatMap((kind) => Array(kind.share).fill(kind));

/** Sends the requests, and counts what came of them. */
export class Load {
  inspector = new Inspector();
  /** By kind: how many, and the first. */
  problems = new Map();
  counts = { whole: 0, cut: 0, skipped: 0 };

  constructor(origin, people, signal) {
    Object.assign(this, { origin, people, signal });
  }

  /** Everyone signs in and asks once for all that they will ask for, which fills the caches. */
  async warmUp() {
    const waiting = this.people.entries();
    const work = async () => {
      for (const [index, person] of waiting) {
        this.signal.throwIfAborted();
        person.cookie = await signIn(this.origin, person);
        const visits = MIX.flatMap((kind) => Array.from({ length: COLLEAGUES }, (_, nth) => this.#visit(kind, index, nth)));
        const distinct = new Map(visits.map((visit) => [visit.type + visit.address, visit]));
        for (const visit of distinct.values()) await this.#send(visit);
      }
    };
    await Promise.all(Array.from({ length: WARMING_AT_ONCE }, work));
    this.counts = { whole: 0, cut: 0, skipped: 0 };
  }

  /** Keeps to the rate whatever the server does, but skips a request when too many are open. */
  async run({ seconds, rate, drop, seed }) {
    const open = new Set();
    const started = performance.now();
    for (let turn = 0; turn < seconds * rate; turn++) {
      const early = started + (turn * 1000) / rate - performance.now();
      if (early > 0) await pause(early);
      this.signal.throwIfAborted();
      if (open.size >= MOST_AT_ONCE) {
        this.counts.skipped++;
        continue;
      }
      const dice = createHash("sha256").update(`${seed} ${turn}`).digest();
      const below = (die, limit) => dice.readUInt32BE(die * 4) % limit;
      const visit = this.#visit(BY_SHARE[below(0, BY_SHARE.length)], below(1, this.people.length), below(2, COLLEAGUES));
      const cut = below(3, 100) < drop ? below(4, LONGEST_BEFORE_CUT_MS) : null;
      const sending = this.#send(visit, cut).finally(() => open.delete(sending));
      open.add(sending);
    }
    await Promise.all(open);
  }

  #visit(kind, index, nthColleague) {
    const who = { person: this.people[index], colleague: this.people[(index + 1 + nthColleague) % this.people.length] };
    return { ...kind, ...who, address: kind.path(who) };
  }

  async #send(visit, cut) {
    let problem;
    try {
      const reply = await get(this.origin + visit.address, { ...HEADERS[visit.type], cookie: visit.person.cookie }, cut);
      this.counts[reply.isWhole ? "whole" : "cut"]++;
      problem = this.inspector.inspect(visit, reply);
    } catch (error) {
      problem = ["no reply", error.message];
    }
    if (!problem) return;
    const [kind, detail] = problem;
    const { count = 0, first = `${visit.type} ${visit.address} for ${visit.person.name}: ${detail}` } = this.problems.get(kind) ?? {};
    this.problems.set(kind, { count: count + 1, first });
  }
}
