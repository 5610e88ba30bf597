// A judge takes thousands of beams a call, and their decimals take longer to write and read than the trials to run.
// A packed beam is text: the base64 of its real parts and then its imaginary parts, as little-endian doubles.
import { Buffer } from "node:buffer";

/** The bytes of one element's two parts. */
const ELEMENT_BYTES = 16;

/** A list with each packed beam as `{ re, im }`. All else stays as it is, for the judge to take or refuse. */
export function unpacked(beams: unknown): unknown {
  return Array.isArray(beams) ? beams.map((beam) => typeof beam === "string" ? beamOf(beam) : beam) : beams;
}

function beamOf(text: string): unknown {
  const bytes = Buffer.from(text, "base64");
  // Decoding skips what is not base64, so the text must come back from its bytes.
  if (bytes.length % ELEMENT_BYTES !== 0 || bytes.toString("base64") !== text) return text;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = bytes.length / ELEMENT_BYTES;
  const re: number[] = [];
  const im: number[] = [];
  for (let n = 0; n < size; n++) {
    re.push(view.getFloat64(8 * n, true));
    im.push(view.getFloat64(8 * (size + n), true));
  }
  return { re, im };
}
