// NumPy's .npy format, versions 1 to 3, as numpy.lib.format describes it.
import { fileError } from "../engine/support/errors.ts";
import { isNumberType, type NumericArray, readValues, sizeOf, splitParts, viewOf } from "./numeric_array.ts";

const MAGIC = [0x93, ..."NUMPY".split("").map((letter) => letter.charCodeAt(0))];
const COMPLEX_PARTS: Readonly<Record<string, string>> = { c8: "f4", c16: "f8" };

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** Undefined if it holds no numbers, but text, records or objects. Those are never unpickled. */
export function decodeNpy(path: string, bytes: Uint8Array, name = ""): NumericArray | undefined {
  const view = viewOf(bytes), version = bytes[6] ?? 0;
  if (!isNpy(bytes) || bytes.length < 12 || version < 1 || version > 3) {
    throw fileError("wrong-format", path, "it is not in NumPy's .npy format; write it with numpy.save");
  }
  const start = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(version === 1 ? 10 : 12, start));
  // The header is a Python literal, so either kind of quote and any spacing will do.
  const entry = (key: string): string => {
    const value = new RegExp(`["']${key}["']\\s*:\\s*(.*)`, "s").exec(header)?.[1];
    if (value === undefined) {
      throw fileError("damaged-file", path, `its header has no "${key}"; write it with numpy.save`);
    }
    return value;
  };
  const [, order, stored = ""] = /^["']([<>|=]?)(\w+)["']/.exec(entry("descr")) ?? [];
  const isComplex = Object.hasOwn(COMPLEX_PARTS, stored), type = isComplex ? COMPLEX_PARTS[stored]! : stored;
  if (!isNumberType(type)) return undefined;
  const shape = (/^\(([^)]*)\)/.exec(entry("shape"))?.[1]?.match(/\d+/g) ?? []).map(Number);
  return {
    ...{ name, shape, isMatlab: false },
    isColumnMajor: entry("fortran_order").startsWith("True"),
    read(): ReturnType<NumericArray["read"]> {
      const needed = start + sizeOf({ shape }) * Number(stored.slice(1));
      if (bytes.length !== needed) {
        throw fileError(
          "damaged-file",
          path,
          `it has ${bytes.length} bytes where its shape needs ${needed}; save it again`,
        );
      }
      const values = readValues(bytes.subarray(start), type, order !== ">");
      return isComplex ? splitParts(values) : { re: values };
    },
  };
}
