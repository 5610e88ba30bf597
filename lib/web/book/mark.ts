// The file that marks a folder as a built book, and tells the book's files from the user's.
import { join } from "node:path";
import * as z from "zod";

export const MARK = ".beam20q-book";

/** A build deletes these, so none may lead out of the folder. */
const PATH_INSIDE = z.string().refine((path) => !path.split(/[\\/]/).some((part) => ["", ".", ".."].includes(part)));
const SCHEMA = z.object({ version: z.literal(1), base: z.string(), files: z.array(PATH_INSIDE) });

export type Mark = z.infer<typeof SCHEMA>;

/** A mark that cannot be read counts as none. */
export function readMark(folder: string): Mark | undefined {
  try {
    return SCHEMA.parse(JSON.parse(Deno.readTextFileSync(join(folder, MARK))));
  } catch {
    return undefined;
  }
}
