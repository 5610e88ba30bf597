import { dirname, extname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { fileError, InputError, quote, reason } from "../io/errors.ts";
import { exists } from "../io/files.ts";
import { isRecord, parseJson, readText } from "../io/text.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import type { Row } from "./rows.ts";
import { SCENARIO_VERSION, type Sweep } from "./scenario.ts";
import { readRows } from "./table_files.ts";
import { expand } from "./validate.ts";

const LIMIT_MB = 64;

/** A sweep from a file. If it comes from a result table, `inputs` is the digest of the files it read then. */
export interface StoredSweep {
  readonly sweep: Sweep;
  readonly inputs?: string;
}

/** Reads a scenario file, or the scenarios stored in a result table. */
export async function readStoredSweeps(path: string): Promise<StoredSweep[]> {
  const isTable = [".parquet", ".csv"].includes(extname(path).toLowerCase());
  const content = isTable ? await readRows(path) : parseJson(path, readText(path, LIMIT_MB));
  if (!Array.isArray(content)) return [{ sweep: toSweep(path, content) }];
  const stored = (content as Row[]).filter((row) => typeof row?.scenario === "string").map((row) => ({
    sweep: toSweep(path, parseJson(path, String(row.scenario))),
    inputs: String(row.inputs ?? ""),
  }));
  if (stored.length === 0) throw fileError(path, 'it has no "scenario" column; give a scenario file or a result table');
  return stored;
}

function toSweep(path: string, content: unknown): Sweep {
  if (!isRecord(content)) {
    throw fileError(path, `it holds ${quote(content)}; give an object, as in {"version": 1, "snr": 0}`);
  }
  const { version, $schema: _, ...fields } = content;
  if (version !== SCENARIO_VERSION) {
    const remedy = Number(version) > SCENARIO_VERSION ? "upgrade beam20q" : `add "version": ${SCENARIO_VERSION}`;
    throw fileError(
      path,
      `its version is ${quote(version ?? null)} and this release reads ${SCENARIO_VERSION}; ${remedy}`,
    );
  }
  try {
    expand(fields);
  } catch (error) {
    throw error instanceof InputError
      ? fileError(path, reason(error).replace(/^\w/, (first) => first.toLowerCase()))
      : error;
  }
  // A relative path is looked for beside the file first, and then from the working folder.
  const locate = (file: unknown): unknown =>
    typeof file === "string" && !isAbsolute(file) && exists(join(dirname(path), file))
      ? join(dirname(path), file)
      : file;
  for (const name of ["array", "paths", "weights"]) {
    const value = fields[name];
    if (value) fields[name] = Array.isArray(value) ? value.map(locate) : locate(value);
  }
  return fields;
}

/** The JSON Schema of a scenario file. */
export function scenarioSchema(): object {
  const fields = FIELD_NAMES.map((name) => {
    const { schema, help, default: initial } = FIELDS[name];
    return [name, z.union([schema, z.array(schema).min(1)]).optional().meta({ description: help, default: initial })];
  });
  const file = z.strictObject({
    $schema: z.string().optional(),
    version: z.literal(SCENARIO_VERSION),
    ...Object.fromEntries(fields),
  });
  return z.toJSONSchema(
    file.meta({ title: "beam20q scenario", description: "A list in any field runs each of its values." }),
  );
}
