import { writeAtomic } from "../host/files.ts";
import { chartFormat } from "./chart_format.ts";
import type { Drawing } from "./figure.ts";
import { fontFile } from "./fonts.ts";
import { toSvg } from "./render.ts";

export async function toPng(svg: string, zoom = 2): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const fontFiles = [fontFile("DejaVuSans"), fontFile("DejaVuSans-Bold")];
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: "DejaVu Sans" };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom } }).render().asPng();
}

/**
 * Writes a ready-made chart, one in ordinary Plot, or panels of those, as a standalone `.svg`, `.png` or `.pdf`.
 * A PDF is vector graphics with its fonts embedded, and as wide as a journal's column, or two for panels side by side.
 */
export async function saveChart(path: string, figure: Drawing): Promise<void> {
  const format = chartFormat("path", path);
  if (format === "pdf") return writeAtomic(path, await (await import("./pdf.ts")).toPdf(figure));
  writeAtomic(path, format === "svg" ? toSvg(figure) : await toPng(toSvg(figure)));
}
