import type { RefusalCode, WarningCode } from "./codes.ts";

/** What a refusal or a warning is about, for a program to read. */
export interface Subject {
  /** The field, option or argument at fault. */
  readonly field?: string;
  /** The value that the field was given. */
  readonly value?: unknown;
  /** The file or folder at fault. For rows that were given in place of a file, the name of their option. */
  readonly path?: string;
  /** The line in that file, counted from 1. */
  readonly line?: number;
}

/**
 * Input that the user can correct. The command line prints the message and exits 2. `code` names the kind of fault,
 * and stays the same in later releases.
 *
 * ```ts
 * import { rejects } from "node:assert/strict";
 * import { sweep } from "@beam20q/beam20q";
 *
 * await rejects(sweep({ pilots: 0 }), { name: "InputError", code: "invalid-value", field: "pilots", value: 0 });
 * ```
 */
export class InputError extends Error implements Subject {
  override name = "InputError";
  readonly code: RefusalCode;
  declare readonly field?: string;
  declare readonly value?: unknown;
  declare readonly path?: string;
  declare readonly line?: number;

  /**
   * @param message What is wrong, and how to mend it.
   * @param details The code, what the fault is about, and the error that caused it. Your own code may leave it out.
   */
  constructor(
    message: string,
    details: Subject & { code: RefusalCode; cause?: unknown } = { code: "own-code-failed" },
  ) {
    super(message);
    this.code = details.code;
    Object.assign(this, details);
  }
}

/** A bad value of one named field. The command line names the flag in place of the field. */
export class FieldError extends InputError {
  declare readonly field: string;

  constructor(field: string, value: unknown, readonly remedy: string, code: RefusalCode = "invalid-value") {
    super("", { code, field, value });
    this.message = this.describe(field);
  }

  describe(fieldName: string): string {
    return `Cannot use ${fieldName} ${quote(this.value)}: ${this.remedy}`;
  }
}

/** A fault in an input file, at a line (from 1) where one is known. */
export function fileError(code: RefusalCode, path: string, cause: string, line = 0): InputError {
  const message = `Cannot read ${quote(path)}${line > 0 ? `, line ${line}` : ""}: ${cause}`;
  return new InputError(message, { code, path, ...line > 0 && { line } });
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

/** What a warning is, beside its words. */
export interface WarningDetails extends Subject {
  readonly code: WarningCode;
}

/** A warning that has been found, and is yet to be given. */
export interface Warning extends WarningDetails {
  readonly message: string;
}

/** Receives what is worth telling but does not stop the run. */
export type Warn = (message: string, details: WarningDetails) => void;

export const warnOnConsole: Warn = (message) => console.warn(`Warning: ${message}`);
