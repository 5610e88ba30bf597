import type { Calibration } from "./calibration.ts";
import { BayesianSelector, type Probing } from "./selector.ts";

/** A selector that was calibrated on the beams in the order of their directions, and counts them as its file does. */
export class RenumberedSelector extends BayesianSelector {
  /** `columns` has the file's column, from 0, of each calibrated beam. */
  constructor(
    readonly columns: readonly number[],
    calibration: Calibration,
    probing: Probing,
    pilots: number,
    rounds?: readonly number[],
  ) {
    super(calibration, probing, pilots, rounds);
  }

  /** Probes that are not the beams keep their numbers. */
  #probeInFile(probe: number): number {
    return this.calibration.isDirect ? this.columns[probe - 1]! + 1 : probe;
  }

  override nextProbe(): number {
    return this.#probeInFile(super.nextProbe());
  }

  override nextProbes(): number[] {
    return super.nextProbes().map((probe) => this.#probeInFile(probe));
  }

  override best(): number {
    return this.columns[super.best() - 1]! + 1;
  }

  override chances(): number[] {
    const inFile: number[] = [];
    for (const [beam, chance] of super.chances().entries()) inFile[this.columns[beam]!] = chance;
    return inFile;
  }
}
