import { createHash, X509Certificate } from "node:crypto";
import { mkdtempSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { makeCertificate } from "../support/certificate.js";
import { launchOptions } from "../support/chromium.js";
import { freePort, start, startSandbox } from "../support/deployment.js";
import { writeSite } from "../support/reference/data.js";
import { startFront } from "./front.js";

/** The processes and files of one part. `stop` ends and removes them all. */
export class Rig {
  #undo = [];
  #root = mkdtempSync(path.join(tmpdir(), "dayboard-bench-"));
  #tls;
  #sandboxEnv;

  atStop(undo) {
    this.#undo.push(undo);
  }

  async stop() {
    while (this.#undo.length > 0) await this.#undo.pop()();
    await rm(this.#root, { recursive: true, force: true, maxRetries: 3 });
  }

  folder() {
    return mkdtempSync(path.join(this.#root, "folder-"));
  }

  /** With `http2`, Graph and Dayboard are both reached over TLS and HTTP/2, and Graph is 100 ms away. */
  async startSandbox({ http2 = false, flags = [] } = {}) {
    const port = await freePort();
    this.url = http2 ? `https://localhost:${port}` : `http://127.0.0.1:${port}`;
    if (http2) {
      this.#tls = makeCertificate(this.#root, "localhost");
      this.front = await startFront(this.#tls, () => this.sandbox.url);
      this.atStop(this.front.stop);
    }
    const sandbox = await startSandbox(this.url, http2 ? [...flags, "--graph-url", this.front.url] : flags);
    this.atStop(sandbox.kill);
    this.sandbox = sandbox.control;
    this.#sandboxEnv = { ...sandbox.env, DAYBOARD_LISTEN: `127.0.0.1:${port}` };
  }

  /** Prepares a site and an empty data folder. The function returned starts `dayboard serve` on them. */
  async prepareServer({ files, settings, binary } = {}) {
    const [site, data] = [this.folder(), this.folder()];
    await writeSite(site, files);
    const tls = this.#tls && {
      DAYBOARD_TLS_CERTIFICATE_PATH: this.#tls.certificate,
      DAYBOARD_TLS_KEY_PATH: this.#tls.key,
      SSL_CERT_FILE: this.#tls.certificate,
    };
    const env = { ...this.#sandboxEnv, ...tls, DAYBOARD_SITE: site, DAYBOARD_DATA_DIR: data, ...settings };
    return async () => {
      const server = await start(["serve"], { env, cwd: data, binary }, /listening/);
      this.atStop(server.kill);
      return server;
    };
  }

  async startServer(options) {
    return (await this.prepareServer(options))();
  }

  /** Trusts the test certificate. A browser that merely ignores its error would cache nothing. */
  browserOptions(...more) {
    const key = new X509Certificate(readFileSync(this.#tls.certificate)).publicKey.export({ type: "spki", format: "der" });
    const trust = `--ignore-certificate-errors-spki-list=${createHash("sha256").update(key).digest("base64")}`;
    const options = launchOptions();
    return { ...options, args: [...options.args, trust, ...more], handleSIGINT: false, handleSIGTERM: false };
  }
}
