// A synthetic codebook of real size, for the benchmark of `select`.
import { span } from "../engine/math/sequences.ts";
import { Random } from "../engine/math/random.ts";

/** The CSV of a route past a plane of beams, in dBm: a lobe over a floor 35 dB down, with errors of 1.5 dB. */
export function codebookCsv(columns: number, rows: number, positions: number): string {
  const random = new Random(1, 0, 0), beams = span(0, columns * rows);
  const lines = span(0, positions).map((step) => {
    const x = columns * (0.5 + 0.5 * Math.sin(step / 37)), y = rows * (0.5 + 0.5 * Math.sin(step / 53));
    return beams.map((beam) => {
      const apart = Math.hypot(beam % columns - x, Math.floor(beam / columns) - y);
      return (-60 - Math.min(35, 0.3 * apart ** 2) + 1.5 * random.normal()).toFixed(1);
    }).join();
  });
  return [beams.map((beam) => `beam_${beam}_dbm`).join(), ...lines].join("\n");
}
