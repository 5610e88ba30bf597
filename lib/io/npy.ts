// NumPy's .npy format, versions 1 to 3, as numpy.lib.format describes it.
import { fileError, quote } from "./errors.ts";

const MAGIC = [0x93, ..."NUMPY".split("").map((letter) => letter.charCodeAt(0))];

type Reader = (view: DataView, at: number, isLittle: boolean) => number;

const READERS: Readonly<Record<string, Reader>> = {
  f2: (view, at, isLittle) => view.getFloat16(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
};

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** The rows of a real matrix. Axes of length 1 beyond its two are dropped. `checkShape` may refuse it unread. */
export function decodeNpy(
  path: string,
  bytes: Uint8Array,
  checkShape: (rows: number, columns: number) => void,
): Float64Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), version = bytes[6] ?? 0;
  if (!isNpy(bytes) || bytes.length < 12 || version < 1 || version > 3) {
    throw fileError(path, "it is not in NumPy's .npy format; write it with numpy.save");
  }
  const start = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(version === 1 ? 10 : 12, start));
  // The header is a Python literal, so either kind of quote and any spacing will do.
  const entry = (key: string): string => {
    const value = new RegExp(`["']${key}["']\\s*:\\s*(.*)`, "s").exec(header)?.[1];
    if (value === undefined) throw fileError(path, `its header has no "${key}"; write it with numpy.save`);
    return value;
  };
  const [, order, type = ""] = /^["']([<>|=]?)(\w+)["']/.exec(entry("descr")) ?? [];
  if (!Object.hasOwn(READERS, type)) {
    throw fileError(
      path,
      `its type ${quote(type || "record")} holds no real numbers; save the powers with astype(float)`,
    );
  }
  const axes = (/^\(([^)]*)\)/.exec(entry("shape"))?.[1]?.match(/\d+/g) ?? []).map(Number);
  const shape = axes.length > 2 ? axes.filter((length) => length !== 1) : axes;
  if (shape.length !== 2) {
    throw fileError(path, `its shape is (${axes.join(", ")}); give a row for each position and a column for each beam`);
  }
  const [rows, columns] = shape as [number, number], size = Number(type[1]), read = READERS[type]!;
  checkShape(rows, columns);
  if (bytes.length !== start + rows * columns * size) {
    throw fileError(
      path,
      `it has ${bytes.length} bytes where its shape needs ${start + rows * columns * size}; save it again`,
    );
  }
  const [down, across] = entry("fortran_order").startsWith("True") ? [1, rows] : [columns, 1];
  return Array.from(
    { length: rows },
    (_, row) =>
      Float64Array.from(
        { length: columns },
        (_, column) => read(view, start + size * (row * down + column * across), order !== ">"),
      ),
  );
}
