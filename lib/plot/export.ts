import { fileURLToPath } from "node:url";
// Makes Deno fetch the font package, whose files are found by path below.
import "dejavu-fonts-ttf/package.json" with { type: "json" };
import { FieldError } from "../engine/support/errors.ts";
import { writeAtomic } from "../host/files.ts";
import type { Drawing } from "./figure.ts";
import { toSvg } from "./render.ts";

/** Only the packaged font is used, so every machine draws the same pixels. */
export async function toPng(svg: string, zoom = 2): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const fontFiles = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"].map((name) =>
    fileURLToPath(import.meta.resolve(`dejavu-fonts-ttf/ttf/${name}`))
  );
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: "DejaVu Sans" };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom } }).render().asPng();
}

/** Writes a ready-made chart, one in ordinary Plot, or panels of those, as a standalone `.svg` or `.png`. */
export async function saveChart(path: string, figure: Drawing): Promise<void> {
  if (!/\.(svg|png)$/i.test(path)) throw new FieldError("path", path, "end the name in .svg or .png");
  const svg = toSvg(figure);
  writeAtomic(path, /svg$/i.test(path) ? svg : await toPng(svg));
}
