// The time and the peak memory of whole commands.
import { Random } from "../../engine/math/random.ts";
import { span } from "../../engine/math/sequences.ts";
import type { Row } from "../../engine/support/rows.ts";
import { projectPath } from "../../host/files.ts";
import { run } from "./programs.ts";

const SIMULATIONS = [
  "--trials 1000",
  "--trials 10000",
  "--trials 100000",
  "--trials 1000000",
  "--trials 1000000 --workers 1",
  "--trials 10000 --antennas 640",
  "--trials 1000 --panel 32x32 --method weighted --workers 1",
  "--timing nr --fading rayleigh --best",
];

/** A whole command. Its last line on standard error is its peak memory. */
function measured(...words: string[]): Row {
  const start = performance.now();
  const { success, err } = run(Deno.execPath(), "run", "-A", projectPath("lib/dev/measured_main.ts"), ...words);
  if (!success) throw new Error(err);
  const kilobytes = Number(err.trim().split("\n").at(-1));
  return { seconds: (performance.now() - start) / 1000, peak_mb: Math.round(kilobytes / 1024) };
}

export function simulateRows(): Row[] {
  return SIMULATIONS.map((flags) => ({ simulate: flags, ...measured("simulate", "--no-cache", ...flags.split(" ")) }));
}

/** All methods at 1 to 8 probes. Split by order, the two that follow the route run too. */
export function selectRows(): Row[] {
  const path = Deno.makeTempFileSync({ suffix: ".csv" });
  try {
    Deno.writeTextFileSync(path, codebookCsv(50, 40, 2000));
    return ["--calibration 50%", "--calibration 50% --split order"].map((flags) => ({
      select_2000_beams_2000_rows: flags,
      ...measured("select", "--measurements", path, ...flags.split(" ")),
    }));
  } finally {
    Deno.removeSync(path);
  }
}

/**
 * A synthetic codebook of real size for `select`: the CSV of a route past a plane of beams, in dBm. Each row is a lobe
 * over a floor 35 dB down, with errors of 1.5 dB.
 */
function codebookCsv(columns: number, rows: number, positions: number): string {
  const random = new Random(1, 0, 0);
  const beams = span(0, columns * rows);
  const lines = span(0, positions).map((step) => {
    const x = columns * (0.5 + 0.5 * Math.sin(step / 37));
    const y = rows * (0.5 + 0.5 * Math.sin(step / 53));
    return beams.map((beam) => {
      const apart = Math.hypot(beam % columns - x, Math.floor(beam / columns) - y);
      return (-60 - Math.min(35, 0.3 * apart ** 2) + 1.5 * random.normal()).toFixed(1);
    }).join();
  });
  return [beams.map((beam) => `beam_${beam}_dbm`).join(), ...lines].join("\n");
}
