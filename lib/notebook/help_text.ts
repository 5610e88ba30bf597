// The text that `help` shows, and Shift-Tab.
import { FIELD_NAMES, FIELDS } from "../engine/scenario/fields.ts";
import { apiEntries, type ApiEntry, type ParameterDoc } from "./api_entries.ts";

/** What a name may be: of an export, of a method such as an aligner's, or of a scenario's field. */
export type Kind = "export" | "method" | "field";

function fieldText(name: keyof typeof FIELDS): string {
  const { help, expects, default: usual } = FIELDS[name];
  return `${name}: ${help}.\n  Give ${expects}.${usual === null ? "" : ` The default is ${JSON.stringify(usual)}.`}`;
}

const LINE_WIDTH = 120;

/** A line for each parameter, or more if need be, with the texts in one column. */
function parametersText(parameters: readonly ParameterDoc[]): string {
  if (parameters.length === 0) return "";
  const indent = Math.max(...parameters.map(({ name }) => name.length)) + 4;
  const line = new RegExp(`\\S.{0,${LINE_WIDTH - indent - 1}}(?= |$)|\\S+`, "g");
  const items = parameters.map(({ name, doc }) =>
    `  ${name}`.padEnd(indent) + (doc.match(line) ?? []).join(`\n${" ".repeat(indent)}`)
  );
  return ["Parameters:", ...items].join("\n");
}

function entryText(entry: ApiEntry, all: readonly ApiEntry[]): string {
  const { name, owner, kind, declaration, doc, parameterDocs, example } = entry;
  const isScenario = ["Scenario", "Sweep"].includes(name);
  const options = all.filter((other) =>
    kind === "function" && other.name.endsWith("Options") && new RegExp(`\\b${other.name}\\b`).test(declaration)
  );
  return [
    declaration,
    doc,
    parametersText(parameterDocs),
    example.replace(/^```.*\n?/gm, "").trimEnd(),
    ...options.map((other) => other.declaration),
    isScenario
      ? FIELD_NAMES.map(fieldText).join("\n")
      : /\b(Scenario|Sweep)\b/.test(declaration) && `help("Scenario") lists a scenario's fields.`,
    kind === "method" ? `A method of ${owner}.` : `From "${owner}".`,
  ].filter(Boolean).join("\n\n");
}

/** The help on the first of these kinds that has the name. */
export async function lookUp(name: string, kinds: readonly Kind[]): Promise<string | undefined> {
  for (const kind of kinds) {
    if (kind === "field" && Object.hasOwn(FIELDS, name)) return fieldText(name as keyof typeof FIELDS);
    if (kind === "field") continue;
    const all = await apiEntries(), candidates = kind === "export" ? all : all.flatMap(({ methods }) => methods);
    const found = candidates.filter((entry) => entry.name === name);
    if (found.length > 0) return found.map((entry) => entryText(entry, all)).join("\n\n");
  }
}

/** The functions and constants of each module. */
export async function overview(): Promise<string> {
  const values = (await apiEntries()).filter(({ kind }) => ["function", "variable"].includes(kind));
  const lists = Array.from(
    Map.groupBy(values, ({ owner }) => owner),
    ([owner, entries]) => `"${owner}" has ${entries.map(({ name }) => name).sort().join(", ")}.`,
  );
  return [...lists, `Ask about one, as in help(lib.sweep), or about a scenario's field, as in help("snr").`].join(
    "\n\n",
  );
}
