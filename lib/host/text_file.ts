import { fileError } from "../engine/support/errors.ts";
import { readLimited } from "./files.ts";

/**
 * Reads a text file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code
 * page. Those differ only outside ASCII, where no number lies, so Windows-1252 serves for all of them.
 */
export function readText(path: string, limitMb: number): string {
  const bytes = readLimited(path, limitMb), [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  let text: string;
  try {
    text = new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes).replace(/^ï»¿/, "");
  }
  if (text.includes("\0")) throw fileError(path, "it is not text in UTF-8 or UTF-16; export it again as text");
  return text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
}
