// A chart in ordinary Plot, given our theme wherever its author has not chosen.
import * as Plot from "@observablehq/plot";
import type { Element } from "./element.ts";
import { asPlotData, newDocument } from "./observable.ts";
import { logTick, PALETTE, stylesFor, textWidth } from "./theme.ts";

const AXIS = { labelAnchor: "center", labelArrow: "none" } as const;
const LABEL_ROOM = 24;

/** A first drawing shows the scales' types and the labels' lengths, from which the colours and margins follow. */
export function themed(given: Plot.PlotOptions, width: number): Plot.PlotOptions {
  const facet = given.facet && { ...given.facet, data: asPlotData(given.facet.data) as Plot.Data };
  const draft: Element & Plot.Plot = Plot.plot({ ...given, facet, width, document: newDocument() });
  const axis = (name: "x" | "y"): Plot.ScaleOptions => ({
    ...AXIS,
    ...draft.scale(name)?.type === "log" && { tickFormat: (tick: number) => logTick(tick) },
    ...given[name],
  });
  const longest = (name: string): number => {
    const labels = Array.from(
      draft.querySelectorAll(`[aria-label="${name}-axis tick label"] text`),
      (text) => text.textContent!,
    );
    return labels.length === 0
      ? 0
      : Math.max(...labels.map(textWidth), draft.scale(name as "y")?.type === "log" ? 34 : 0) + 12;
  };
  const labelRoom = (name: string): number => draft.querySelector(`[aria-label="${name}-axis label"]`) ? LABEL_ROOM : 0;
  const margins = given.margin === undefined && {
    marginLeft: Math.ceil(longest("y") + labelRoom("y")) + 12,
    marginRight: Math.ceil(longest("fy") + labelRoom("fy")) + 18,
    marginTop: (longest("fx") ? 28 : 12) + labelRoom("fx"),
    marginBottom: (longest("x") ? 24 : 8) + labelRoom("x"),
  };
  const rows = [...draft.scale("fy")?.domain ?? []].length, isTall = draft.scale("y") && !draft.scale("y")!.bandwidth;
  const left = (given.marginLeft ?? (margins ? margins.marginLeft : 40)) - 8;
  return {
    ...margins,
    ...isTall && given.aspectRatio === undefined && { height: rows > 1 ? 60 + 160 * rows : 300 },
    ...given,
    facet,
    x: axis("x"),
    y: { labelOffset: left, ...axis("y") },
    color: { ...colours(draft.scale("color"), given.color), ...given.color },
  };
}

function colours(scale: Plot.Scale | undefined, given: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  if (!scale?.domain || given.scheme || given.range || given.interpolate) return {};
  const domain = [...scale.domain];
  if (scale.type !== "ordinal") return scale.type?.startsWith("diverging") ? {} : { scheme: "viridis" };
  return domain.length <= PALETTE.length ? { range: stylesFor(domain.map(String)).map(({ colour }) => colour) } : {};
}
