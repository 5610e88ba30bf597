// A method in a file of the user's. Only a file that she names herself comes here: see stored_scenarios.ts.
import { resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type MethodSource, type OwnMethod, PART_NAMES } from "../engine/methods/custom.ts";
import { checkMethod } from "../engine/scenario/validate.ts";
import { FieldError, fileError, quote, reason } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import { forbidExitFrom } from "../host/exit_guard.ts";
import { exists, projectPath } from "../host/files.ts";
import { RESTART_NEEDED } from "../host/restart.ts";
import { Sources } from "../host/sources.ts";

/** The contents that each imported file had when it was first loaded. Deno never loads it again. */
const loaded = new Map<string, string>();

/**
 * The method that a file exports by default, or its list of them. An edit to the file is picked up; one to what it
 * imports needs a restart.
 */
export async function loadMethodFile(path: string): Promise<OwnMethod[]> {
  if (!exists(path)) throw new FieldError("method", path, "there is no such file; check the path", "missing-file");
  const sources = new Sources(resolve(path)), { entry, digest } = sources;
  for (const [file, contents] of sources.files) {
    if (file === entry) continue;
    if ((loaded.get(file) ?? contents) !== contents) throw new Error(RESTART_NEEDED);
    loaded.set(file, contents);
  }
  return await importMethods({ path, digest, url: `${pathToFileURL(entry)}?contents=${digest}` });
}

/** Also on a worker, which must find the contents that the main thread found. */
export async function importMethods({ path, url, digest }: MethodSource): Promise<OwnMethod[]> {
  const files = [...new Sources(resolve(path)).files.keys()];
  forbidExitFrom(url, files.filter((file) => !file.startsWith(projectPath("lib", sep))));
  const { default: exported } = await import(url).catch((error) => {
    throw fileError("own-code-failed", path, reason(error));
  }) as { default: unknown };
  if (new Sources(resolve(path)).digest !== digest) {
    throw fileError("edited-file", path, "it was edited during the run; run again");
  }
  const listed = [exported].flat();
  if (listed.length === 0 || !listed.every(isRecord)) {
    const remedy = "write `export default { name, questioner }`, or a list of such methods";
    throw fileError("wrong-format", path, `it exports no method; ${remedy}`);
  }
  const methods = listed.map(checkMethod).map((parts, index) => ({
    ...parts,
    // The parts of an instance of a class are not its own properties.
    ...Object.fromEntries(["name" as const, ...PART_NAMES].map((part) => [part, parts[part]])),
    loadedFrom: { path, url, digest, ...Array.isArray(exported) && { index } },
  }));
  const names = methods.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated === undefined) return methods;
  throw fileError("duplicate-entry", path, `two of its methods are named ${quote(repeated)}; give each its own name`);
}
