// What one pilot heard: in large type to the station's left, and as a gauge to its right.
import { power } from "../../engine/math/complex.ts";
import { toDb, toDegrees } from "../../engine/math/units.ts";
import type { Trace } from "../../engine/simulate/trace.ts";
import { formatNumber } from "../../engine/support/markup.ts";
import { trueSector } from "../../plot/trace_chart.ts";
import { NO_NOISE } from "../story.ts";
import { round, type Scene, signed, tag, text } from "./scene.ts";

const WORDS = { x: -80, large: -10, small: 6 };
const METER = { x: 48, y: -14, width: 70, height: 8 };
const PLANE = { x: 100, y: -8, radius: 18 };

/** No |y| of the trace is larger. */
function reachOf({ steps, noiseVariance = 0 }: Trace): number {
  return Math.max(1 + Math.sqrt(noiseVariance), ...steps.map(({ y }) => Math.sqrt(power(y))));
}

export function answerMarkup({ trace, pilot, isSecret, picked }: Scene): string {
  const step = trace.steps[pilot - 1];
  if (!step || picked?.size) return outlookMarkup(trace);
  const { y, answer, query } = step, size = Math.sqrt(power(y)), reach = reachOf(trace);
  const isWrong = !isSecret && answer && answer.yes !== query.includes(trueSector(trace, pilot));
  const [large, small] = answer ? [answer.yes ? "Yes" : "No", isWrong ? "a wrong answer" : ""] : trace.readsPhase
    ? [
      `${size.toFixed(2)}∠${signed(toDegrees(Math.atan2(y.im, y.re)))}°`,
      "y: size and phase",
    ]
    : [formatNumber(power(y), 2), "the power |y|²"];
  return tag(
    "g",
    { class: isWrong ? "answer wrong" : "answer" },
    text(large, WORDS.x, WORDS.large, answer ? "bit" : "reading"),
    text(small, WORDS.x, WORDS.small, "remark"),
    trace.readsPhase
      ? plane(y.re / reach, y.im / reach)
      : meter(size / reach, answer && Math.sqrt(answer.threshold) / reach),
  );
}

/** Before an answer: how a narrow beam's signal compares with the noise, and the noise alone on the gauge. */
function outlookMarkup({ snr, noiseVariance = 0, readsPhase }: Trace): string {
  if (snr === NO_NOISE) return tag("g", { class: "answer" });
  const rms = Math.sqrt(noiseVariance), share = rms / (1 + rms), { x, y, width, height } = METER;
  const gauge = readsPhase
    ? [dial(), tag("circle", { class: "noise", cx: PLANE.x, cy: PLANE.y, r: PLANE.radius * share })]
    : [
      tag("rect", { class: "dial", x, y, width, height }),
      tag("rect", { class: "noise", x, y, width: width * share, height }),
      text("noise alone", x + width / 2, WORDS.small),
    ];
  return tag(
    "g",
    { class: "answer" },
    text(`${signed(-toDb(noiseVariance))} dB`, WORDS.x, WORDS.large, "reading"),
    text("SNR in a narrow beam", WORDS.x + 6, WORDS.small, "remark"),
    tag("g", {}, gauge),
  );
}

/** The complex plane, with nothing on it. */
function dial(): string {
  const { x, y, radius } = PLANE;
  return tag("circle", { class: "dial", cx: x, cy: y, r: radius }) +
    tag("path", { class: "dial", d: `M${x - radius},${y}h${2 * radius}M${x},${y - radius}v${2 * radius}` }) +
    text("y", x - radius - 6, y);
}

/** Both are shares of the meter's length. */
function meter(heard: number, threshold?: number): string {
  const { x, y, width, height } = METER;
  return tag(
    "g",
    {},
    tag("rect", { class: "dial", x, y, width, height }),
    tag("rect", { class: "heard", x, y, width: width * heard, height }),
    tag("path", {
      class: "mark",
      d: threshold === undefined ? "" : `M${round(x + width * threshold)},${y - 3}v${height + 6}`,
    }),
    text(threshold === undefined ? "how loud" : "loud enough?", x + width / 2, WORDS.small),
  );
}

/** Both are shares of the dial's radius. */
function plane(re: number, im: number): string {
  const { x, y, radius } = PLANE, [cx, cy] = [round(x + radius * re), round(y - radius * im)];
  return tag(
    "g",
    {},
    dial(),
    tag("path", { class: "heard", d: `M${x},${y}L${cx},${cy}` }),
    tag("circle", { class: "heard", cx, cy, r: 1.6 }),
  );
}
