import { fileError, type InputError } from "../../engine/support/errors.ts";

/** What one file may unpack to. */
export const UNPACKED_BYTES: number = 256 * 2 ** 20;

export function tooLargeError(path: string): InputError {
  const remedy = "name the one matrix that you want, as in FILE:NAME, or thin it out";
  return fileError("too-large", path, `it unpacks to more than the limit of ${UNPACKED_BYTES / 2 ** 20} MB; ${remedy}`);
}
