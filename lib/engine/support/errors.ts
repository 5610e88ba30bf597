/** Input that the user can correct. The command line prints the message and exits 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A bad value of one named field. The command line names the flag in place of the field. */
export class FieldError extends InputError {
  constructor(readonly field: string, readonly value: unknown, readonly remedy: string) {
    super();
    this.message = this.describe(field);
  }

  describe(fieldName: string): string {
    return `Cannot use ${fieldName} ${quote(this.value)}: ${this.remedy}`;
  }
}

/** A fault in an input file, at a line (from 1) where one is known. */
export function fileError(path: string, cause: string, line = 0): InputError {
  return new InputError(`Cannot read ${quote(path)}${line > 0 ? `, line ${line}` : ""}: ${cause}`);
}

/** A value as it appears in a message: on one line, and cut short if long. */
export function quote(value: unknown): string {
  const isPlain = typeof value === "number" || typeof value === "bigint";
  const text = isPlain ? String(value) : JSON.stringify(value) ?? String(value);
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

/** The first line of whatever was thrown. */
export function reason(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0]!;
}

/** Receives what is worth telling but does not stop the run. */
export type Warn = (message: string) => void;

export const warnOnConsole: Warn = (message) => console.warn(`Warning: ${message}`);
