import * as z from "zod";
import { checkFields, field, FILE, SWITCH } from "../engine/scenario/field.ts";
import { InputError } from "../engine/support/errors.ts";
import { asShellWord } from "../host/shell.ts";
import { commandName } from "../inputs/model_store.ts";
import { readMark } from "../web/book/mark.ts";
import { serveBook } from "../web/book/server.ts";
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
  serve: field(SWITCH, false, "serve the book on this machine, and build it only if the folder has none for this base"),
  check: field(SWITCH, false, "also check the types of the site's own code"),
};

type BookFlags = { out: string | null; base: string; serve: boolean; check: boolean };

export const book: Command = {
  summary: "Build the course and the manual as a static web site.",
  groups: { Flags: BOOK_FIELDS },
  notes: "The first build downloads the site's generator, about 180 MB. The site itself needs only a server of files.",
  examples: ["--out book --serve", "--out public/beam20q --base /beam20q/"],
  async run(flags: Flags): Promise<void> {
    const { out, base, serve, check } = checkFields<BookFlags>(BOOK_FIELDS, flags);
    if (out === null) {
      throw new InputError("Cannot build the book with no --out: name a folder, as in --out book", {
        code: "missing-field",
        field: "out",
      });
    }
    const isBuilt = serve && !check && readMark(out)?.base === base;
    if (!isBuilt) await (await import("../web/book/build.ts")).buildBook({ out, base, check });
    if (!serve) {
      const command = `${commandName()} book --out ${asShellWord(out)}${base === "/" ? "" : ` --base ${base}`} --serve`;
      return console.log(`The book is in ${out}. To read it, run: ${command}`);
    }
    const { addr, finished } = serveBook(out);
    if (isBuilt) console.error(`This is the book that was built in ${out} before. To renew it, leave out --serve.`);
    console.log(`Read the book at http://${addr.hostname}:${addr.port}${base} (Ctrl+C stops the server).`);
    await finished;
  },
};
