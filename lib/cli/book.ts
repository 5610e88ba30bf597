import * as z from "zod";
import { checkFields, field, FILE, SWITCH } from "../engine/scenario/field.ts";
import { InputError } from "../engine/support/errors.ts";
import type { Command } from "./command.ts";
import type { Flags } from "./flags.ts";

const SERVER_PATH = {
  ...FILE,
  schema: z.string().regex(/^\/([\w~-][\w.~-]*\/)*$/),
  expects: "a path between slashes, as in /beam20q/",
};
const BOOK_FIELDS = {
  out: field(
    { ...FILE, expects: "a folder" },
    null,
    "the folder for the site, in which only an earlier book's files are replaced",
  ),
  base: field(SERVER_PATH, "/", "the site's path on its web server"),
  check: field(SWITCH, false, "also check the types of the site's own code"),
};

export const book: Command = {
  summary: "Build the course and the manual as a static web site.",
  groups: { Flags: BOOK_FIELDS },
  notes: "The first build downloads the site's generator, about 180 MB. The site itself needs only a server of files.",
  examples: ["--out book", "--out public/beam20q --base /beam20q/"],
  async run(flags: Flags): Promise<void> {
    const { out, ...options } = checkFields<{ out: string | null; base: string; check: boolean }>(BOOK_FIELDS, flags);
    if (out === null) throw new InputError("Cannot build the book with no --out: name a folder, as in --out book");
    await (await import("../web/book/build.ts")).buildBook({ out, ...options });
    const how = options.base === "/"
      ? `, as by: python3 -m http.server --directory ${out}`
      : ` at the path ${options.base}`;
    console.log(`The book is in ${out}. To read it, serve that folder${how}`);
  },
};
