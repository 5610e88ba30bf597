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
 *
 * ```ts
 * import { ok } from "node:assert/strict";
 * import { designBeam, saveChart, spectrumChart } from "@beam20q/beam20q";
 *
 * const path = Deno.makeTempFileSync({ suffix: ".svg" });
 * await saveChart(path, spectrumChart(await designBeam([2, 5], { antennas: 16, sectors: 16 })));
 * ok(Deno.readTextFileSync(path).includes("<svg"));
 * Deno.removeSync(path);
 * ```
 *
 * @param path The file to write. Its ending chooses the format.
 * @param figure One chart, or a list of rows of them.
 */
export async function saveChart(path: string, figure: Drawing): Promise<void> {
  const format = chartFormat("path", path);
  if (format === "pdf") return writeAtomic(path, await (await import("./pdf.ts")).toPdf(figure));
  writeAtomic(path, format === "svg" ? toSvg(figure) : await toPng(toSvg(figure)));
}
