// Shift-Tab: from the cursor's place in a cell to the help on a name of the library.
import { reason } from "../../engine/support/errors.ts";
import { type Kind, lookUp } from "../../notebook/help_text.ts";

const NAME_BEFORE = /(?:([\w$]+|[)\]])\s*\??\.\s*)?([\w$]+)$/;

export class Inspector {
  /** Whether each namespace that a cell has imported is the library's. */
  readonly #namespaces = new Map([["lib", true], ["paper", true]]);
  /** Names that cells have declared. A lesson's own `power` is not the library's. */
  readonly #declared = new Set<string>();

  /** Is given each cell that runs. */
  note(code: string): void {
    for (const [, name, source] of code.matchAll(/import (?:\* as )?([\w$]+) from ["']([^"']+)/g)) {
      this.#namespaces.set(name!, /beam20q|lib\/(\w+\/)?mod\.ts$/.test(source!));
    }
    for (const name of declaredIn(code, /^/)) this.#declared.add(name);
  }

  /** The content of the `inspect_reply` to that of an `inspect_request`. */
  async answer({ code, cursor_pos }: Readonly<Record<string, unknown>>): Promise<Record<string, unknown>> {
    // Jupyter counts code points, and JavaScript UTF-16 units.
    const cursor = Array.from(String(code)).slice(0, Number(cursor_pos)).join("").length;
    const text = await this.helpAt(String(code), cursor).catch(reason);
    return { status: "ok", found: text !== undefined, data: text ? { "text/plain": text } : {}, metadata: {} };
  }

  /** On the name at the cursor, or else on the nearest call around it that has any. */
  async helpAt(code: string, cursor: number): Promise<string | undefined> {
    const nameEnd = cursor + /^[\w$]*/.exec(code.slice(cursor))![0].length;
    for (const end of [nameEnd, ...openCalls(code.slice(0, cursor))]) {
      const [, owner, name] = NAME_BEFORE.exec(code.slice(Math.max(0, end - 200), end)) ?? [];
      const kind = name && this.#kindOf(owner, name, code, end), text = kind && await lookUp(name, [kind]);
      if (text) return text;
    }
  }

  #kindOf(owner: string | undefined, name: string, code: string, end: number): Kind | undefined {
    if (owner === undefined) {
      if (code[end] === ":") return this.#isInForeignCall(code.slice(0, end)) ? undefined : "field";
      return this.#declared.has(name) || declaredIn(code, /\b/).includes(name) ? undefined : "export";
    }
    if (this.#namespaces.has(owner)) return this.#namespaces.get(owner) ? "export" : undefined;
    return owner in globalThis ? undefined : "method";
  }

  /** Plot's options have a `range` too. */
  #isInForeignCall(before: string): boolean {
    const [call] = openCalls(before), [, owner, name] = NAME_BEFORE.exec(before.slice(0, call ?? 0)) ?? [];
    return name === "plot" || this.#namespaces.get(owner ?? "") === false;
  }
}

function declaredIn(code: string, start: RegExp): string[] {
  const declaration = new RegExp(`${start.source}(?:async function|function|const|let|var|class) ([\\w$]+)`, "gm");
  return Array.from(code.matchAll(declaration), ([, name]) => name!);
}

/** Where the brackets stand that are still open at the text's end, from the innermost. */
function openCalls(text: string): number[] {
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(/"[^"\n]*"|\/\/.*|[()]/g)) {
    if (token === "(") open.unshift(index);
    else if (token === ")") open.shift();
  }
  return open;
}
