import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";

/** Makes an empty database on the server that `scripts/test` started. */
export function createDatabase() {
  const server = process.env.DAYBOARD_TEST_POSTGRES_URL;
  if (!server) throw new Error("Run this with `scripts/test browser`, or set DAYBOARD_TEST_POSTGRES_URL to a superuser's address.");
  const run = (statement) => execFileSync("psql", ["--no-psqlrc", "--command", statement, server], { stdio: "pipe" });
  const name = `browser_${randomBytes(8).toString("hex")}`;
  run(`CREATE DATABASE ${name}`);
  const url = new URL(server);
  url.pathname = name;
  return { url: url.href, drop: () => run(`DROP DATABASE ${name} WITH (FORCE)`) };
}
