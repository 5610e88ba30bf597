import { fileError } from "./errors.ts";

/** Parses JSON that begins at `firstLine` of the file. */
export function parseJson(path: string, text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const cause = message.replace(/ in JSON at position.*| is not valid JSON/s, "").replace(/\s+/g, " ");
    // Not every message names a line. A text of one line needs none.
    const isLocated = message.includes("(line") || !text.includes("\n");
    const lineInText = Number(/\(line (\d+)/.exec(message)?.[1] ?? 1);
    const line = isLocated ? firstLine + lineInText - 1 : undefined;
    throw fileError("damaged-file", path, `it is not valid JSON (${cause})`, line);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
