import { FIELD_NAMES } from "../engine/scenario/fields.ts";
import { InputError, quote } from "../engine/support/errors.ts";
import { suggest } from "../engine/support/suggest.ts";
import { display } from "../host/jupyter.ts";
import { apiEntries } from "./api_entries.ts";
import { lookUp, overview } from "./help_text.ts";

/**
 * Shows how to call a function of the library, as in `await help(sweep)`. A name in quotes may also be that of a type,
 * a method or a scenario's field. With no argument, it lists the functions.
 *
 * ```ts
 * import { rejects } from "node:assert/strict";
 * import { help } from "@beam20q/beam20q/notebook";
 *
 * await help("snr");
 * await rejects(help("swep"), { code: "unknown-name" });
 * ```
 *
 * @param subject A function of the library, or a name.
 */
export async function help(subject?: unknown): Promise<void> {
  if (subject === undefined) return await display({ "text/plain": await overview() });
  const name = typeof subject === "function" ? subject.name : subject;
  if (typeof name !== "string") {
    throw new InputError(`Cannot give help on a value: give a function, or a name in quotes, as in help("nextBeam")`, {
      code: "invalid-value",
      field: "subject",
      value: subject,
    });
  }
  const text = await lookUp(name.split(".").at(-1)!, ["export", "method", "field"]);
  if (text) return await display({ "text/plain": text });
  const known = [...(await apiEntries()).map((entry) => entry.name), ...FIELD_NAMES];
  throw new InputError(`The library has no ${quote(name)}: ${suggest(name, known, "help() lists what it has")}`, {
    code: "unknown-name",
    field: "subject",
    value: name,
  });
}
