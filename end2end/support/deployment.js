import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { BINARY } from "./demo.js";
import { Sandbox } from "./sandbox.js";

/** The sandbox must be told the server's address before the server can start. */
export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Resolves once the process has printed something that matches `ready`. `under` is a command that execs it. */
export async function start(args, { under = [], binary = BINARY, ...options }, ready) {
  const [command, ...rest] = [...under, binary, ...args];
  const child = spawn(command, rest, options);
  const exit = once(child, "close");
  let output = "";
  let isReady = false;
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        output += text;
        isReady ||= ready.test(output);
        if (isReady) resolve();
      });
    }
    exit.then(() => reject(new Error(`dayboard ${args[0]} ended before it was ready:\n${output}`)), reject);
  });
  const kill = async () => {
    child.kill("SIGKILL");
    await exit;
  };
  return { pid: child.pid, exit, output: () => output, kill };
}

/** Starts `dayboard sandbox` for a Dayboard at `url`. Its `env` is the settings that it printed. */
export async function startSandbox(url, flags = []) {
  const args = ["sandbox", "--listen", "127.0.0.1:0", "--public-url", url, ...flags];
  const sandbox = await start(args, {}, /DAYBOARD_PUBLIC_URL=.*\n/);
  const printed = [...sandbox.output().matchAll(/^export (\w+)='?(.*?)'?$/gm)].map(([, name, value]) => [name, value]);
  const env = Object.fromEntries(printed);
  return { ...sandbox, env, control: new Sandbox(new URL(env.AZURE_AUTHORITY_HOST).origin) };
}

/** Like `startDemo`, but as `dayboard sandbox` and `dayboard serve`, so that the server can restart alone. */
export async function startDeployment() {
  const data = await mkdtemp(path.join(tmpdir(), "dayboard-test-"));
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  const sandbox = await startSandbox(url);
  const env = { ...sandbox.env, DAYBOARD_LISTEN: address, DAYBOARD_DATA_DIR: data };
  const serve = () => start(["serve"], { env, cwd: data }, /listening/i);
  let server = await serve().catch(async (error) => {
    await sandbox.kill();
    throw error;
  });

  return {
    url,
    env,
    sandbox: sandbox.control,
    async restart() {
      await server.kill();
      server = await serve();
    },
    async stop() {
      await Promise.all([server.kill(), sandbox.kill()]);
      await rm(data, { recursive: true });
    },
  };
}
