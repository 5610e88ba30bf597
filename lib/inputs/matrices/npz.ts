// NumPy's .npz: a zip archive with an .npy file for each array.
import { unzipSync } from "fflate";
import { fileError, InputError, reason } from "../../engine/support/errors.ts";
import { decodeNpy } from "../../io/npy.ts";
import type { NumericArray } from "../../io/numeric_array.ts";
import { tooLargeError, UNPACKED_BYTES } from "./unpacking.ts";

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2]! < 8;
}

/** With `wanted`, large arrays of other names are not unpacked. */
export function decodeNpz(path: string, bytes: Uint8Array, wanted?: string): NumericArray[] {
  let left = UNPACKED_BYTES;
  try {
    const members = unzipSync(bytes, {
      filter({ name, originalSize }): boolean {
        if (!name.endsWith(".npy") || (wanted && name !== `${wanted}.npy` && originalSize > left / 16)) return false;
        if ((left -= originalSize) < 0) throw tooLargeError(path);
        return true;
      },
    });
    return Object.entries(members).flatMap(([name, member]) => decodeNpy(path, member, name.slice(0, -4)) ?? []);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError(path, `it is no whole .npz file (${reason(error)}); write it again with numpy.savez`);
  }
}
