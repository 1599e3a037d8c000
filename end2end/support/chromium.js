import { existsSync } from "node:fs";
import path from "node:path";
import { RESOLVER_RULES } from "./names.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_MACOS = ["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);

export function findChromium() {
  if (process.env.DAYBOARD_CHROMIUM) return process.env.DAYBOARD_CHROMIUM;
  const folders = process.env.PATH.split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = [...onPath, ...ON_MACOS].find(existsSync);
  if (!found) throw new Error("No Chromium is on PATH. Install it, or set DAYBOARD_CHROMIUM to its path.");
  return found;
}

/** A browser that can reach nothing but this machine. */
export const launchOptions = () => ({
  executablePath: findChromium(),
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    `--host-resolver-rules=${RESOLVER_RULES}`,
    // A proxy would resolve names on the browser's behalf.
    "--no-proxy-server",
  ],
});
