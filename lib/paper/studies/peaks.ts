// The shapes in one beam's spectrum: Figs. 6 and 10 to 12.
import type { DataFrame } from "nodejs-polars";
import { beamDesigner } from "../../api/inspect.ts";
import { nu, responses } from "../../engine/beams/spectrum.ts";
import { horizontal } from "../../engine/channel/direction.ts";
import { noiseVariance } from "../../engine/channel/fading.ts";
import { power } from "../../engine/math/complex.ts";
import { mean, midpoints, sum } from "../../engine/math/sequences.ts";
import { toDegrees } from "../../engine/math/units.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { BeamReport } from "../../engine/simulate/beam_report.ts";
import { toFrame, toRows } from "../../tables/frames.ts";

/**
 * The runs of subsectors outside the query whose power is above the threshold, in degrees.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { designBeam, steps } from "@beam20q/beam20q";
 * import { errorRegions } from "@beam20q/beam20q/paper";
 *
 * const regions = errorRegions(await designBeam(steps(2, 3, 59)));
 * deepEqual(regions.columns, ["from_deg", "to_deg", "subsectors"]);
 * ```
 *
 * @param beam What `designBeam` returned.
 */
export function errorRegions({ spectrum, threshold }: BeamReport): DataFrame {
  const half = (spectrum[1]!.angle - spectrum[0]!.angle) / 2,
    regions: { from_deg: number; to_deg: number; subsectors: number }[] = [];
  const isWrong = spectrum.map(({ queried, power }) => !queried && power > threshold);
  spectrum.forEach(({ angle }, i) => {
    if (!isWrong[i]) return;
    if (!isWrong[i - 1]) regions.push({ from_deg: angle - half, to_deg: 0, subsectors: 0 });
    regions.at(-1)!.to_deg = angle + half;
    regions.at(-1)!.subsectors++;
  });
  return toFrame(regions);
}

/**
 * A row of figures for each named beam. `spread`, the standard deviation of the power, is small if the spectrum is
 * flat.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { designBeam } from "@beam20q/beam20q";
 * import { beamTable } from "@beam20q/beam20q/paper";
 *
 * const beam = await designBeam([2, 5], { antennas: 16, sectors: 16 });
 * equal(beamTable({ LWS: beam }).getColumn("gap").get(0), beam.gap);
 * ```
 *
 * @param beams What `designBeam` returned for each, by its name in the table.
 */
export function beamTable(beams: Readonly<Record<string, BeamReport>>): DataFrame {
  return toFrame(
    Object.entries(beams).map(([name, beam]) => {
      const { query, gap, margin, threshold, spectrum, scenario } = beam;
      const regions = toRows<{ from_deg: number; to_deg: number }>(errorRegions(beam));
      const powers = spectrum.map((point) => point.power), level = mean(powers);
      const inside = spectrum.reduce((sum, { queried, power }) => sum + (queried ? power : 0), 0);
      const spread = Math.sqrt(mean(powers.map((value) => (value - level) ** 2)));
      return {
        beam: name,
        size: query.length,
        gap,
        margin,
        threshold,
        spread,
        share_inside: inside / (level * powers.length),
        error_regions: regions.length,
        error_width_deg: sum(regions.map((region) => region.to_deg - region.from_deg)),
        query: query.toSorted((a, b) => a - b).join(),
        scenario,
      };
    }),
  );
}

const POINTS = 2560;

/**
 * Over the range: the power, the paper's printed ν (σ² = 1), and ν with the scenario's own σ².
 * y is the noise-free signal from the centre of the sector `source`. Sectors count from 1.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { nuSpectrum } from "@beam20q/beam20q/paper";
 *
 * const spectrum = await nuSpectrum([2, 5], 5, { antennas: 16, sectors: 16, snr: 10 });
 * deepEqual(spectrum.columns.slice(0, 4), ["angle", "power", "nu_printed", "nu"]);
 * ```
 *
 * @param query The sectors that are asked about, counted from 1.
 * @param source The sector that the signal comes from.
 * @param scenario The array, the method that makes the beam, and the `snr` in dB.
 */
export async function nuSpectrum(
  query: readonly number[],
  source: number,
  scenario: Partial<Scenario>,
): Promise<DataFrame> {
  const { space, ask, setup, scenario: asked } = await beamDesigner(scenario),
    { weights } = ask(query.map((sector) => sector - 1));
  const [{ low, high }] = space.axes,
    angles = midpoints(low, high, POINTS),
    noise = noiseVariance(setup.scenario.snr, setup.antennas);
  const y = responses(space.array, weights, [space.centre(source - 1)])[0]!;
  return toFrame(
    responses(space.array, weights, Array.from(angles, horizontal)).map((response, i) => ({
      angle: toDegrees(angles[i]!),
      power: power(response),
      nu_printed: nu(y, response),
      nu: nu(y, response, noise),
      ...i === 0 && { query: query.toSorted((a, b) => a - b).join(), source, scenario: asked },
    })),
  );
}

/**
 * For the peak at each angle, each curve's width in degrees, halfway between its top and the curve's median.
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { nuSpectrum, peakWidths } from "@beam20q/beam20q/paper";
 *
 * const spectrum = await nuSpectrum([2, 5], 5, { antennas: 16, sectors: 16, snr: 10 });
 * ok(peakWidths(spectrum, [-26]).getColumn("power").get(0) < 10);
 * ```
 *
 * @param spectrum What `nuSpectrum` returned.
 * @param peaks An angle near each peak, in degrees.
 */
export function peakWidths(spectrum: DataFrame, peaks: readonly number[]): DataFrame {
  const rows = toRows<Record<string, number>>(spectrum), step = rows[1]!.angle! - rows[0]!.angle!;
  const width = (curve: string, angle: number): number => {
    const values = rows.map((row) => row[curve]!);
    let top = Math.round((angle - rows[0]!.angle!) / step);
    for (const way of [-1, 1]) while (values[top + way]! > values[top]!) top += way;
    const half = (values[top]! + values.toSorted((a, b) => a - b)[values.length >> 1]!) / 2;
    const crossing = (way: number): number => {
      let at = top;
      while (values[at + way]! > half) at += way;
      return at + way * ((values[at]! - half) / (values[at]! - values[at + way]!) || 0);
    };
    return (crossing(1) - crossing(-1)) * step;
  };
  return toFrame(peaks.map((angle) => ({
    peak_deg: angle,
    ...Object.fromEntries(["power", "nu_printed", "nu"].map((curve) => [curve, width(curve, angle)])),
    ...Object.fromEntries(["query", "source", "scenario"].map((name) => [name, rows[0]![name]])),
  })));
}
