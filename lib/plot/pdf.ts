// A drawing as a vector PDF, laid out for a journal's page.
import { Buffer } from "node:buffer";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { quote, type Warn, warnOnConsole } from "../engine/support/errors.ts";
import type { Chart } from "./chart.ts";
import { type Drawing, isChart, panelRows } from "./figure.ts";
import { fontFile } from "./fonts.ts";
import { toSvg } from "./render.ts";
import { FONT } from "./theme.ts";

/** In points, of 1/72 inch: IEEE's column of 3.5 inches, its two columns of 7.16, and the size of the text. */
const PAGE = { column: 252, twoColumns: 516, text: 8 };
/** In pixels: a chart in one column is then a little wider than high. */
const TALLEST = 270;

/** A chart without axes is a diagram, which a narrow layout would distort. */
function isDiagram(panel: unknown): boolean {
  return isChart(panel) && panel.options.x?.axis === null;
}

function shortened(chart: Chart): Chart {
  return { ...chart, options: { ...chart.options, height: Math.min(chart.options.height ?? TALLEST, TALLEST) } };
}

/** PDFKit has no public way to ask a font for a glyph. */
interface WithFont {
  readonly _font: { readonly font: { hasGlyphForCodePoint(code: number): boolean } };
}

/** The characters of the SVG's text that would be drawn as boxes. */
function lackingGlyphs(document: InstanceType<typeof PDFDocument>, svg: string): string[] {
  const lacking = [...svg.matchAll(/<(?:text|tspan)\b([^>]*)>([^<]+)/g)].flatMap(([, attributes, text]) => {
    const { font } =
      (document.font(/font-weight="bold"/.test(attributes!) ? "bold" : "plain") as unknown as WithFont)._font;
    return [...text!].filter((character) =>
      /\S/.test(character) && !font.hasGlyphForCodePoint(character.codePointAt(0)!)
    );
  });
  return [...new Set(lacking)];
}

export async function toPdf(drawing: Drawing, warn: Warn = warnOnConsole): Promise<Uint8Array> {
  const rows = panelRows(drawing), isWide = rows.some((row) => row.length > 1 || isDiagram(row[0]));
  const width = isWide ? PAGE.twoColumns : PAGE.column;
  const fitted = isWide ? rows : rows.map((row) => row.map((panel) => isChart(panel) ? shortened(panel) : panel));
  const svg = toSvg(fitted, "", width * FONT.size / PAGE.text);
  const [, pixelsAcross, pixelsDown] = /viewBox="0 0 (\S+) ([^"]+)"/.exec(svg)!.map(Number);
  const height = width * pixelsDown! / pixelsAcross!;
  const document = new PDFDocument({ size: [width, height], margin: 0, font: fontFile("DejaVuSans") });
  document.registerFont("plain", fontFile("DejaVuSans")).registerFont("bold", fontFile("DejaVuSans-Bold"));
  const sized = svg.replace(/ width="[^"]+" height="[^"]+" viewBox/, " viewBox");
  drawSvg(document, sized, 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_: string, isBold: boolean) => isBold ? "bold" : "plain",
  });
  const lacking = lackingGlyphs(document, svg);
  if (lacking.length > 0) {
    warn(
      `the PDF's font, DejaVu Sans, lacks ${quote(lacking.join(""))}, so boxes stand there; ` +
        "change that text, or save an .svg, which takes the viewer's fonts",
      { code: "missing-glyphs", value: lacking.join("") },
    );
  }
  document.end();
  return Buffer.concat(await Array.fromAsync(document as AsyncIterable<Uint8Array>));
}
