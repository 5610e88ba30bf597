// MATLAB's level 5 MAT-file, which `save -v6` and `-v7` write, after MathWorks' "MAT-File Format".
import { constants, inflateSync } from "node:zlib";
import { fileError, InputError } from "../../engine/support/errors.ts";
import { type NumericArray, readValues, sizeOf, viewOf } from "../../io/numeric_array.ts";
import type { MatlabObject } from "./matlab_objects.ts";
import { tooLargeError, UNPACKED_BYTES } from "./unpacking.ts";

const HEADER_BYTES = 128;
const ELEMENT = { matrix: 14, compressed: 15 };
const CLASS = { struct: 2, firstNumeric: 6, lastNumeric: 15, opaque: 17 };
const FLAG = { complex: 0x800, logical: 0x200 };
// deno-fmt-ignore
const NUMBER_TYPES: Readonly<Record<number, string>> = {
  1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8",
};
/** Structs within structs are followed this far. */
const DEEPEST = 4;

interface Element {
  readonly type: number;
  /** Cut short if the bytes end before it does. */
  readonly data: Uint8Array;
  readonly length: number;
}

export function isMat(bytes: Uint8Array): boolean {
  const mark = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 4, HEADER_BYTES));
  return mark === "\x00\x01IM" || mark === "\x01\x00MI";
}

function* elementsIn(bytes: Uint8Array, isLittle: boolean): Generator<Element> {
  for (let at = 0, view = viewOf(bytes); at + 8 <= bytes.length;) {
    // An element of up to four bytes shares its tag's eight.
    const word = view.getUint32(at, isLittle), isSmall = word > 0xffff, type = word & 0xffff;
    const length = isSmall ? word >>> 16 : view.getUint32(at + 4, isLittle), start = at + (isSmall ? 4 : 8);
    yield { type, length, data: bytes.subarray(start, start + length) };
    at = isSmall ? at + 8 : start + (type === ELEMENT.compressed ? length : 8 * Math.ceil(length / 8));
  }
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/\0.*/s, "");
}

/** The numeric arrays and objects in one matrix element: itself, or the fields of a single struct. */
function arraysIn(
  path: string,
  matrix: Uint8Array,
  isLittle: boolean,
  field?: string,
): (NumericArray | MatlabObject)[] {
  const [flags, dimensions, label, ...parts] = elementsIn(matrix, isLittle);
  if (!flags || !dimensions || !label) return [];
  const bits = viewOf(flags.data).getUint32(0, isLittle), kind = bits & 0xff, name = field ?? textOf(label.data);
  // An object has no dimensions: its name, its type system and its class follow the flags.
  if (kind === CLASS.opaque) return [{ name: field ?? textOf(dimensions.data), matlabClass: textOf(parts[0]!.data) }];
  const shape = [...readValues(dimensions.data, "i4", isLittle)];
  if (kind === CLASS.struct && sizeOf({ shape }) === 1 && name.split(".").length <= DEEPEST) {
    const [width, names, ...fields] = parts, step = viewOf(width!.data).getInt32(0, isLittle);
    return fields.flatMap(({ data }, i) =>
      arraysIn(path, data, isLittle, `${name}.${textOf(names!.data.subarray(i * step, (i + 1) * step))}`)
    );
  }
  // MATLAB keeps the workspace of its function handles in an array with no name.
  if (kind < CLASS.firstNumeric || kind > CLASS.lastNumeric || bits & FLAG.logical || name === "") return [];
  const valuesOf = (part?: Element): Float64Array => {
    const type = NUMBER_TYPES[part?.type ?? 0], values = type && readValues(part!.data, type, isLittle);
    if (values && values.length === sizeOf({ shape })) return values;
    throw damagedError(path);
  };
  const read: NumericArray["read"] = () => ({
    re: valuesOf(parts[0]),
    im: bits & FLAG.complex ? valuesOf(parts[1]) : undefined,
  });
  return [{ name, shape, isColumnMajor: true, isMatlab: true, read }];
}

function damagedError(path: string): InputError {
  return fileError("damaged-file", path, "it is cut short or damaged; save it again");
}

/** With `wanted`, large arrays of other names are not unpacked. */
export function decodeMat(path: string, bytes: Uint8Array, wanted?: string): (NumericArray | MatlabObject)[] {
  const isLittle = bytes[HEADER_BYTES - 2] === "I".charCodeAt(0);
  let left = UNPACKED_BYTES;
  const unpack = ({ data }: Element): Element | undefined => {
    const [start] = elementsIn(inflateSync(data.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH }), isLittle);
    const name = textOf([...elementsIn(start!.data, isLittle).take(3)][2]?.data ?? new Uint8Array());
    if (wanted && name !== wanted.split(".")[0] && start!.length > left / 16) return undefined;
    if ((left -= start!.length) < 0) throw tooLargeError(path);
    return elementsIn(inflateSync(data, { maxOutputLength: start!.length + 16 }), isLittle).next().value;
  };
  try {
    return [...elementsIn(bytes.subarray(HEADER_BYTES), isLittle)].flatMap((stored) => {
      if (stored.data.length < stored.length) throw damagedError(path);
      const element = stored.type === ELEMENT.compressed ? unpack(stored) : stored;
      return element?.type === ELEMENT.matrix ? arraysIn(path, element.data, isLittle) : [];
    });
  } catch (error) {
    throw error instanceof InputError ? error : damagedError(path);
  }
}
