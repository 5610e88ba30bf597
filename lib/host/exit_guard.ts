// Code that ends the program with 0 makes an unfinished run look like a success, and on a worker it would never answer.
import process from "node:process";
import { pathToFileURL } from "node:url";

const entries = new Set<string>(), helpers = new Set<string>();

/**
 * From now on, a call to exit throws if it comes from the module at this URL, or from a file that it imports.
 * The main program may share those files, and exits through them as before.
 */
export function forbidExitFrom(url: string, importedPaths: readonly string[]): void {
  if (entries.size === 0) {
    guard(Deno, "exit");
    guard(process, "exit");
    guard(process, "reallyExit"); // which the `exit` that node:process exports by name ends in
    guard(globalThis, "close");
  }
  entries.add(url);
  for (const path of importedPaths) helpers.add(pathToFileURL(path).href);
}

function guard(owner: object, name: string): void {
  const exit = Reflect.get(owner, name) as (code?: number) => void;
  Reflect.set(owner, name, (code?: number): void => {
    const { stack = "" } = new Error(), comesFrom = (url: string): boolean => stack.includes(`${url}:`);
    const isForbidden = [...entries].some(comesFrom) || ([...helpers].some(comesFrom) && !comesFrom(Deno.mainModule));
    if (!isForbidden) return exit.call(owner, code);
    throw new Error("it tried to end the program; return a value, or throw an error");
  });
}
