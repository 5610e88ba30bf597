// The API reference, from the JSDoc and the table of scenario fields.
import { FIELD_NAMES, FIELDS } from "../../engine/scenario/fields.ts";
import { escapeMarkup, spell } from "../../engine/support/markup.ts";
import type { ApiEntry } from "../../notebook/api_entries.ts";

/** The function `sweep` and the type `Sweep` need different ones. */
export function anchorOf({ name }: ApiEntry): string {
  return /^[A-Z][a-z]/.test(name) ? `type-${name}` : name;
}

function section(entry: ApiEntry): string {
  const { name, declaration, doc, parameterDocs, example, file, line } = entry;
  const hasFields = ["Scenario", "Sweep"].includes(name);
  return [
    `### ${name} {#${anchorOf(entry)}}`,
    `\`\`\`ts names=\n${declaration}\n\`\`\``,
    doc,
    parameterDocs.map((parameter) => `- \`${parameter.name}\`: ${parameter.doc}`).join("\n"),
    example.replace(/^```ts ignore$/gm, "```ts"),
    `${hasFields ? "See [the fields](#scenario-fields). " : ""}[Source](${file}#L${line})`,
  ].filter(Boolean).join("\n\n");
}

function fieldTable(): string {
  const text = (words: string): string => escapeMarkup(words).replaceAll("|", "\\|");
  const rows = FIELD_NAMES.map((name) => {
    const { help, expects, default: usual } = FIELDS[name],
      initial = usual === null ? "" : `\`${JSON.stringify(usual)}\``;
    return `| \`${name}\`, \`--${spell(name, "-")}\` | ${text(help)} | ${text(expects)} | ${initial} |`;
  });
  return ["| Field and flag | Meaning | Takes | Default |", "|-|-|-|-|", ...rows].join("\n");
}

/** Its links are those that a file at the project's root would have. */
export function apiPage(entries: readonly ApiEntry[]): string {
  const isType = ({ kind }: ApiEntry): number => Number(kind !== "function" && kind !== "variable");
  const modules = Array.from(Map.groupBy(entries, ({ owner }) => owner), ([owner, members]) => [
    `## ${owner}`,
    ...members.toSorted((a, b) => isType(a) - isType(b) || a.name.localeCompare(b.name, "en")).map(section),
  ]);
  return [
    "---\noutline: deep\n---",
    "# API reference",
    "Angles are in degrees, and sectors count from 1. [Installing](docs/install.md#the-library) shows how to import these.",
    ...modules.flat(),
    "## Scenario fields",
    "Where a field has no default of its own, its meaning ends on what holds without it.",
    fieldTable(),
  ].join("\n\n");
}
