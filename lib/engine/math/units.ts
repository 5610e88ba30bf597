export function toRadians(degrees: number): number {
  return degrees * Math.PI / 180;
}

export function toDegrees(radians: number): number {
  return radians * 180 / Math.PI;
}

/** The angle in (−π, π] that points the same way. */
export function wrapAngle(radians: number): number {
  return radians - 2 * Math.PI * Math.ceil(radians / (2 * Math.PI) - 0.5);
}

/** Decibels to a power ratio. */
export function fromDb(db: number): number {
  return 10 ** (db / 10);
}

/** A power ratio to decibels. */
export function toDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

/** In metres a second. */
const SPEED_OF_LIGHT = 299_792_458;

/** In metres, for a carrier in GHz. */
export function wavelengthOf(carrier: number): number {
  return SPEED_OF_LIGHT / (carrier * 1e9);
}
