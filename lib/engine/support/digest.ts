import { sha256 as hasher } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

/** SHA-256 of the parts in turn, as hexadecimal. */
export function sha256(...parts: (string | Uint8Array)[]): string {
  const hash = hasher.create();
  for (const part of parts) hash.update(typeof part === "string" ? utf8ToBytes(part) : part);
  return bytesToHex(hash.digest());
}

/** JSON with a checksum on a second line, for files that this program writes and reads back. */
export function seal(value: unknown): string {
  const json = JSON.stringify(value);
  return `${json}\n${sha256(json)}\n`;
}

/** The value that `seal` wrote, or undefined if the text has changed since. */
export function unseal<T>(text: string): T | undefined {
  const [json = "", checksum] = text.split(/\r?\n/);
  return checksum === sha256(json) ? JSON.parse(json) as T : undefined;
}
