import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { fileError } from "../engine/support/errors.ts";
import { readLimited } from "./files.ts";

/** Reads a file by the Encoding Standard's "decode": UTF-8, unless a byte-order mark says UTF-16. Lines end in "\n". */
export function readText(path: string, limitMb: number): string {
  const text = legacyHookDecode(readLimited(path, limitMb));
  if (text.includes("\0")) {
    throw fileError("wrong-format", path, "it is not text; save it as UTF-8, or as UTF-16 with a byte-order mark");
  }
  return text.replace(/\r\n?/g, "\n");
}
