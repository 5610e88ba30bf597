import { FieldError } from "../engine/support/errors.ts";

/** By the extension of the path that `field` gives. */
export function chartFormat(field: string, path: string): "svg" | "png" | "pdf" {
  const format = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase();
  if (format === "svg" || format === "png" || format === "pdf") return format;
  throw new FieldError(field, path, "end the name in .svg, .png or .pdf");
}
