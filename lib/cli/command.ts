import { FOLLOWING_FIELDS } from "../engine/scenario/defaults.ts";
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
  /** The flags that most people need. `--help` then shows only these, and `--help-all` the groups and the notes. */
  readonly common?: readonly string[];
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

const FLAG_WIDTH = 25, LINE_WIDTH = 100;

/** A flag, and beside it a text that is broken into lines. */
export function helpLine(flag: string, text: string): string {
  const lines = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - FLAG_WIDTH - 1}}(?= |$)|\\S+`, "g")) ?? [];
  return `  ${flag} `.padEnd(FLAG_WIDTH) + lines.join(`\n${" ".repeat(FLAG_WIDTH)}`);
}

/** A field with no default of its own, or one that follows the link, says after a semicolon what holds without it. */
function describe(name: string, field: Field): string {
  const isOffSwitch = field.kind === "switch" && field.default === true;
  const flag = isOffSwitch ? flagName(name).replace("--", "--no-") : flagName(name) + PLACEHOLDERS[field.kind];
  const follows = FOLLOWING_FIELDS.some((each) => FIELDS[each] === field);
  const [help, otherwise] = follows || field.default === null || String(field.default) === ""
    ? field.help.split(/; (.*)/)
    : [field.help];
  const usual = otherwise ?? (field.kind === "switch" ? "" : [field.default ?? []].flat().join(":"));
  const limits = field.kind === "number" ? ` (${field.expects.replace(/^a (whole )?number (from )?| \(.*/g, "")})` : "";
  const choices = field.choices && name !== "method" ? `${field.choices.join("|")}: ` : "";
  return helpLine(flag, `${isOffSwitch ? "do not " : ""}${choices}${help}${limits}${usual && ` [default: ${usual}]`}`);
}

export function helpText(
  name: string,
  { positionals, summary, groups, common, notes, examples }: Command,
  isWhole: boolean,
): string {
  const call = `${commandName()} ${name}`, fields: Fields = Object.assign({}, ...Object.values(groups));
  const isShort = common !== undefined && !isWhole;
  const shown = isShort ? { "Common flags": Object.fromEntries(common.map((each) => [each, fields[each]!])) } : groups;
  return [
    summary,
    `Usage: ${call}${positionals ? ` ${positionals}` : ""} [flags]`,
    ...Object.entries(shown).map(([heading, fields]) =>
      [`${heading}:`, ...Object.entries(fields).map(([name, field]) => describe(name, field))].join("\n")
    ),
    ...notes && !isShort ? [notes] : [],
    ["Examples:", ...examples.map((example) => `  ${call} ${example}`.trimEnd())].join("\n"),
    ...isShort ? [`--help-all shows all ${Object.keys(fields).length} flags, with the methods and the limits.`] : [],
  ].join("\n\n");
}
