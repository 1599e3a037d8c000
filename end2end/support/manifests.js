import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { BINARY } from "./demo.js";

/** The file that `dayboard manifest` writes under these settings and no others. */
export async function writeManifest(kind, env, flags = []) {
  const cwd = await mkdtemp(path.join(tmpdir(), "dayboard-test-"));
  try {
    await promisify(execFile)(BINARY, ["manifest", kind, "--out", "out", ...flags], { env, cwd });
    return await readFile(path.join(cwd, "out"));
  } finally {
    await rm(cwd, { recursive: true });
  }
}

/** The files of a zip archive that does not compress them, by name. */
export function unzip(archive) {
  const files = {};
  for (let at = 0; archive.toString("latin1", at, at + 4) === "PK\x03\x04"; ) {
    const nameEnd = at + 30 + archive.readUInt16LE(at + 26);
    const start = nameEnd + archive.readUInt16LE(at + 28);
    const end = start + archive.readUInt32LE(at + 18);
    files[archive.toString("utf8", at + 30, nameEnd)] = archive.subarray(start, end);
    at = end;
  }
  return files;
}

/** The browser's reading of a document, as `{ name, namespace, attributes, text, children }`. */
export const parseXml = (page, text) =>
  page.evaluate((source) => {
    const parsed = new DOMParser().parseFromString(source, "application/xml");
    if (parsed.querySelector("parsererror")) throw new Error(parsed.querySelector("parsererror").textContent);
    const read = (node) => ({
      name: node.localName,
      namespace: node.namespaceURI,
      attributes: Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value])),
      text: node.textContent,
      children: [...node.children].map(read),
    });
    return read(parsed.documentElement);
  }, text);

/** The browser's reading of a PNG: its size, its mostly opaque colours, and whether any pixel is clear. */
export const inspectPng = (page, png) =>
  page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const { data } = canvas.getImageData(0, 0, image.width, image.height);
    const pixels = Array.from({ length: data.length / 4 }, (_, index) => [...data.subarray(index * 4, index * 4 + 4)]);
    const hex = (pixel) => `#${pixel.slice(0, 3).map((part) => part.toString(16).padStart(2, "0")).join("")}`;
    return {
      size: [image.width, image.height],
      colours: [...new Set(pixels.filter((pixel) => pixel[3] > 127).map(hex))],
      hasClearPixels: pixels.some((pixel) => pixel[3] === 0),
    };
  }, [...png]);
