// HDF5, which MATLAB's version 7.3 is. Its library starts asynchronously, so it runs in a process of its own.
import { fileError, quote } from "../../engine/support/errors.ts";
import { projectPath } from "../../host/files.ts";
import { type NumericArray, readValues, sizeOf, splitParts } from "../../io/numeric_array.ts";
import type { MatlabObject } from "./matlab_objects.ts";
import { tooLargeError, UNPACKED_BYTES } from "./unpacking.ts";

/** One dataset, as hdf5_process.ts lists it. */
export interface Listing {
  readonly key: string;
  /** As the user knows it, with a dot for a field or a member of a group. */
  readonly name: string;
  readonly shape: readonly number[];
  readonly isComplex: boolean;
  /** Whether MATLAB or Octave wrote it, with its axes reversed. */
  readonly isMatlab: boolean;
  /** Why its values cannot be read, and the remedy. */
  readonly obstacle?: string;
}

/** What hdf5_process.ts prints for each variable. */
export type Entry = Listing | MatlabObject;

/** MATLAB puts 512 bytes of its own before the signature. */
export function isHdf5(bytes: Uint8Array): boolean {
  return [0, 512].some((at) => String.fromCharCode(...bytes.subarray(at, at + 4)) === "\x89HDF");
}

export function decodeHdf5(path: string): (NumericArray | MatlabObject)[] {
  const ask = (...key: string[]): Uint8Array => {
    const script = projectPath("lib/inputs/matrices/hdf5_process.ts");
    const args = ["run", "--quiet", "--allow-read", "--config", projectPath("deno.json"), script, path, ...key];
    const { success, stdout } = new Deno.Command(Deno.execPath(), { args }).outputSync();
    if (success) return stdout;
    throw fileError(
      "damaged-file",
      path,
      "it is damaged, or uses a part of HDF5 that cannot be read; save it again, in MATLAB with -v7",
    );
  };
  const arrayOf = ({ key, name, shape, isComplex, isMatlab, obstacle }: Listing): NumericArray => ({
    name,
    shape: isMatlab ? shape.toReversed() : shape,
    ...{ isMatlab, isColumnMajor: isMatlab },
    read(): ReturnType<NumericArray["read"]> {
      if (obstacle) throw fileError("unsupported-format", path, `${quote(name)} ${obstacle}`);
      if (sizeOf({ shape }) * (isComplex ? 16 : 8) > UNPACKED_BYTES) throw tooLargeError(path);
      const values = readValues(ask(key), "f8", true);
      return isComplex ? splitParts(values) : { re: values };
    },
  });
  const entries = JSON.parse(new TextDecoder().decode(ask())) as Entry[];
  return entries.map((entry) => "matlabClass" in entry ? entry : arrayOf(entry));
}
