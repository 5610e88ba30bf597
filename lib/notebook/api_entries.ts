// The public API with its JSDoc, as `deno doc` reads it from the source.
import { Buffer } from "node:buffer";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { projectPath } from "../host/files.ts";

/** Each module's file, by the name under which it is imported. */
const MODULES = {
  "@beam20q/beam20q": "lib/mod.ts",
  "@beam20q/beam20q/notebook": "lib/notebook/mod.ts",
  "@beam20q/beam20q/paper": "lib/paper/mod.ts",
};

export interface ApiEntry {
  readonly name: string;
  /** The module that exports it, or the interface whose method it is. */
  readonly owner: string;
  readonly kind: string;
  /** As the source has it, without a function's body. */
  readonly declaration: string;
  /** Markdown. */
  readonly doc: string;
  /** From the project's root. */
  readonly file: string;
  readonly line: number;
  readonly methods: readonly ApiEntry[];
}

interface DocNode {
  readonly kind: string;
  readonly location: { readonly filename: string; readonly byteIndex: number };
  readonly jsDoc?: { readonly doc?: string };
  readonly def?: { readonly methods?: readonly (DocNode & { readonly name: string })[] };
}

interface DocOutput {
  readonly nodes: Record<string, { symbols: { name: string; declarations: DocNode[] }[] }>;
}

/** Where each kind of declaration ends, in code as `deno fmt` lays it out. */
const ENDS: Readonly<Record<string, RegExp>> = {
  function: /^.*?(?= \{\n(?!\s*(readonly |\/\*\*|\w+\??: )))/s,
  method: /^.*?(?=;\n| \{\n)/s,
  interface: /^.*?(\{\}|\n\})/s,
  class: /^.*?(?= \{)/s,
};
const STATEMENT = /^.*?;(?=\n(?! ))/s;

/** A caller sees only the overloads of a function that has them. */
function withoutImplementation(declaration: string): string {
  const signatures = declaration.split("\nexport ");
  return signatures.slice(0, Math.max(1, signatures.length - 1)).join("\n");
}

function entryOf(name: string, owner: string, { kind, location, jsDoc, def }: DocNode): ApiEntry {
  const path = fileURLToPath(location.filename), bytes = Buffer.from(Deno.readFileSync(path));
  const start = bytes.lastIndexOf("\n", location.byteIndex) + 1;
  const rest = String(bytes.subarray(start)).replaceAll("\r\n", "\n").trimStart().replace(/^export /, "");
  return {
    name,
    owner,
    kind,
    declaration: withoutImplementation((ENDS[kind] ?? STATEMENT).exec(rest)![0]),
    doc: jsDoc?.doc ?? "",
    file: relative(projectPath(), path).replaceAll("\\", "/"),
    line: String(bytes.subarray(0, start)).split("\n").length,
    methods: (def?.methods ?? []).map((method) => entryOf(method.name, name, method)),
  };
}

async function readEntries(): Promise<ApiEntry[]> {
  const command = new Deno.Command(Deno.execPath(), {
    args: ["doc", "--json", ...Object.values(MODULES)],
    cwd: projectPath(),
  });
  const { success, stdout, stderr } = await command.output();
  if (!success) throw new Error(`Cannot read the library's documentation: ${Buffer.from(stderr)}`);
  const modules = Object.entries((JSON.parse(String(Buffer.from(stdout))) as DocOutput).nodes);
  return Object.entries(MODULES).flatMap(([owner, file]) =>
    modules.find(([url]) => url.endsWith(file))![1].symbols.flatMap(({ name, declarations: [node] }) =>
      node!.kind === "reference" ? [] : [entryOf(name, owner, node!)]
    )
  );
}

let entries: Promise<ApiEntry[]> | undefined;

/** Each export once, under the first module that has it. */
export function apiEntries(): Promise<ApiEntry[]> {
  return entries ??= readEntries();
}
