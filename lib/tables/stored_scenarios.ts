import { dirname, extname, isAbsolute, join } from "node:path";
import { FOLLOWING_FIELDS, isDefault } from "../engine/scenario/defaults.ts";
import { FIELD_NAMES } from "../engine/scenario/fields.ts";
import { acts } from "../engine/scenario/idle_fields.ts";
import { fromVersion1 } from "../engine/scenario/migration.ts";
import type { Plan } from "../engine/scenario/plan.ts";
import { planOfRow } from "../engine/scenario/row_scenario.ts";
import { isMethodFile, type Scenario, SCENARIO_VERSION, type Sweep } from "../engine/scenario/scenario.ts";
import { fieldCell } from "../engine/scenario/stored_form.ts";
import { expand } from "../engine/scenario/validate.ts";
import { fileError, InputError, quote, reason, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import { isRecord, parseJson } from "../engine/support/json.ts";
import { spell } from "../engine/support/markup.ts";
import type { Row } from "../engine/support/rows.ts";
import { exists } from "../host/files.ts";
import { readText } from "../host/text_file.ts";
import { splitName } from "../inputs/matrices/matrix_file.ts";
import { readRows } from "./file_formats.ts";

const LIMIT_MB = 64;
/** The columns that repeat a field of the scenario. */
const COLUMN_FIELDS = new Map(FIELD_NAMES.map((name) => [name === "snr" ? "snr_db" : spell(name, "_"), name]));

/** A sweep from a file. If it comes from a result table, `inputs` is the digest of the files it read then. */
export interface StoredSweep {
  readonly sweep: Sweep;
  readonly inputs?: string;
  /** Of the scenario's format. `inTodaysForm` migrates an older one. */
  readonly version: number;
}

/** Sweeps that mean in today's format what the stored one meant. `fromVersion1` says what `choosesMethods` does. */
export function inTodaysForm(stored: StoredSweep, choosesMethods: boolean): StoredSweep[] {
  if (stored.version === SCENARIO_VERSION) return [stored];
  return fromVersion1(stored.sweep, choosesMethods).map((sweep) => ({ ...stored, sweep, version: SCENARIO_VERSION }));
}

/**
 * Reads a scenario file, or the scenarios stored in a result table. Opening data must not run code, so a file that
 * names a method's file is refused unless the user names `method` herself. That then replaces every stored method.
 */
export async function readStoredSweeps(
  path: string,
  method?: Sweep["method"],
  warn: Warn = warnOnConsole,
): Promise<StoredSweep[]> {
  const extension = extname(path).toLowerCase();
  const isTable = [".parquet", ".csv"].includes(extension) || (extension === ".json" && startsAsList(path));
  const content = isTable ? await readRows(path) : parseJson(path, readText(path, LIMIT_MB));
  if (!Array.isArray(content)) return [toSweep(path, content, method)];
  const stored: StoredSweep[] = [], faults: string[] = [];
  const ran: Scenario[] = [];
  let plan: Plan | undefined;
  (content as Row[]).forEach((row, i) => {
    if (typeof row?.scenario === "string") {
      const written = parseJson(path, row.scenario);
      const ignored = typeof row.ignored === "string" ? parseJson(path, row.ignored) : {};
      const asked = isRecord(written) && isRecord(ignored) ? { ...written, ...ignored } : written;
      const isSame = method === undefined || method === (written as Sweep).method;
      stored.push({ ...toSweep(path, asked, method), inputs: isSame ? String(row.inputs ?? "") : undefined });
      plan = planOfRow(row);
      if (plan) ran.push(plan.scenario);
    } else if (row?.trial === undefined || !plan) {
      return void faults.push(`row ${i + 1} has no scenario, and is left out`);
    }
    if (plan) faults.push(...contradictions(row, plan).map((fault) => `row ${i + 1} has ${fault}`));
  });
  if (stored.length === 0) {
    throw fileError("missing-column", path, 'it has no "scenario" column; give a scenario file or a result table');
  }
  if (faults.length > 0) {
    const more = faults.length > 1 ? ` (and ${faults.length - 1} more like it)` : "";
    warn(
      `${quote(path)}: ${faults[0]}${more}. Only the "scenario" column is run; edit that, or override it with a flag`,
      { code: "edited-table", path },
    );
  }
  const usual = FOLLOWING_FIELDS.filter((name) => ran.every((each) => each.array === null && isDefault(each, name)));
  return stored.map((each) => each.version === SCENARIO_VERSION ? without(each, usual) : each);
}

/** A row spells out its grid and its gain model. Where all rows had the default, it follows a change of the link again. */
function without(stored: StoredSweep, usual: readonly string[]): StoredSweep {
  const entries = Object.entries(stored.sweep).filter(([name]) => !usual.includes(name));
  return { ...stored, sweep: Object.fromEntries(entries) };
}

/** A table is a JSON list, and may be far larger than a scenario file. */
function startsAsList(path: string): boolean {
  if (!exists(path) || !Deno.statSync(path).isFile) return false;
  using file = Deno.openSync(path);
  const start = new Uint8Array(256);
  file.readSync(start);
  return /[[{]/.exec(new TextDecoder().decode(start))?.[0] === "[";
}

/** The cells of a row that say something else than its scenario. */
function contradictions(row: Row, plan: Plan): string[] {
  const { scenario } = plan;
  const asAsked = { ...plan, overrides: {} };
  return Object.entries(row).flatMap(([column, cell]) => {
    const name = COLUMN_FIELDS.get(column);
    if (typeof scenario.method !== "string" && (name === "search" || name === "estimator") && scenario[name] === null) {
      return [];
    }
    if (!name || (name === "antennas" && scenario.array !== null && scenario.antennas === null)) return [];
    if (name === "method" && typeof scenario.method !== "string") return []; // the scenario may name its file
    if (name === "trials" && cell === 0) return []; // a bound has none
    if (column === row.solved && cell === null) return []; // no value met the target
    const expected = fieldCell(asAsked, name);
    const isIdle = (cell ?? null) === null && (typeof scenario.method !== "string" || !acts(plan, name));
    return isIdle || String(cell ?? "") === String(expected ?? "")
      ? []
      : [`${column} ${quote(cell)}, but its scenario says ${quote(expected)}`];
  });
}

function toSweep(path: string, content: unknown, method?: Sweep["method"]): StoredSweep {
  if (!isRecord(content)) {
    throw fileError(
      "wrong-format",
      path,
      `it holds ${quote(content)}; give an object, as in {"version": ${SCENARIO_VERSION}, "snr": 0}`,
    );
  }
  const { version, $schema: _, ...fields } = content;
  if (version !== 1 && version !== SCENARIO_VERSION) {
    const remedy = Number(version) > SCENARIO_VERSION ? "upgrade beam20q" : `add "version": ${SCENARIO_VERSION}`;
    throw fileError(
      "unknown-version",
      path,
      `its version is ${quote(version ?? null)} and this release reads 1 to ${SCENARIO_VERSION}; ${remedy}`,
    );
  }
  const code = [fields.method].flat().find((each) => isMethodFile(each) || isRecord(each));
  if (method !== undefined) fields.method = method;
  else if (code) {
    const file = isRecord(code) ? "FILE" : code;
    const remedy = `if you trust it, name it yourself: --method ${file}, or the method option in the library`;
    throw fileError(
      "untrusted-code",
      path,
      `its method is the code ${quote(code)}, and opening data runs none; ${remedy}`,
    );
  }
  try {
    expand(fields);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { code, field, value } = error, cause = reason(error).replace(/^\w/, (first) => first.toLowerCase());
    const { message } = fileError(code, path, cause);
    throw new InputError(message, { code, path, ...field !== undefined && { field, value } });
  }
  // A relative path is looked for beside the file first, and then from the working folder.
  const locate = (file: unknown): unknown =>
    typeof file === "string" && !isAbsolute(file) && exists(splitName(join(dirname(path), file)).path)
      ? join(dirname(path), file)
      : file;
  for (const name of ["array", "paths", "weights"]) {
    const value = fields[name];
    if (value) fields[name] = Array.isArray(value) ? value.map(locate) : locate(value);
  }
  return { sweep: fields, version };
}
