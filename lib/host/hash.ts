import { createHash } from "node:crypto";

/** The same digest as `sha256`, which runs in a browser too, but many times faster: for weights and source files. */
export function nativeSha256(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}
