// What the tests of the readers share.
import type { WarningCode } from "../engine/support/codes.ts";
import type { Warn, Warning } from "../engine/support/errors.ts";

/** A list of warnings, and the function that adds one to it. */
export function warningLog(): { warnings: Warning[]; warn: Warn } {
  const warnings: Warning[] = [];
  return { warnings, warn: (message, details) => void warnings.push({ message, ...details }) };
}

/** The warnings that `read` gives to the function it is handed. */
export function warningsOf(read: (warn: Warn) => unknown): Warning[] {
  const { warnings, warn } = warningLog();
  read(warn);
  return warnings;
}

export function codesOf(warnings: readonly Warning[]): WarningCode[] {
  return warnings.map(({ code }) => code);
}

/** The messages that have this code, one a line. */
export function saidAs(code: WarningCode, warnings: readonly Warning[]): string {
  return warnings.filter((warning) => warning.code === code).map(({ message }) => message).join("\n");
}
