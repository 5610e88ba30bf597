// A Fourier series at uneven points: an FFT onto an even grid, and a short window between the grid and each point.
// A complex vector is `bytes` of real parts and then as many of imaginary parts. A block is eight points, which share
// their `taps` grid values: `firsts` has the index of each block's first, and `windows` eight weights for each tap.
import { mulAdd, mulSub, storeFour } from "./lanes.ts";

/** Stores four items of (re + j·im) · (cos + j·sin). */
function storeTurned(out: usize, bytes: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(out, mulSub(f32x4.mul(re, cos), im, sin));
  v128.store(out + bytes, mulAdd(f32x4.mul(im, cos), re, sin));
}

/** Stores four items of (re + j·im) · the one root at an address. */
function storeWithRoot(out: usize, bytes: usize, re: v128, im: v128, root: usize): void {
  storeTurned(out, bytes, re, im, v128.load32_splat(root), v128.load32_splat(root, 4));
}

/**
 * The transform of each lane on its own, by decimation in frequency, two stages at a time. The vectors end in
 * bit-reversed order.
 */
function transformLanes(bytes: usize, x: usize, roots: usize): void {
  const end = x + bytes;
  let size = bytes;
  for (let step: usize = 8; size >= 64; size >>= 2, step <<= 2) {
    const quarter = size >> 2;
    for (let first = x; first < end; first += size) {
      for (let a = first, root: usize = 0; a < first + quarter; a += 16, root += step) {
        const b = a + quarter, c = b + quarter, d = c + quarter;
        const aRe = v128.load(a), aIm = v128.load(a + bytes), cRe = v128.load(c), cIm = v128.load(c + bytes);
        const sumRe = f32x4.add(aRe, cRe), sumIm = f32x4.add(aIm, cIm);
        const gapRe = f32x4.sub(aRe, cRe), gapIm = f32x4.sub(aIm, cIm);
        const bRe = v128.load(b), bIm = v128.load(b + bytes), dRe = v128.load(d), dIm = v128.load(d + bytes);
        const oddSumRe = f32x4.add(bRe, dRe), oddSumIm = f32x4.add(bIm, dIm);
        const oddGapRe = f32x4.sub(bRe, dRe), oddGapIm = f32x4.sub(bIm, dIm);
        v128.store(a, f32x4.add(sumRe, oddSumRe));
        v128.store(a + bytes, f32x4.add(sumIm, oddSumIm));
        storeWithRoot(b, bytes, f32x4.sub(sumRe, oddSumRe), f32x4.sub(sumIm, oddSumIm), roots + root * 2);
        storeWithRoot(c, bytes, f32x4.sub(gapRe, oddGapIm), f32x4.add(gapIm, oddGapRe), roots + root);
        storeWithRoot(d, bytes, f32x4.add(gapRe, oddGapIm), f32x4.sub(gapIm, oddGapRe), roots + root * 3);
      }
    }
  }
  if (size < 32) return;
  // One stage is left. Its root is 1, so the real and the imaginary parts go alike.
  for (let at = x; at < end + bytes; at += 32) {
    const a = v128.load(at), b = v128.load(at, 16);
    v128.store(at, f32x4.add(a, b));
    v128.store(at, f32x4.sub(a, b), 16);
  }
}

/** Writes the lanes of the vectors at four addresses as four vectors, `pitch` bytes apart. */
function transpose(a: usize, b: usize, c: usize, d: usize, out: usize, pitch: usize): void {
  const va = v128.load(a), vb = v128.load(b), vc = v128.load(c), vd = v128.load(d);
  const lowAb = f32x4.shuffle(va, vb, 0, 4, 1, 5), highAb = f32x4.shuffle(va, vb, 2, 6, 3, 7);
  const lowCd = f32x4.shuffle(vc, vd, 0, 4, 1, 5), highCd = f32x4.shuffle(vc, vd, 2, 6, 3, 7);
  v128.store(out, f32x4.shuffle(lowAb, lowCd, 0, 1, 4, 5));
  v128.store(out + pitch, f32x4.shuffle(lowAb, lowCd, 2, 3, 6, 7));
  v128.store(out + 2 * pitch, f32x4.shuffle(highAb, highCd, 0, 1, 4, 5));
  v128.store(out + 3 * pitch, f32x4.shuffle(highAb, highCd, 2, 3, 6, 7));
}

/**
 * out[k] = Σ x[m]·exp(j·2π·m·k/L), for a power of two L ≥ 32. Leaves zeros in x. With M = L/4:
 * - `roots` has the pairs cos, sin of 2π·k/M for k < M;
 * - `turns` is the complex vector exp(j·2π·l·k/L) at l·M + k, for l < 4;
 * - `order` has the byte offset of the bit-reversed vector of each k < M.
 */
export function transform(bytes: usize, x: usize, out: usize, roots: usize, turns: usize, order: usize): void {
  const quarter = bytes >> 2;
  transformLanes(bytes, x, roots);
  for (let at: usize = 0; at < quarter; at += 16) {
    const a = x + load<usize>(order + at), b = x + load<usize>(order + at, 4);
    const c = x + load<usize>(order + at, 8), d = x + load<usize>(order + at, 12);
    transpose(a, b, c, d, out + at, quarter);
    transpose(a + bytes, b + bytes, c + bytes, d + bytes, out + bytes + at, quarter);
  }
  // A transform of length 4 joins the lanes' transforms.
  for (let a = out, turn = turns; a < out + quarter; a += 16, turn += 16) {
    const b = a + quarter, c = b + quarter, d = c + quarter;
    const aRe = v128.load(a), aIm = v128.load(a + bytes);
    const cRe = productRe(c, turn + 2 * quarter, bytes), cIm = productIm(c, turn + 2 * quarter, bytes);
    const sumRe = f32x4.add(aRe, cRe), sumIm = f32x4.add(aIm, cIm);
    const gapRe = f32x4.sub(aRe, cRe), gapIm = f32x4.sub(aIm, cIm);
    const bRe = productRe(b, turn + quarter, bytes), bIm = productIm(b, turn + quarter, bytes);
    const dRe = productRe(d, turn + 3 * quarter, bytes), dIm = productIm(d, turn + 3 * quarter, bytes);
    const oddSumRe = f32x4.add(bRe, dRe), oddSumIm = f32x4.add(bIm, dIm);
    const oddGapRe = f32x4.sub(bRe, dRe), oddGapIm = f32x4.sub(bIm, dIm);
    v128.store(a, f32x4.add(sumRe, oddSumRe));
    v128.store(a + bytes, f32x4.add(sumIm, oddSumIm));
    v128.store(b, f32x4.sub(gapRe, oddGapIm));
    v128.store(b + bytes, f32x4.add(gapIm, oddGapRe));
    v128.store(c, f32x4.sub(sumRe, oddSumRe));
    v128.store(c + bytes, f32x4.sub(sumIm, oddSumIm));
    v128.store(d, f32x4.add(gapRe, oddGapIm));
    v128.store(d + bytes, f32x4.sub(gapIm, oddGapRe));
  }
  const zero = f32x4.splat(0);
  for (let at = x; at < x + 2 * bytes; at += 64) storeFour(at, zero, zero, zero, zero);
}

/** The real parts of four products, of the complex vectors' items at two addresses. */
function productRe(a: usize, b: usize, bytes: usize): v128 {
  return mulSub(f32x4.mul(v128.load(a), v128.load(b)), v128.load(a + bytes), v128.load(b + bytes));
}

function productIm(a: usize, b: usize, bytes: usize): v128 {
  return mulAdd(f32x4.mul(v128.load(a), v128.load(b + bytes)), v128.load(a + bytes), v128.load(b));
}

/** values[i] = phases[i] · Σ window · grid, over the taps of point i. The grid is periodic. */
export function interpolate(
  from: usize,
  to: usize,
  bytes: usize,
  values: usize,
  phases: usize,
  firsts: usize,
  windows: usize,
  taps: usize,
  gridBytes: usize,
  grid: usize,
): void {
  const mask = gridBytes - 1, gridIm = grid + gridBytes;
  let window = windows + from * taps;
  for (let at = from; at < to; at += 32) {
    let r0 = f32x4.splat(0), r1 = r0, i0 = r0, i1 = r0, tap = load<usize>(firsts + (at >> 3)) << 2;
    for (const end = window + 32 * taps; window < end; window += 32, tap += 4) {
      const re = v128.load32_splat(grid + (tap & mask)), im = v128.load32_splat(gridIm + (tap & mask));
      const w0 = v128.load(window), w1 = v128.load(window, 16);
      r0 = mulAdd(r0, w0, re);
      r1 = mulAdd(r1, w1, re);
      i0 = mulAdd(i0, w0, im);
      i1 = mulAdd(i1, w1, im);
    }
    const cos = phases + at, sin = cos + bytes;
    storeTurned(values + at, bytes, r0, i0, v128.load(cos), v128.load(sin));
    storeTurned(values + at + 16, bytes, r1, i1, v128.load(cos, 16), v128.load(sin, 16));
  }
}

/**
 * The transpose of `interpolate`, without the blocks whose |re| + |im| are all within the cutoff. `halves` is scratch
 * of zeros, and is left so. For each grid value it has two partial sums of the real part, and two of the imaginary.
 */
export function spread(
  from: usize,
  to: usize,
  bytes: usize,
  values: usize,
  phases: usize,
  firsts: usize,
  windows: usize,
  taps: usize,
  gridBytes: usize,
  grid: usize,
  halves: usize,
  cutoff: f32,
): void {
  const mask = (gridBytes << 2) - 1, cutoffs = f32x4.splat(cutoff), zero = f32x4.splat(0);
  for (let at = from; at < to; at += 32) {
    const value = values + at, phase = phases + at;
    const size0 = f32x4.add(f32x4.abs(v128.load(value)), f32x4.abs(v128.load(value + bytes)));
    const size1 = f32x4.add(f32x4.abs(v128.load(value, 16)), f32x4.abs(v128.load(value + bytes, 16)));
    if (!v128.any_true(f32x4.gt(f32x4.pmax(size0, size1), cutoffs))) continue;
    const r0 = productRe(value, phase, bytes), r1 = productRe(value + 16, phase + 16, bytes);
    const i0 = productIm(value, phase, bytes), i1 = productIm(value + 16, phase + 16, bytes);
    let tap = load<usize>(firsts + (at >> 3)) << 4;
    for (let window = windows + at * taps, end = window + 32 * taps; window < end; window += 32, tap += 16) {
      const w0 = v128.load(window), w1 = v128.load(window, 16), sum = halves + (tap & mask);
      const re = mulAdd(f32x4.mul(w0, r0), w1, r1), im = mulAdd(f32x4.mul(w0, i0), w1, i1);
      v128.store(sum, f32x4.add(v128.load(sum), addPairs(re, im)));
    }
  }
  for (let at: usize = 0; at < gridBytes; at += 16) {
    const sum = halves + 4 * at;
    const low = addPairs(v128.load(sum), v128.load(sum, 16)), high = addPairs(v128.load(sum, 32), v128.load(sum, 48));
    v128.store(grid + at, f32x4.shuffle(low, high, 0, 2, 4, 6));
    v128.store(grid + gridBytes + at, f32x4.shuffle(low, high, 1, 3, 5, 7));
    storeFour(sum, zero, zero, zero, zero);
  }
}

/** a₀ + a₁, a₂ + a₃, b₀ + b₁, b₂ + b₃ */
function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}
