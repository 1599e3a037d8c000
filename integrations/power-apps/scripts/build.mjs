// Writes the three controls and the web resource into `out`.
import { spawnSync } from "node:child_process";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { disagreements, readProject } from "./names.mjs";

const BUNDLED = { bundle: true, format: "iife", target: "es2020", minify: true };

function fail(message) {
  console.error(message);
  process.exit(1);
}

async function buildLibrary(global) {
  await rm("controls/Library/libs", { recursive: true, force: true });
  await build({
    ...BUNDLED,
    entryPoints: ["library/index.ts"],
    // A plain `var` would not be global if the platform wrapped the file in a function.
    globalName: `globalThis.${global}`,
    outfile: `controls/Library/libs/${global}.js`,
  });
}

function buildControls() {
  const command = ["node_modules/pcf-scripts/bin/pcf-scripts.js", "build", "--buildMode", "production"];
  // Each switch turns off one of two telemetry channels.
  const env = { ...process.env, PP_TOOLS_TELEMETRY_OPTOUT: "1", APPLICATION_INSIGHTS_NO_STATSBEAT: "1" };
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { env, encoding: "utf8" });
  // It exits with 0 after an error in a manifest.
  if (status !== 0 || !/\bSucceeded\b/.test(stdout)) fail(`${stdout}${stderr}\npcf-scripts did not succeed; its reason is above.`);
}

async function buildWebResource() {
  const { outputFiles } = await build({ ...BUNDLED, entryPoints: ["web-resource/index.ts"], write: false });
  const page = await readFile("web-resource/dayboard.html", "utf8");
  await mkdir("out/web-resource", { recursive: true });
  await writeFile("out/web-resource/dayboard.html", page.replace(/<!--.*-->/, () => `<script>${outputFiles[0].text}</script>`));
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const project = await readProject();
const found = disagreements(project);
if (found.length > 0) fail(found.join("\n"));
await rm("out", { recursive: true, force: true });
await buildLibrary(project.names.libraryGlobal);
buildControls();
await buildWebResource();
console.log(`Built the controls and the web resource in ${process.cwd()}/out`);
