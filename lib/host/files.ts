import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { FieldError, fileError, quote, reason } from "../engine/support/errors.ts";

/** A path inside the project, wherever it is checked out or unpacked. */
export function projectPath(...parts: string[]): string {
  return join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);
}

export function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

/** The names in a folder, sorted. What is missing, or is no folder, has none. */
export function listFolder(path: string): string[] {
  try {
    return Array.from(Deno.readDirSync(path), (entry) => entry.name).sort();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return [];
    throw error;
  }
}

/** An environment variable. An empty one counts as unset, since it would name the working folder. */
export function environment(name: string): string | undefined {
  return Deno.env.get(name) || undefined;
}

/** Reads a whole file. One larger than `limitMb` is refused before any of it is read. */
export function readLimited(path: string, limitMb: number): Uint8Array {
  let info: Deno.FileInfo;
  try {
    info = Deno.statSync(path);
  } catch (error) {
    const missing = error instanceof Deno.errors.NotFound;
    throw fileError(
      missing ? "missing-file" : "unreadable-file",
      path,
      missing ? "there is no such file; check the path" : reason(error),
    );
  }
  if (!info.isFile) throw fileError("unreadable-file", path, "it is not a regular file; give the path of one");
  if (info.size > limitMb * 2 ** 20) {
    const size = Math.ceil(info.size / 2 ** 20);
    throw fileError("too-large", path, `it has ${size} MB and the limit is ${limitMb} MB; split it or thin it out`);
  }
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw fileError("unreadable-file", path, reason(error));
  }
}

/** Writes beside `path` and renames, so that a reader finds the old file or the new, never a part. */
export function writeAtomic(path: string, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  replaceAtomic(path, (draft) => Deno.writeFileSync(draft, bytes));
}

/** The same for a file that `write` makes at the path that it is given. */
export function replaceAtomic(path: string, write: (draft: string) => void): void {
  const draft = draftOf(path);
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    write(draft);
    Deno.renameSync(draft, path);
  } catch (error) {
    if (exists(draft)) Deno.removeSync(draft);
    throw new Error(
      `Cannot write ${quote(path)}: ${causeOf(error)}. ` +
        "Free some space or choose another place; what was written before is whole.",
      { cause: error },
    );
  }
}

/** Refuses a path at which `writeAtomic` would fail. It tries a draft, since only that shows a read-only disk or a quota. */
export function checkWritable(field: string, path: string): void {
  let existing = resolve(path);
  // A root is its own parent, and on Windows it may be missing.
  while (!exists(existing) && dirname(existing) !== existing) existing = dirname(existing);
  const isThere = existing === resolve(path);
  if (!exists(existing) || !Deno.statSync(existing)[isThere ? "isFile" : "isDirectory"]) {
    throw new FieldError(
      field,
      path,
      "no file can be written there; give the path of a file in a folder",
      "unwritable-file",
    );
  }
  const draft = draftOf(join(isThere ? dirname(existing) : existing, basename(path)));
  try {
    Deno.writeFileSync(draft, Uint8Array.of(0));
  } catch (error) {
    throw new FieldError(
      field,
      path,
      `no file can be written there (${causeOf(error)}); free some space, or choose another place`,
      "unwritable-file",
    );
  } finally {
    if (exists(draft)) Deno.removeSync(draft);
  }
}

function draftOf(path: string): string {
  return `${path}.${crypto.randomUUID()}.tmp`;
}

/** Without the call and the draft's name, which Deno adds. */
function causeOf(error: unknown): string {
  return reason(error).replace(/: \w+ '.*$/, "");
}

export function isFolder(path: string): boolean {
  return exists(path) && Deno.statSync(path).isDirectory;
}

/** As people count: 2 before 10. */
export const naturalOrder: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

/** The paths of a folder's visible files that `isWanted` accepts by name, in natural order. Their sizes share one limit. */
export function filesIn(folder: string, limitMb: number, isWanted: (name: string) => boolean): string[] {
  const paths = listFolder(folder).filter((name) => !name.startsWith(".") && isWanted(name)).sort(naturalOrder)
    .map((name) => join(folder, name)).filter((path) => exists(path) && !isFolder(path));
  const size = Math.ceil(paths.reduce((total, path) => total + Deno.statSync(path).size, 0) / 2 ** 20);
  if (size > limitMb) {
    throw fileError("too-large", folder, `its files have ${size} MB and the limit is ${limitMb} MB; thin it out`);
  }
  return paths;
}
