import { fileURLToPath } from "node:url";
// Makes Deno fetch the font package, whose files are found by path below.
import "dejavu-fonts-ttf/package.json" with { type: "json" };

/** Only the packaged font is used, so every machine draws the same picture. */
export function fontFile(face: "DejaVuSans" | "DejaVuSans-Bold"): string {
  return fileURLToPath(import.meta.resolve(`dejavu-fonts-ttf/ttf/${face}.ttf`));
}
