import { dirname, join } from "node:path";
import { nativeSha256 } from "./hash.ts";

/** A path to a file of code that a module imports, or loads by `new URL`. */
const LOCAL_FILE = /(?:\bfrom|\bimport|\bnew URL)\s*\(?\s*["'](\.{1,2}\/[^"'\n]+)["']/g;
const IS_CODE = /\.[cm]?[jt]sx?$/;

/** A module and all the local files that it imports, as they were when this was made. */
export class Sources {
  /** Depends on their contents alone: not on where they lie, nor on their line endings. */
  readonly digest: string;
  /** The digest of each file, by its path. */
  readonly files = new Map<string, string>();
  readonly #stamps: ReadonlyMap<string, string>;

  constructor(readonly entry: string) {
    const stamps = new Map<string, string>();
    const visit = (path: string): void => {
      if (stamps.has(path)) return;
      const stamp = stampOf(path);
      stamps.set(path, stamp);
      if (stamp === "") return; // named in a comment, or a folder
      if (!IS_CODE.test(path)) return void this.files.set(path, nativeSha256(Deno.readFileSync(path)));
      const text = Deno.readTextFileSync(path).replaceAll("\r\n", "\n");
      this.files.set(path, nativeSha256(text));
      for (const [, target] of text.matchAll(LOCAL_FILE)) visit(join(dirname(path), target!));
    };
    visit(entry);
    this.#stamps = stamps;
    this.digest = nativeSha256([...this.files.values()].join()).slice(0, 16);
  }

  /** Whether the files now hold something else. An edit that was undone is no change. */
  haveChanged(): boolean {
    const isTouched = [...this.#stamps].some(([path, stamp]) => stampOf(path) !== stamp);
    return isTouched && new Sources(this.entry).digest !== this.digest;
  }
}

function stampOf(path: string): string {
  try {
    const { isFile, size, mtime } = Deno.statSync(path);
    return isFile ? `${size} ${mtime?.getTime()}` : "";
  } catch {
    return "";
  }
}
