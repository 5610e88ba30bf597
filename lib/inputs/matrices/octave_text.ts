// What Octave's `save` writes with no option, even into a file that ends in .mat.
import { fileError, quote } from "../../engine/support/errors.ts";
import { type NumericArray, sizeOf, splitParts } from "../../io/numeric_array.ts";

export function isOctaveText(bytes: Uint8Array): boolean {
  return /^# (Created by Octave|name: )/.test(new TextDecoder().decode(bytes.subarray(0, 32)));
}

function entryIn(block: string, key: string): string | undefined {
  return new RegExp(`^# ${key}: (.*)`, "m").exec(block)?.[1]?.trim().replace(/^global /, "");
}

/** How many of the blocks that follow are this one's fields or elements. */
function memberCount(block: string): number {
  const type = entryIn(block, "type") ?? "";
  if (/struct|class|function/.test(type)) return Number(entryIn(block, "length") ?? 0);
  if (type !== "cell") return 0;
  const lengths = /^# ndims: .*\n(.*)/m.exec(block)?.[1] ?? `${entryIn(block, "rows")} ${entryIn(block, "columns")}`;
  return sizeOf({ shape: lengths.trim().split(/\s+/).map(Number) });
}

/** The variables and the fields of single structs, under their whole names. Only a count marks where a struct ends. */
function namedBlocks(text: string): { name: string; block: string }[] {
  const open: { prefix?: string; left: number }[] = [{ prefix: "", left: Infinity }];
  return text.split(/^# name: /m).slice(1).flatMap((block) => {
    while (!(open.at(-1)!.left > 0)) open.pop();
    const owner = open.at(-1)!, own = block.slice(0, block.indexOf("\n")).trim();
    const name = owner.prefix === undefined ? undefined : owner.prefix + own;
    owner.left--;
    const isStruct = entryIn(block, "type") === "scalar struct";
    open.push({ prefix: name && isStruct ? `${name}.` : undefined, left: memberCount(block) });
    return name ? [{ name, block }] : [];
  });
}

export function decodeOctaveText(path: string, bytes: Uint8Array): NumericArray[] {
  return namedBlocks(new TextDecoder().decode(bytes)).flatMap(({ name, block }) => {
    const entry = (key: string): string | undefined => entryIn(block, key);
    if (!/^(u?int\d+ |float )?(complex )?matrix$/.test(entry("type") ?? "")) return [];
    // Two axes are written row by row. More have their lengths on a line, and then the values down the columns.
    const body = block.slice(block.indexOf("\n")).replace(/^#.*/gm, "").trim(),
      isColumnMajor = entry("ndims") !== undefined;
    const lengths = isColumnMajor ? body.split("\n", 1)[0]! : `${entry("rows")} ${entry("columns")}`;
    const shape = lengths.trim().split(/\s+/).map(Number), isComplex = entry("type")!.includes("complex");
    const read: NumericArray["read"] = () => {
      const words = body.slice(isColumnMajor ? lengths.length : 0).match(/[^\s(),]+/g) ?? [];
      if (words.length !== sizeOf({ shape }) * (isComplex ? 2 : 1)) {
        throw fileError("damaged-file", path, `${quote(name)} has not as many numbers as its size; save it again`);
      }
      const values = Float64Array.from(words, (word) => Number(word.replace("Inf", "Infinity")));
      return isComplex ? splitParts(values) : { re: values };
    };
    return [{ name, shape, isColumnMajor, isMatlab: true, read }];
  });
}
