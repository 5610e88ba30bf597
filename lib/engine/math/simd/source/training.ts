// The two kernels on which training spends its time. They work on tfjs's tensors, which have no padding.
import { mulAdd, storeFour } from "./lanes.ts";

/** The columns of the product that are summed at once, in eight registers. */
const PANEL: usize = 32;
const PANEL_BYTES: usize = 4 * PANEL;
/** The terms of each sum that are taken in one pass. This many rows of a panel fit the first-level cache. */
const DEPTH: usize = 128;
/** The rows of the product that pass over a panel while it is in that cache. */
const ROWS: usize = 64;
/** A row's list holds its end, and then the place in a panel and the value of each factor that is not zero. */
const LIST_BYTES: usize = 8 * (DEPTH + 2);

/** The bytes of scratch memory that `multiply` needs for a product with this many columns. */
export function multiplyScratch(columns: usize): usize {
  return PANEL_BYTES + ROWS * LIST_BYTES + (columns / PANEL + 1) * (DEPTH + 1) * PANEL_BYTES;
}

/** Lists the factors that are not zero among `depth` of them, which lie `step` bytes apart. */
function listFactors(factors: usize, step: usize, depth: usize, list: usize): void {
  let end = list + 8;
  for (let term: usize = 0; term < depth; term++) {
    const factor = load<f32>(factors + term * step);
    store<usize>(end, term * PANEL_BYTES);
    store<f32>(end, factor, 4);
    end += factor !== 0 ? 8 : 0;
  }
  store<usize>(list, end);
}

/** Copies `depth` rows of a matrix into panels, as [panel][row][32 columns]. A panel has one spare row. */
function packPanels(matrix: usize, rowStep: usize, columnStep: usize, depth: usize, columns: usize, out: usize): void {
  const panelStep = (depth + 1) * PANEL_BYTES;
  const wholePanels = columnStep === 4 ? columns / PANEL : 0;
  for (let row: usize = 0; row < depth; row++) {
    for (let panel: usize = 0; panel < wholePanels; panel++) {
      copyPanelRow(matrix + row * rowStep + panel * PANEL_BYTES, out + panel * panelStep + row * PANEL_BYTES);
    }
  }
  for (let column = wholePanels * PANEL; column < columns; column++) {
    const from = matrix + column * columnStep;
    const to = out + (column / PANEL) * panelStep + (column % PANEL) * 4;
    for (let row: usize = 0; row < depth; row++) store<f32>(to + row * PANEL_BYTES, load<f32>(from + row * rowStep));
  }
}

function copyPanelRow(from: usize, to: usize): void {
  storeFour(to, v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
  storeFour(to + 64, v128.load(from, 64), v128.load(from, 80), v128.load(from, 96), v128.load(from, 112));
}

/** Adds Σ factor · (row of the panel), over a list, to 32 floats. */
function addListed(list: usize, panel: usize, sums: usize): void {
  let s0 = v128.load(sums), s1 = v128.load(sums, 16), s2 = v128.load(sums, 32), s3 = v128.load(sums, 48);
  let s4 = v128.load(sums, 64), s5 = v128.load(sums, 80), s6 = v128.load(sums, 96), s7 = v128.load(sums, 112);
  const end = load<usize>(list);
  for (let item = list + 8; item < end; item += 8) {
    const row = panel + load<usize>(item);
    const factor = v128.load32_splat(item, 4);
    s0 = mulAdd(s0, factor, v128.load(row));
    s1 = mulAdd(s1, factor, v128.load(row, 16));
    s2 = mulAdd(s2, factor, v128.load(row, 32));
    s3 = mulAdd(s3, factor, v128.load(row, 48));
    s4 = mulAdd(s4, factor, v128.load(row, 64));
    s5 = mulAdd(s5, factor, v128.load(row, 80));
    s6 = mulAdd(s6, factor, v128.load(row, 96));
    s7 = mulAdd(s7, factor, v128.load(row, 112));
  }
  storeFour(sums, s0, s1, s2, s3);
  storeFour(sums + 64, s4, s5, s6, s7);
}

/**
 * out = A·B, where A is rows × terms and B is terms × columns. Each is given by its address and the bytes from one of
 * its rows, and one of its columns, to the next, so a transpose costs nothing. Neither does a zero in A, and most
 * outputs of a ReLU are zero. Each sum is taken in the order of its terms.
 */
export function multiply(
  rows: usize,
  terms: usize,
  columns: usize,
  a: usize,
  aRowStep: usize,
  aColumnStep: usize,
  b: usize,
  bRowStep: usize,
  bColumnStep: usize,
  out: usize,
  scratch: usize,
): void {
  const edge = scratch;
  const lists = edge + PANEL_BYTES;
  const panels = lists + ROWS * LIST_BYTES;
  const outStep = columns * 4;
  if (terms === 0) memory.fill(out, 0, rows * outStep);
  for (let term: usize = 0; term < terms; term += DEPTH) {
    const depth = min<usize>(DEPTH, terms - term);
    packPanels(b + term * bRowStep, bRowStep, bColumnStep, depth, columns, panels);
    for (let first: usize = 0; first < rows; first += ROWS) {
      const count = min<usize>(ROWS, rows - first);
      if (term === 0) memory.fill(out + first * outStep, 0, count * outStep);
      for (let row: usize = 0; row < count; row++) {
        listFactors(a + (first + row) * aRowStep + term * aColumnStep, aColumnStep, depth, lists + row * LIST_BYTES);
      }
      for (let at: usize = 0; at < outStep; at += PANEL_BYTES) {
        const panel = panels + at * (depth + 1);
        const bytes = min<usize>(PANEL_BYTES, outStep - at);
        for (let row: usize = 0; row < count; row++) {
          const list = lists + row * LIST_BYTES;
          const sums = out + (first + row) * outStep + at;
          if (load<usize>(list) === list + 8) continue;
          if (bytes === PANEL_BYTES) {
            addListed(list, panel, sums);
          } else {
            memory.copy(edge, sums, bytes);
            addListed(list, panel, edge);
            memory.copy(sums, edge, bytes);
          }
        }
      }
    }
  }
}

/** One step of Adam, in place. `plainAdamStep` in learn/adam.ts has the formula, and names these numbers. */
export function adamStep(
  bytes: usize,
  weights: usize,
  gradient: usize,
  mean: usize,
  meanSquare: usize,
  rate: f32,
  meanDecay: f32,
  meanGain: f32,
  meanShare: f32,
  squareDecay: f32,
  squareGain: f32,
  squareShare: f32,
  epsilon: f32,
): void {
  const rates = f32x4.splat(-rate), epsilons = f32x4.splat(epsilon);
  const meanDecays = f32x4.splat(meanDecay), squareDecays = f32x4.splat(squareDecay);
  const meanGains = f32x4.splat(meanGain), squareGains = f32x4.splat(squareGain);
  const meanShares = f32x4.splat(meanShare), squareShares = f32x4.splat(squareShare);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const g = v128.load(gradient + at);
    const m = mulAdd(f32x4.mul(v128.load(mean + at), meanDecays), g, meanGains);
    const v = mulAdd(f32x4.mul(v128.load(meanSquare + at), squareDecays), f32x4.mul(g, g), squareGains);
    const spread = f32x4.add(f32x4.sqrt(f32x4.div(v, squareShares)), epsilons);
    v128.store(mean + at, m);
    v128.store(meanSquare + at, v);
    v128.store(weights + at, mulAdd(v128.load(weights + at), f32x4.div(f32x4.div(m, meanShares), spread), rates));
  }
  for (; at < bytes; at += 4) {
    const g = load<f32>(gradient + at);
    const m = load<f32>(mean + at) * meanDecay + g * meanGain;
    const v = load<f32>(meanSquare + at) * squareDecay + g * g * squareGain;
    const spread = sqrt<f32>(v / squareShare) + epsilon;
    store<f32>(mean + at, m);
    store<f32>(meanSquare + at, v);
    store<f32>(weights + at, load<f32>(weights + at) - m / meanShare / spread * rate);
  }
}
