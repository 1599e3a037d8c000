// Writes a target's first inputs into its corpus, from the project's own templates and tests.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [target, corpus] = process.argv.slice(2);

function texts(ending, ...folders) {
  return folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(ending))
      .map((name) => readFileSync(join(folder, name), "utf8")),
  );
}

function captures(pattern, sources) {
  return sources.flatMap((source) => [...source.matchAll(pattern)].map((match) => match[1]));
}

/** Near enough: a literal that is cut wrongly is still an input. */
function rustStrings(folder) {
  const literals = captures(/"((?:[^"\\\n]|\\.)+)"/g, texts(".rs", folder));
  return literals.map((literal) => literal.replace(/\\(["\\])/g, "$1"));
}

const { cases } = JSON.parse(readFileSync("server/tests/fixtures/templates.json", "utf8"));
const files = [
  ...texts(".html", "app/src/studio", "end2end/sites", "server/demo", "server/starter", "server/tests/fixtures"),
  ...cases.map(({ markup }) => markup),
];
const snippets = rustStrings("crates/template/tests").filter((text) => /<\w|\{\{/.test(text));
const markup = [...files, ...snippets];

const seeds = {
  expression: () => [
    ...captures(/\{\{(.+?)\}\}/gs, markup),
    ...captures(/data-if="(.+?)"/g, markup),
    ...rustStrings("crates/expression/tests"),
  ],
  markup: () => [...files, ...snippets.map((snippet) => `<mgt-get><template>${snippet}`)],
  selector: () => captures(/data-part=["'](.+?)["']/g, markup).flatMap((text) => [text, `${text}\tany route`]),
};

mkdirSync(corpus, { recursive: true });
for (const seed of seeds[target]()) {
  // libFuzzer names its inputs this way too.
  writeFileSync(join(corpus, createHash("sha1").update(seed).digest("hex")), seed);
}
