// One frame of one scheme, from left to right: its pilots and waits, and then the data.
import { roundSizes } from "../../engine/align/split.ts";
import { LINK, type Run } from "../rounds.ts";
import { tag } from "./scene.ts";

/** An SVG whose unit of length is the µs. */
export function timelineMarkup({ pilots, rounds }: Run, delayUs: number): string {
  let now = 0;
  const lasting = (kind: string, width: number): string => {
    const x = now;
    now += width;
    return tag("rect", { class: kind, x, width, height: 1 });
  };
  const alignment = roundSizes(pilots, rounds).map((size) =>
    lasting("pilots", size * LINK.pilotUs) + lasting("wait", delayUs)
  );
  return tag(
    "svg",
    { viewBox: `0 0 ${LINK.frameUs} 1`, preserveAspectRatio: "none", "aria-hidden": "true" },
    alignment,
    lasting("data", Math.max(0, LINK.frameUs - now)),
  );
}
