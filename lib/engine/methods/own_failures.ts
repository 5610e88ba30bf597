// What a user's own code throws says nothing of whose it is, and a sweep may hold many methods.
import { InputError, quote, reason } from "../support/errors.ts";

interface Named {
  readonly name: string;
  readonly loadedFrom?: { readonly path: string };
}

/** The method with each of these parts, where it is a function, failing under its name. What it threw is the `cause`. */
export function namingFailures<Method extends Named>(
  method: Method,
  parts: readonly (keyof Method & string)[],
): Method {
  const { name, loadedFrom } = method, whose = `"${name}"${loadedFrom ? ` in ${quote(loadedFrom.path)}` : ""}`;
  const named = (part: string, run: unknown): unknown =>
    typeof run !== "function" ? run : (given: unknown): unknown => {
      try {
        return run(given);
      } catch (cause) {
        if (cause instanceof InputError && cause.message.includes(`"${name}"`)) throw cause;
        throw new InputError(`The ${part} of ${whose} failed: ${reason(cause)}`, { cause });
      }
    };
  return { ...method, name, ...Object.fromEntries(parts.map((part) => [part, named(part, method[part])])) };
}
