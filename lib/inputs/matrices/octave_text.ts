// What Octave's `save` writes with no option, even into a file that ends in .mat.
import { fileError, quote } from "../../io/errors.ts";
import { type NumericArray, sizeOf, splitParts } from "../../io/numeric_array.ts";

export function isOctaveText(bytes: Uint8Array): boolean {
  return /^# (Created by Octave|name: )/.test(new TextDecoder().decode(bytes.subarray(0, 32)));
}

export function decodeOctaveText(path: string, bytes: Uint8Array): NumericArray[] {
  return new TextDecoder().decode(bytes).split(/^# name: /m).slice(1).flatMap((block) => {
    const name = block.slice(0, block.indexOf("\n")).trim();
    const entry = (key: string): string | undefined => new RegExp(`^# ${key}: (.*)`, "m").exec(block)?.[1]?.trim();
    if (!/^(u?int\d+ |float )?(complex )?matrix$/.test(entry("type") ?? "") || name === "<cell-element>") return [];
    // Two axes are written row by row. More have their lengths on a line, and then the values down the columns.
    const body = block.slice(block.indexOf("\n")).replace(/^#.*/gm, "").trim(),
      isColumnMajor = entry("ndims") !== undefined;
    const lengths = isColumnMajor ? body.split("\n", 1)[0]! : `${entry("rows")} ${entry("columns")}`;
    const shape = lengths.trim().split(/\s+/).map(Number), isComplex = entry("type")!.includes("complex");
    const read: NumericArray["read"] = () => {
      const words = body.slice(isColumnMajor ? lengths.length : 0).match(/[^\s(),]+/g) ?? [];
      if (words.length !== sizeOf({ shape }) * (isComplex ? 2 : 1)) {
        throw fileError(path, `${quote(name)} has not as many numbers as its size; save it again`);
      }
      const values = Float64Array.from(words, (word) => Number(word.replace("Inf", "Infinity")));
      return isComplex ? splitParts(values) : { re: values };
    };
    return [{ name, shape, isColumnMajor, isMatlab: true, read }];
  });
}
