// Published values. Those of the networks, hiePM and bisection are from F. Sohrabi, Z. Chen and W. Yu, "Deep Active
// Learning Approach to Adaptive Beamforming for mmWave Initial Alignment", IEEE JSAC, 2021, on about 10⁵ trials each.
// Those of OMP and of the LSTM, which is told the SNR and never α, are from F. Sohrabi, T. Jiang, W. Cui and W. Yu, "Active
// Sensing for Communications by Learning", arXiv:2112.04075.
import type { DataFrame } from "nodejs-polars";
import type { Row } from "../engine/support/rows.ts";
import { toFrame } from "../tables/frames.ts";

/**
 * The fields of a scenario that give the setting of Sohrabi, Chen and Yu, in which `publishedLoss` was measured.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sweep } from "@beam20q/beam20q";
 * import { SOHRABI_SETTING } from "@beam20q/beam20q/paper";
 *
 * const table = await sweep({ ...SOHRABI_SETTING, method: "lws", trials: 20 }, { cache: false });
 * equal(table.getColumn("mean_pilots").get(0), 14);
 * ```
 */
export const SOHRABI_SETTING = { sectors: 128, pilots: 14, fading: "rayleigh", gain: "known" } as const;

/** The loss in rad² at −10, −5, … 25 dB. */
export const PUBLISHED_LOSS = {
  network: [0.1546, 0.0761, 0.03222, 0.01229, 0.004378, 0.001598, 0.0005815, 0.0002109],
  "kalman network": [0.2295, 0.1351, 0.06382, 0.02499, 0.009035, 0.003635, 0.001529, 0.0008476],
  "constant-modulus network": [0.2436, 0.1374, 0.06075, 0.02186, 0.007289, 0.002296, 0.0006011, 0.0002125],
  hiepm: [0.4158, 0.223, 0.09082, 0.03312, 0.01088, 0.003712, 0.001298, 0.0004628],
  bisection: [0.6835, 0.5942, 0.4269, 0.2322, 0.09605, 0.03377, 0.01152, 0.003625],
  LSTM: [0.19166, 0.097099, 0.039069, 0.013935, 0.0045946, 0.0016703, 0.00062322, 0.00023987],
  "LSTM on powers": [0.25633, 0.15131, 0.070099, 0.028868, 0.010695, 0.00392, 0.0014558, 0.00059783],
  "constant-modulus LSTM on powers": [0.27691, 0.17396, 0.08444, 0.035664, 0.014151, 0.0051786, 0.0019269, 0.00075106],
  OMP: [0.58828, 0.45612, 0.27201, 0.13348, 0.060542, 0.028773, 0.015724, 0.010856],
  "constant-modulus LSTM": [0.21695, 0.11904, 0.052782, 0.019903, 0.0067593, 0.0023327, 0.00066932, 0.00028328],
};

/** The miss rate of detection at −10, −5, … 30 dB. */
export const PUBLISHED_MISS_RATE = {
  network: [0.54, 0.25, 0.09333, 0.03154, 0.00991, 0.003327, 0.0009191, 0.0002697, 0.00008991],
  hiepm: [0.8231, 0.5231, 0.2373, 0.08738, 0.02861, 0.009251, 0.003027, 0.0009591, 0.0002797],
  bisection: [0.9417, 0.8386, 0.6348, 0.3849, 0.1993, 0.109, 0.07434, 0.06258, 0.05925],
};

export function publishedSnr(index: number): number {
  return 5 * index - 10;
}

/** The trials behind a published loss. The later paper gives no count, and is taken to have as many. */
const PUBLISHED_TRIALS = 1e5;

/**
 * None is published, so it is estimated. Lost signals make up the loss, so Var e² ≈ loss · E e⁴/E e² − loss². Over ±60°, a
 * network then names the middle, and the other methods a random angle.
 */
function standardError(curve: string, mse: number): number {
  const ratio = (2 * Math.PI / 3) ** 2 * (/network|LSTM/.test(curve) ? 3 / 20 : 2 / 5);
  return Math.sqrt(mse * (ratio - mse) / PUBLISHED_TRIALS);
}

/**
 * One published curve, under the method name "published". Its `mse_se` is our estimate.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { publishedLoss } from "@beam20q/beam20q/paper";
 *
 * equal(publishedLoss("hiepm").getColumn("mse").get(0), 0.4158);
 * ```
 *
 * @param curve The method whose MSE it is, in rad² from −10 to 25 dB.
 */
export function publishedLoss(curve: keyof typeof PUBLISHED_LOSS): DataFrame {
  const others = /LSTM|OMP/.test(curve) ? " et al., 2022" : ", Chen and Yu, 2021";
  const source = `${
    curve === "hiepm" ? "hiePM" : curve[0]!.toUpperCase() + curve.slice(1)
  } (published by Sohrabi${others})`;
  return toFrame(
    PUBLISHED_LOSS[curve].map((mse, i) => ({
      method: "published",
      snr_db: publishedSnr(i),
      mse,
      mse_se: standardError(curve, mse),
      source,
    })),
  );
}

/**
 * The published miss rate of detection, under the method name "published".
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { publishedMissRate } from "@beam20q/beam20q/paper";
 *
 * equal(publishedMissRate("network").getColumn("miss_rate").get(0), 0.54);
 * ```
 *
 * @param curve The method whose miss rate it is, from −10 to 30 dB.
 */
export function publishedMissRate(curve: keyof typeof PUBLISHED_MISS_RATE): DataFrame {
  return toFrame(
    PUBLISHED_MISS_RATE[curve].map((miss_rate, i) => ({ method: "published", snr_db: publishedSnr(i), miss_rate })),
  );
}

/**
 * The LSTM's published array gain for three Rayleigh paths at 0 dB, under the method name "published".
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { publishedThreePaths } from "@beam20q/beam20q/paper";
 *
 * deepEqual(publishedThreePaths().getColumn("pilots").toArray(), [1, 3, 7, 11, 15, 19, 23]);
 * ```
 */
export function publishedThreePaths(): DataFrame {
  const gains = { 1: 5.5087, 3: 11.004, 7: 14.264, 11: 15.47, 15: 16.271, 19: 16.683, 23: 17.207 };
  const source = "LSTM (published by Sohrabi et al., 2022)";
  return toFrame(
    Object.entries(gains).map(([pilots, array_gain_db]) => ({
      method: "published",
      pilots: Number(pilots),
      array_gain_db,
      source,
    })),
  );
}

/**
 * The array gain of the LSTMs at both ends in T. Jiang, F. Sohrabi and W. Yu, "Active Sensing for Two-Sided Beam
 * Alignment and Reflection Design Using Ping-Pong Pilots": 64 and 32 antennas, Rayleigh paths, 0 dB. They were trained
 * on three paths.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { publishedBothEnds } from "@beam20q/beam20q/paper";
 *
 * equal(publishedBothEnds().getColumn("array_gain_db").max(), 32.281);
 * ```
 */
export function publishedBothEnds(): DataFrame {
  const byPilots = { 4: 23.249, 8: 28.436, 12: 29.541, 16: 29.803, 20: 29.859 };
  const byPaths = { 1: 32.281, 2: 30.772, 4: 28.613, 5: 27.731 };
  const row = (path_count: number, pilots: number, array_gain_db: number): Row => (
    { method: "published", path_count, pilots, array_gain_db, source: "LSTM (published by Jiang, Sohrabi and Yu)" }
  );
  return toFrame([
    ...Object.entries(byPilots).map(([pilots, gain]) => row(3, Number(pilots), gain)),
    ...Object.entries(byPaths).map(([paths, gain]) => row(Number(paths), 12, gain)),
  ]);
}
