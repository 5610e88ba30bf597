// A matrix is stored as [strip][row][16 columns], so that a strip streams from memory into registers.
// A strip has an odd number of rows, or all of one row would compete for the same few cache sets.
import { mulAdd, storeFour } from "./lanes.ts";

const STRIP_BYTES: usize = 64;

/** Lists the byte offsets at which |x| + |y| exceeds the cutoff. Returns the list's end. */
function listRows(x: usize, y: usize, from: usize, to: usize, cutoff: f32, list: usize): usize {
  const cutoffs = f32x4.splat(cutoff);
  for (let at = from; at < to; at += 16) { // the padding past the last row is zero
    const sizes = f32x4.add(f32x4.abs(v128.load(x + at)), f32x4.abs(v128.load(y + at)));
    const kept = i32x4.bitmask(f32x4.gt(sizes, cutoffs));
    store<usize>(list, at);
    store<usize>(list += (kept & 1) << 2, at + 4);
    store<usize>(list += (kept & 2) << 1, at + 8);
    store<usize>(list += kept & 4, at + 12);
    list += (kept & 8) >> 1;
  }
  return list;
}

/** Two strips of Σ x[r] · row r, over the listed rows. */
function combineTwoStrips(matrix: usize, stride: usize, list: usize, end: usize, x: usize, out: usize): void {
  let s0 = f32x4.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
  for (let item = list; item < end; item += 4) {
    const at = load<usize>(item), row = matrix + at * 16, next = row + stride, c = v128.load32_splat(x + at);
    s0 = mulAdd(s0, c, v128.load(row));
    s1 = mulAdd(s1, c, v128.load(row, 16));
    s2 = mulAdd(s2, c, v128.load(row, 32));
    s3 = mulAdd(s3, c, v128.load(row, 48));
    s4 = mulAdd(s4, c, v128.load(next));
    s5 = mulAdd(s5, c, v128.load(next, 16));
    s6 = mulAdd(s6, c, v128.load(next, 32));
    s7 = mulAdd(s7, c, v128.load(next, 48));
  }
  storeFour(out, s0, s1, s2, s3);
  storeFour(out + STRIP_BYTES, s4, s5, s6, s7);
}

/** out = Σ x[r] · row r */
export function combineRows(matrix: usize, rows: usize, strips: usize, list: usize, x: usize, out: usize): void {
  const end = listRows(x, x, 0, rows * 4, 0, list), stride = (rows | 1) * STRIP_BYTES;
  for (let strip: usize = 0; strip < strips; strip += 2) {
    combineTwoStrips(matrix + strip * stride, stride, list, end, x, out + strip * STRIP_BYTES);
  }
}

/**
 * `combineRows` for `count` inputs, each `pitch` bytes after the last, as are their lists and outputs. All inputs
 * pass over two strips while those are in the cache.
 */
export function combineBatch(
  matrix: usize,
  rows: usize,
  strips: usize,
  list: usize,
  x: usize,
  out: usize,
  count: usize,
  pitch: usize,
): void {
  const stride = (rows | 1) * STRIP_BYTES;
  for (let at: usize = 0; at < count * pitch; at += pitch) {
    store<usize>(list + at, listRows(x + at, x + at, 0, rows * 4, 0, list + at + 4));
  }
  for (let strip: usize = 0; strip < strips; strip += 2) {
    for (let at: usize = 0; at < count * pitch; at += pitch) {
      combineTwoStrips(
        matrix + strip * stride,
        stride,
        list + at + 4,
        load<usize>(list + at),
        x + at,
        out + at + strip * STRIP_BYTES,
      );
    }
  }
}

/** out = max(0, sums + bias) */
export function rectify(bytes: usize, sums: usize, bias: usize, out: usize): void {
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(out + at, f32x4.pmax(zero, f32x4.add(v128.load(sums + at), v128.load(bias + at))));
  }
}

/**
 * re + j·im = Σ (x[r] + j·y[r]) · row r, for a stretch of the rows and a stretch of the columns. Rows whose |x| + |y|
 * is within the cutoff are left out.
 */
export function combineRowsComplex(
  matrix: usize,
  rows: usize,
  list: usize,
  x: usize,
  y: usize,
  re: usize,
  im: usize,
  cutoff: f32,
  rowsFrom: usize,
  rowsTo: usize,
  from: usize,
  to: usize,
): void {
  const end = listRows(x, y, rowsFrom, rowsTo, cutoff, list);
  for (let column = from; column < to; column += STRIP_BYTES) {
    const strip = matrix + column * (rows | 1);
    let r0 = f32x4.splat(0), r1 = r0, r2 = r0, r3 = r0, i0 = r0, i1 = r0, i2 = r0, i3 = r0;
    for (let item = list; item < end; item += 4) {
      const at = load<usize>(item), row = strip + at * 16;
      const a = v128.load32_splat(x + at), b = v128.load32_splat(y + at);
      let m = v128.load(row);
      r0 = mulAdd(r0, a, m);
      i0 = mulAdd(i0, b, m);
      m = v128.load(row, 16);
      r1 = mulAdd(r1, a, m);
      i1 = mulAdd(i1, b, m);
      m = v128.load(row, 32);
      r2 = mulAdd(r2, a, m);
      i2 = mulAdd(i2, b, m);
      m = v128.load(row, 48);
      r3 = mulAdd(r3, a, m);
      i3 = mulAdd(i3, b, m);
    }
    storeFour(re + column, r0, r1, r2, r3);
    storeFour(im + column, i0, i1, i2, i3);
  }
}

/** (a + b) + (c + d), of four floats at each address. */
function sumOfFour(a: usize, b: usize, c: usize, d: usize): v128 {
  return f32x4.add(f32x4.add(v128.load(a), v128.load(b)), f32x4.add(v128.load(c), v128.load(d)));
}

/**
 * out = scale · Σ of the rows at the listed addresses, each of which is stored in one piece. The list is filled up to
 * fours with a row of zeros. Sixteen sums at a time stay in registers, while each row gives one line of the cache.
 */
export function addRows(list: usize, end: usize, scale: f32, from: usize, to: usize, out: usize): void {
  const factor = f32x4.splat(scale);
  for (let at = from; at < to; at += 64) {
    let s0 = f32x4.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (let item = list; item < end; item += 16) {
      const a = load<usize>(item) + at, b = load<usize>(item, 4) + at;
      const c = load<usize>(item, 8) + at, d = load<usize>(item, 12) + at;
      s0 = mulAdd(s0, sumOfFour(a, b, c, d), factor);
      s1 = mulAdd(s1, sumOfFour(a + 16, b + 16, c + 16, d + 16), factor);
      s2 = mulAdd(s2, sumOfFour(a + 32, b + 32, c + 32, d + 32), factor);
      s3 = mulAdd(s3, sumOfFour(a + 48, b + 48, c + 48, d + 48), factor);
    }
    storeFour(out + at, s0, s1, s2, s3);
  }
}
