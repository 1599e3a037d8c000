// Finds the sandbox's tokens in a backup, so that the tests can tell a later sandbox of them.

import { createCipheriv, hkdfSync } from "node:crypto";

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** @param {Buffer} key @param {Buffer} block */
const encryptBlock = (key, block) => createCipheriv("aes-256-ecb", key, null).update(block);

/** AES-256-GCM-SIV (RFC 8452), which Node.js lacks. The tag is not checked. @param {Buffer} key @param {Buffer} sealed */
function decrypt(key, sealed) {
  const nonce = sealed.subarray(0, NONCE_BYTES);
  const half = (index) => encryptBlock(key, Buffer.from([index, 0, 0, 0, ...nonce])).subarray(0, 8);
  const messageKey = Buffer.concat([2, 3, 4, 5].map(half));
  const counter = Buffer.from(sealed.subarray(-TAG_BYTES));
  counter[15] |= 0x80;
  const text = Buffer.from(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
  for (let start = 0; start < text.length; start += 16) {
    encryptBlock(messageKey, counter).forEach((byte, index) => (text[start + index] ^= byte));
    counter.writeUInt32LE((counter.readUInt32LE() + 1) >>> 0);
  }
  return text.toString();
}

/** @param {string} backup @param {string} secretKey @param {string} clientId */
export function storedTokens(backup, secretKey, clientId) {
  const key = Buffer.from(hkdfSync("sha256", secretKey, "dayboard storage 1", clientId, 32));
  const tokens = [];
  let columns = [];
  for (const { table, row } of backup.trim().split("\n").map((line) => JSON.parse(line))) {
    columns = table?.columns ?? columns;
    const sealed = row?.[columns.indexOf("sealed")];
    if (!sealed) continue;
    const text = decrypt(key, Buffer.from(sealed.base64, "base64"));
    for (const [token, kind] of text.matchAll(/sandbox-(refresh|graph)\.[\w-]+/g)) {
      tokens.push({ kind, user: row[columns.indexOf("object_id")], token });
    }
  }
  if (!tokens.length) throw new Error("The backup has no tokens that open. Has their encryption changed?");
  return tokens;
}
