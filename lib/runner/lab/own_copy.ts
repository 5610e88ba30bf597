// The reader's own copy of the notebooks, since Jupyter saves a notebook unasked.
import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

import { reason } from "../../engine/support/errors.ts";
import { parseJson } from "../../engine/support/json.ts";
import { exists, isFolder, listFolder, writeAtomic } from "../../host/files.ts";
import { MOVED_NOTEBOOKS } from "../moved.ts";
import { carryAnswers } from "./carried_answers.ts";

export const OWN_FOLDER = "my-lab";

/** By its name, the digest of each file as it was copied. One that still has it holds no work of hers. */
const RECORD = ".copied.json";
/** Jupyter shows a picture or a page only from inside its own folder, so these are copied. */
const COPIED = ["notebooks", "docs", "figures"];
/** These are only linked to. */
const SHARED = ["data", "lib"];

const NOTICE =
  `> **These notebooks are your own copy,** in the folder \`${OWN_FOLDER}/notebooks\`. Jupyter saves them as you work,
> and the project's own stay as they are. To start one afresh, delete it, and run \`deno task lab\` again.
>
> An address that you copy from the explorer here is refused in a new tab (403). For a link to keep or share, open the
> project's \`figures/explorer.html\` itself in your browser.`;

/** JupyterLab drops the part of a link after #, where the explorer keeps its setting. So a page opens in a tab. */
function forJupyter(name: string, bytes: Uint8Array): string | Uint8Array {
  if (!/\.(ipynb|md)$/.test(name)) return bytes;
  const linked = new TextDecoder().decode(bytes).replace(/\]\((?:\.\.\/)?(figures\/\w+\.html)/g, "](/files/$1");
  return name === "notebooks/README.md" ? linked.replace("\n", `\n\n${NOTICE}\n`) : linked;
}

function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/**
 * Fills `folder` with a copy of the project's notebooks, and of what they link to. A file that she has changed
 * is never replaced. Returns the names of those of hers whose original has changed since.
 */
export function makeOwnCopy(project: string, folder: string): string[] {
  const recordPath = join(folder, RECORD), outdated: string[] = [];
  const record = (exists(recordPath) ? parseJson(recordPath, Deno.readTextFileSync(recordPath)) : {}) as Record<
    string,
    string
  >;
  const names = COPIED.flatMap((part) => listFolder(join(project, part)).map((name) => `${part}/${name}`));
  for (
    const name of [
      "README.md",
      "CHANGELOG.md",
      "CITATION.cff",
      ...names.filter((each) => !isFolder(join(project, each))),
    ]
  ) {
    const content = forJupyter(name, Deno.readFileSync(join(project, name))), path = join(folder, name);
    const hers = exists(path) ? digest(Deno.readFileSync(path)) : undefined;
    if (hers === undefined || hers === record[name]) {
      const isFirstCopy = record[name] === undefined;
      record[name] = digest(content);
      if (hers !== record[name]) writeAtomic(path, content);
      const answered = isFirstCopy ? carryAnswers(dirname(path), basename(path)) : undefined;
      if (answered) writeAtomic(path, answered);
    } else if (digest(content) !== record[name]) outdated.push(name);
  }
  outdated.push(...retireMoved(folder, record));
  writeAtomic(recordPath, JSON.stringify(record));
  for (const name of SHARED) link(resolve(project, name), join(folder, name));
  return outdated;
}

/** Removes her copies of moved notebooks if they hold no work of hers. Returns the others, each with its successors. */
function retireMoved(folder: string, record: Record<string, string>): string[] {
  return Object.entries(MOVED_NOTEBOOKS).flatMap(([released, { parts }]) => {
    const name = `notebooks/${released}.ipynb`;
    const path = join(folder, name);
    if (!exists(path)) return [];
    if (digest(Deno.readFileSync(path)) !== record[name]) return [`${name} (continued in ${parts.join(", ")})`];
    rmSync(path);
    delete record[name];
    return [];
  });
}

/** A junction needs no privilege on Windows, and is a plain link elsewhere. */
function link(target: string, path: string): void {
  if (exists(path)) return;
  try {
    rmSync(path, { force: true }); // a link that has been dead since the project moved
    Deno.symlinkSync(target, path, { type: "junction" });
  } catch (error) {
    console.error(`Cannot link ${path} to ${target}, so links to it will not open: ${reason(error)}`);
  }
}
