// NumPy's .npz: a zip archive with an .npy file for each array.
import { crc32 } from "node:zlib";
import { unzipSync } from "fflate";
import { fileError, InputError, quote, reason } from "../../engine/support/errors.ts";
import { decodeNpy } from "../../io/npy.ts";
import { type NumericArray, viewOf } from "../../io/numeric_array.ts";
import { tooLargeError, UNPACKED_BYTES } from "./unpacking.ts";

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2]! < 8;
}

/** The marks of a zip archive's records, after PKWARE's APPNOTE. */
const RECORD = { entry: 0x02014b50, end: 0x06054b50 };

/** The CRC-32 of each member, in the order of the archive's directory. fflate neither checks nor gives them. */
function storedChecksums(bytes: Uint8Array): number[] {
  const view = viewOf(bytes), checksums: number[] = [];
  const short = (at: number): number => view.getUint16(at, true),
    long = (at: number): number => view.getUint32(at, true);
  let end = bytes.length - 22;
  while (long(end) !== RECORD.end) end--;
  // Zip64 keeps the directory's place in a record of its own, to which the 20 bytes before the end point.
  let at = long(end + 16) === 0xffffffff ? long(long(end - 12) + 48) : long(end + 16);
  for (; long(at) === RECORD.entry; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    checksums.push(long(at + 16));
  }
  return checksums;
}

/** With `wanted`, large arrays of other names are not unpacked. */
export function decodeNpz(path: string, bytes: Uint8Array, wanted?: string): NumericArray[] {
  let left = UNPACKED_BYTES;
  try {
    const listed: string[] = [];
    const members = unzipSync(bytes, {
      filter({ name, originalSize }): boolean {
        listed.push(name);
        if (!name.endsWith(".npy") || (wanted && name !== `${wanted}.npy` && originalSize > left / 16)) return false;
        if ((left -= originalSize) < 0) throw tooLargeError(path);
        return true;
      },
    });
    const checksums = storedChecksums(bytes);
    return Object.entries(members).flatMap(([fileName, member]) => {
      const name = fileName.slice(0, -".npy".length);
      if (crc32(member) === checksums[listed.lastIndexOf(fileName)]) return decodeNpy(path, member, name) ?? [];
      throw fileError(
        "damaged-file",
        path,
        `it is damaged: ${quote(name)} fails its CRC-32 check; copy or save it again`,
      );
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError(
      "damaged-file",
      path,
      `it is no whole .npz file (${reason(error)}); write it again with numpy.savez`,
    );
  }
}
