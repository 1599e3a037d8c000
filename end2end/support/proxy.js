import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, readdir, writeFile } from "node:fs/promises";
import { connect } from "node:net";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";

/** A file of `deploy`, with this test's names, addresses and paths in place of the examples. */
async function deployed(name, replacements) {
  let text = await readFile(new URL(`../../deploy/${name}`, import.meta.url), "utf8");
  for (const [example, actual] of replacements) {
    if (text.search(example) < 0) throw new Error(`deploy/${name} no longer has ${example}`);
    text = text.replace(example, actual);
  }
  return text;
}

const certificatePaths = ({ certificate, key }) => [
  [/\/etc\/ssl\/dayboard\/fullchain.pem/, certificate],
  [/\/etc\/ssl\/dayboard\/privkey.pem/, key],
];

async function nginx({ folder, url, httpPort, instances, tls }) {
  const site = await deployed("nginx.conf", [
    [/server 127.0.0.1:3000(.*)/, instances.map((address) => `server ${address}$1`).join("\n")],
    [/listen 80/, `listen 127.0.0.1:${httpPort}`],
    [/listen 443/, `listen 127.0.0.1:${url.port}`],
    // Not every machine has IPv6.
    [/\[::\]:(\d+)/g, `unix:${folder}/$1.sock`],
    [/https:\/\/day.example.com/, url.origin],
    [/day.example.com/g, url.hostname],
    [/\/var\/log\/nginx/g, folder],
    ...certificatePaths(tls),
  ]);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  // One process, so that killing it leaves no worker. Debian's main file turns gzip on.
  const main = `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; gzip on; ${temporary.join(" ")}\n${site} }`;
  await writeFile(path.join(folder, "nginx.conf"), main);
  return spawn("nginx", ["-p", folder, "-e", "stderr", "-c", "nginx.conf"]);
}

async function caddy({ folder, url, httpPort, instances, tls }) {
  // With a certificate of its own and these options, Caddy contacts nobody.
  const offline = ["admin off", "local_certs", "skip_install_trust", "ocsp_stapling off", "default_bind 127.0.0.1"];
  const options = [...offline, `http_port ${httpPort}`, `https_port ${url.port}`];
  const site = await deployed("Caddyfile", [
    [/^\{$/m, ["{", ...options].join("\n")],
    [/127.0.0.1:3000/, instances.join(" ")],
    [/day.example.com/, url.hostname],
    [/\/var\/log\/caddy/, folder],
    [/# tls /, "tls "],
    ...certificatePaths(tls),
  ]);
  await writeFile(path.join(folder, "Caddyfile"), site);
  return spawn("caddy", ["run", "--config", "Caddyfile"], { cwd: folder, env: { PATH: process.env.PATH, HOME: folder } });
}

async function accepts(port) {
  const socket = connect(port, "127.0.0.1");
  const accepted = await once(socket, "connect").then(Boolean, () => false);
  socket.destroy();
  return accepted;
}

/** Starts nginx, or Caddy if DAYBOARD_TEST_PROXY says so, in front of the addresses in `instances`. */
export async function startProxy(options) {
  const name = process.env.DAYBOARD_TEST_PROXY ?? "nginx";
  const launch = { nginx, caddy }[name];
  if (!launch) throw new Error(`DAYBOARD_TEST_PROXY is ${name}. Use nginx or caddy.`);
  const child = await launch(options);
  await once(child, "spawn");
  const exit = once(child, "close");
  let output = "";
  child.stderr.on("data", (text) => (output += text));
  while (!(await accepts(options.url.port))) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`${name} ended before it listened:\n${output}`);
    await pause(20);
  }

  return {
    /** All that it has written, to any log. */
    async logs() {
      const files = (await readdir(options.folder)).filter((file) => file.endsWith(".log"));
      const texts = await Promise.all(files.map((file) => readFile(path.join(options.folder, file), "utf8")));
      return [output, ...texts].join("\n");
    },
    async kill() {
      child.kill("SIGKILL");
      await exit;
    },
  };
}
