import { execFileSync } from "node:child_process";
import path from "node:path";

/**
 * Writes a self-signed certificate for the host names into `folder`, and returns the two paths.
 * The browser takes it under `test.use({ ignoreHTTPSErrors: true })`, and Node.js as a `ca`.
 */
export function makeCertificate(folder, ...hosts) {
  const [certificate, key] = ["pem", "key"].map((ending) => path.join(folder, `${hosts[0]}.${ending}`));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1".split(" ");
  const names = ["-subj", `/CN=${hosts[0]}`, "-addext", `subjectAltName=${hosts.map((host) => `DNS:${host}`)}`];
  // Dayboard's client refuses an authority's certificate as a server's own.
  const leaf = ["-addext", "basicConstraints=critical,CA:FALSE"];
  execFileSync("openssl", [...request, ...names, ...leaf, "-out", certificate, "-keyout", key], { stdio: "pipe" });
  return { certificate, key };
}
