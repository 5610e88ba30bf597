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

/** One `@param` line. */
export interface ParameterDoc {
  readonly name: string;
  /** Markdown, on one line. */
  readonly doc: string;
}

export interface ApiEntry {
  readonly name: string;
  /** The module that exports it, or the interface whose method it is. */
  readonly owner: string;
  readonly kind: string;
  /** As the source has it, without a function's body. */
  readonly declaration: string;
  /** Markdown: the comment up to its example. */
  readonly doc: string;
  /** Markdown: the rest of the comment, without the `@param` lines. Empty if it has no example. */
  readonly example: string;
  /** The names in the signature of a function, a method or a constructor. Null for one that is destructured. */
  readonly parameters: readonly (string | null)[];
  readonly parameterDocs: readonly ParameterDoc[];
  /** From the project's root. */
  readonly file: string;
  readonly line: number;
  readonly methods: readonly ApiEntry[];
}

/** A parameter: a name, a pattern with a default (`left`) or for the rest (`arg`), or one that destructures. */
interface Pattern {
  readonly name?: string;
  readonly left?: Pattern;
  readonly arg?: Pattern;
}

interface DocTag {
  readonly kind: string;
  readonly name?: string;
  readonly doc?: string;
}

interface DocNode {
  readonly kind: string;
  readonly location: { readonly filename: string; readonly byteIndex: number };
  readonly jsDoc?: { readonly doc?: string; readonly tags?: readonly DocTag[] };
  /** A method or a constructor has its parameters here, and a function has them in `def`. */
  readonly params?: readonly Pattern[];
  readonly def?: {
    readonly params?: readonly Pattern[];
    readonly constructors?: readonly DocNode[];
    readonly methods?: readonly (DocNode & { readonly name: string })[];
  };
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

/** A later paragraph that ends in a colon, just before the code, belongs to the example. */
function splitAtExample(comment: string): Pick<ApiEntry, "doc" | "example"> {
  const start = /(?<=\n\n)(?:.+\n)*?.*:\n+```|^```/m.exec(comment)?.index ?? comment.length;
  return { doc: comment.slice(0, start).trim(), example: comment.slice(start).trim() };
}

function nameOf({ name, left, arg }: Pattern): string | null {
  const inner = left ?? arg;
  return inner ? nameOf(inner) : name ?? null;
}

/** Those of a class are its constructor's. */
function parametersOf(node: DocNode): Pick<ApiEntry, "parameters" | "parameterDocs"> {
  const { jsDoc, params, def } = node.def?.constructors?.[0] ?? node;
  const tags = (jsDoc?.tags ?? []).filter(({ kind }) => kind === "param");
  return {
    parameters: (params ?? def?.params ?? []).map(nameOf),
    parameterDocs: tags.map(({ name, doc = "" }) => ({ name: name!, doc: doc.replace(/\s+/g, " ").trim() })),
  };
}

function entryOf(name: string, owner: string, node: DocNode): ApiEntry {
  const { kind, location, jsDoc, def } = node;
  const path = fileURLToPath(location.filename), bytes = Buffer.from(Deno.readFileSync(path));
  const start = bytes.lastIndexOf("\n", location.byteIndex) + 1;
  const rest = String(bytes.subarray(start)).replaceAll("\r\n", "\n").trimStart().replace(/^export /, "");
  return {
    name,
    owner,
    kind,
    declaration: withoutImplementation((ENDS[kind] ?? STATEMENT).exec(rest)![0]),
    ...splitAtExample(jsDoc?.doc ?? ""),
    ...parametersOf(node),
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
