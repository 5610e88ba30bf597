// A method in a file of the user's. Only a file that she names herself comes here: see stored_scenarios.ts.
import { resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type OwnMethod, PART_NAMES } from "../engine/methods/custom.ts";
import { checkMethod } from "../engine/scenario/validate.ts";
import { FieldError, fileError, reason } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import { forbidExitFrom } from "../host/exit_guard.ts";
import { exists, projectPath } from "../host/files.ts";
import { RESTART_NEEDED } from "../host/restart.ts";
import { Sources } from "../host/sources.ts";

/** The contents that each imported file had when it was first loaded. Deno never loads it again. */
const loaded = new Map<string, string>();

/** The method that a file exports by default. An edit to the file is picked up; one to what it imports needs a restart. */
export async function loadMethodFile(path: string): Promise<OwnMethod> {
  if (!exists(path)) throw new FieldError("method", path, "there is no such file; check the path", "missing-file");
  const sources = new Sources(resolve(path)), { entry, digest } = sources;
  for (const [file, contents] of sources.files) {
    if (file === entry) continue;
    if ((loaded.get(file) ?? contents) !== contents) throw new Error(RESTART_NEEDED);
    loaded.set(file, contents);
  }
  return await importMethod({ path, digest, url: `${pathToFileURL(entry)}?contents=${digest}` });
}

/** Also on a worker, which must find the contents that the main thread found. */
export async function importMethod(loadedFrom: NonNullable<OwnMethod["loadedFrom"]>): Promise<OwnMethod> {
  const { path, url, digest } = loadedFrom;
  const files = [...new Sources(resolve(path)).files.keys()];
  forbidExitFrom(url, files.filter((file) => !file.startsWith(projectPath("lib", sep))));
  const { default: method } = await import(url).catch((error) => {
    throw fileError("own-code-failed", path, reason(error));
  }) as { default: unknown };
  if (new Sources(resolve(path)).digest !== digest) {
    throw fileError("edited-file", path, "it was edited during the run; run again");
  }
  if (!isRecord(method)) {
    throw fileError("wrong-format", path, "it exports no method; write `export default { name, questioner }`");
  }
  const parts = checkMethod(method);
  return {
    ...parts,
    ...Object.fromEntries(["name" as const, ...PART_NAMES].map((part) => [part, parts[part]])),
    loadedFrom,
  };
}
