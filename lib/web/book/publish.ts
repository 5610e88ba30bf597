// Puts a built book in the user's folder, which may also hold files of her own, such as .git and CNAME.
import { cpSync, lstatSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { FieldError, quote } from "../../engine/support/errors.ts";
import { checkWritable, exists, isFolder, listFolder, writeAtomic } from "../../host/files.ts";
import { MARK, type Mark, readMark } from "./mark.ts";

/** Asked before the build, which takes minutes. */
export function checkFolder(out: string): void {
  checkWritable("out", join(out, "index.html"));
  if (!readMark(out) && listFolder(out).some((name) => !name.startsWith(MARK))) {
    throw new FieldError(
      "out",
      out,
      `it holds other files than a book's, as listed in ${MARK}; name a new folder`,
      "would-overwrite",
    );
  }
}

/** Makes all the moves, or none. None may replace a file. */
function moveAll(moves: readonly (readonly [from: string, to: string])[], out: string): void {
  let done = 0;
  try {
    for (const [from, to] of moves) {
      Deno.mkdirSync(dirname(to), { recursive: true });
      if (lstatSync(to, { throwIfNoEntry: false })) {
        throw new FieldError(
          "out",
          out,
          `the book needs the place of your ${quote(to)}; move that, and build again`,
          "would-overwrite",
        );
      }
      Deno.renameSync(from, to);
      done++;
    }
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) Deno.renameSync(to, from);
    throw error;
  }
}

function removeEmptyFolders(out: string, files: readonly string[]): void {
  for (let folder of new Set(files.map((name) => dirname(name)))) {
    for (; folder !== "." && isFolder(join(out, folder)); folder = dirname(folder)) {
      if (listFolder(join(out, folder)).length === 0) Deno.removeSync(join(out, folder));
    }
  }
}

/** Replaces the files that the earlier book lists, and no others. If it fails, that book is whole. */
export function publish(built: string, out: string, base: string): void {
  const filesOf = (folder: string, names: readonly string[]): string[] =>
    names.filter((name) => exists(join(folder, name)) && !isFolder(join(folder, name)));
  const files = filesOf(
    built,
    readdirSync(built, { recursive: true }).map((name) => String(name).replaceAll("\\", "/")),
  );
  const earlier = filesOf(out, [...readMark(out)?.files ?? [], MARK]);
  // On the folder's own disk, where a move needs no room.
  const draft = join(out, `${MARK}.${crypto.randomUUID()}.tmp`);
  try {
    cpSync(built, join(draft, "new"), { recursive: true });
    writeAtomic(join(draft, "new", MARK), JSON.stringify({ version: 1, base, files } satisfies Mark, null, 1));
    moveAll([
      ...earlier.map((name) => [join(out, name), join(draft, "old", name)] as const),
      ...[MARK, ...files].map((name) => [join(draft, "new", name), join(out, name)] as const),
    ], out);
  } finally {
    rmSync(draft, { recursive: true, force: true });
    removeEmptyFolders(out, [...earlier, ...files]);
  }
}
