import type { Field } from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { commandName } from "../inputs/model_store.ts";
import { type Fields, flagName, type Flags } from "./flags.ts";

export interface Command {
  /** What it takes besides flags, as the usage line shows it. */
  readonly positionals?: string;
  readonly summary: string;
  /** Its flags, under their headings in the help. */
  readonly groups: Readonly<Record<string, Fields>>;
  readonly notes?: string;
  /** The words after the command's name. */
  readonly examples: readonly string[];
  /** Resolves to the exit code, or to nothing for 0. */
  run(flags: Flags, positionals: readonly string[]): Promise<number | void>;
}

export function pickFields(...names: (keyof Scenario)[]): Fields {
  return Object.fromEntries(names.map((name) => [name, FIELDS[name]]));
}

/** The fields that describe the array and its sectors. */
export const GEOMETRY_FIELDS = pickFields(
  ...["antennas", "sectors", "subsectors", "range", "onGrid", "array", "arrayRows", "spacing"] as const,
  ...["gainError", "phaseError", "deadElements", "hardwareSeed", "assumeIdeal"] as const,
  ...["panel", "elevation", "elevationSectors", "element"] as const,
);

const PLACEHOLDERS = { number: " X", choice: " X", text: " X", range: " LOW:HIGH", numbers: " LIST", switch: "" };

function describe(name: string, field: Field): string {
  const isOffSwitch = field.kind === "switch" && field.default === true;
  const flag = isOffSwitch ? flagName(name).replace("--", "--no-") : flagName(name) + PLACEHOLDERS[field.kind];
  const initial = field.kind === "switch" ? "" : [field.default ?? []].flat().join(":");
  const limits = field.kind === "number" ? ` (${field.expects.replace(/^a (whole )?number (from )?| \(.*/g, "")})` : "";
  const choices = field.choices && name !== "method" ? `${field.choices.join("|")}: ` : "";
  const usual = initial && ` [${initial}]`;
  return `  ${flag.padEnd(22)} ${isOffSwitch ? "do not " : ""}${choices}${field.help}${limits}${usual}`;
}

export function helpText(name: string, { positionals, summary, groups, notes, examples }: Command): string {
  const call = `${commandName()} ${name}`;
  return [
    summary,
    `Usage: ${call}${positionals ? ` ${positionals}` : ""} [flags]`,
    ...Object.entries(groups).map(([heading, fields]) =>
      [`${heading}:`, ...Object.entries(fields).map(([name, field]) => describe(name, field))].join("\n")
    ),
    ...notes ? [notes] : [],
    ["Examples:", ...examples.map((example) => `  ${call} ${example}`.trimEnd())].join("\n"),
  ].join("\n\n");
}
