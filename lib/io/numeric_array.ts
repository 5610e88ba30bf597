// An array of numbers in a binary file, which is known by its shape before it is read.

export interface NumericArray {
  /** With a dot for a field of a struct. Empty if the file names none. */
  readonly name: string;
  /** As the program that saved it shows it. */
  readonly shape: readonly number[];
  /** Whether the first index runs fastest in the values. */
  readonly isColumnMajor: boolean;
  /** Whether that program counts elements down the columns, as MATLAB does. */
  readonly isMatlab: boolean;
  read(): { readonly re: Float64Array; readonly im?: Float64Array };
}

type Reader = (view: DataView, at: number, isLittle: boolean) => number;

/** By NumPy's codes: a kind, and a size in bytes. */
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

export function isNumberType(type: string): boolean {
  return Object.hasOwn(READERS, type);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readValues(bytes: Uint8Array, type: string, isLittle: boolean): Float64Array {
  const view = viewOf(bytes), size = Number(type[1]), read = READERS[type]!;
  return new Float64Array(Math.floor(bytes.length / size)).map((_, i) => read(view, size * i, isLittle));
}

/** From real and imaginary parts in turn. */
export function splitParts(values: Float64Array): { re: Float64Array; im: Float64Array } {
  const part = (first: number): Float64Array =>
    new Float64Array(values.length / 2).map((_, i) => values[2 * i + first]!);
  return { re: part(0), im: part(1) };
}

export function sizeOf({ shape }: Pick<NumericArray, "shape">): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** The step through the values along each axis. */
export function stridesOf({ shape, isColumnMajor }: NumericArray): number[] {
  return shape.map((_, axis) => sizeOf({ shape: isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1) }));
}

export interface Axis {
  readonly length: number;
  readonly stride: number;
}

/** The axes that are longer than 1, each with its step through the values. */
export function axesOf(array: NumericArray): Axis[] {
  return stridesOf(array).map((stride, axis) => ({ length: array.shape[axis]!, stride })).filter(({ length }) =>
    length !== 1
  );
}
