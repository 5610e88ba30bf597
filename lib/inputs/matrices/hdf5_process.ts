// Given an HDF5 file, prints its numeric datasets as JSON. Given a dataset too, writes its values as doubles.
// h5wasm is by the National Institute of Standards and Technology.
import process from "node:process";
import { Dataset, File, Group, ready } from "h5wasm";
import type { Entry } from "./hdf5.ts";

const TYPE = { integer: 0, float: 1 };
const DEEPEST = 8;
/** Filters with a higher number are plug-ins. Without one, the library hands back stray bytes and no error. */
const LAST_BUILT_IN_FILTER = 6;

function obstacleTo({ filters, metadata }: Dataset): string | undefined {
  const plugin = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (plugin) {
    const name = plugin.name.split(/[;:]/)[0] || `number ${plugin.id}`;
    return `is packed with the filter "${name}", which cannot be read; save it with compression="gzip", or with none`;
  }
  const parts = metadata.compound_type?.members ?? [metadata];
  const odd = parts.find(({ type, size }) => type === TYPE.float && size !== 4 && size !== 8);
  return odd && `holds float${8 * odd.size}, which cannot be read; save it as float32 or float64`;
}

function list(group: Group, isOctave: boolean, owners: readonly string[], depth: number): Entry[] {
  // MATLAB keeps the contents of cells under "#refs#".
  return group.keys().filter((key) => !key.startsWith("#")).flatMap((key): Entry[] => {
    // Octave makes a group of each variable, and keeps its contents under "value".
    const item = group.get(key),
      names = key === "value" && "OCTAVE_NEW_FORMAT" in group.attrs ? owners : [...owners, key];
    const name = names.join(".");
    if ((item instanceof Group || item instanceof Dataset) && "MATLAB_object_decode" in item.attrs) {
      return [{ name, matlabClass: String(item.attrs.MATLAB_class?.value ?? "object") }];
    }
    if (item instanceof Group) {
      const type = item.get("type"),
        isText = type instanceof Dataset && /string|bool|cell|sparse/.test(String(type.value));
      const isSkipped = depth >= DEEPEST || "MATLAB_sparse" in item.attrs || isText;
      return isSkipped ? [] : list(item, isOctave || "OCTAVE_NEW_FORMAT" in item.attrs, names, depth + 1);
    }
    if (!(item instanceof Dataset) || "MATLAB_empty" in item.attrs) return [];
    const { type, compound_type } = item.metadata, kind = item.attrs.MATLAB_class?.value;
    const isComplex = /^(real,imag|r,i)$/.test(compound_type?.members.map((member) => member.name).join() ?? "");
    if ((type !== TYPE.integer && type !== TYPE.float && !isComplex) || kind === "char" || kind === "logical") {
      return [];
    }
    const isMatlab = isOctave || kind !== undefined;
    return [{ key: item.path, name, shape: item.shape ?? [], isComplex, isMatlab, obstacle: obstacleTo(item) }];
  });
}

const [path, key] = Deno.args, library = await ready;
library.FS.writeFile("file", Deno.readFileSync(path!));
const file = new File("file", "r");
if (key === undefined) console.log(JSON.stringify(list(file, false, [], 0)));
else {
  // Otherwise a chunk that fails its checksum is handed back as stray bytes.
  library.activate_throwing_error_handler();
  const stored = (file.get(key) as Dataset).value as ArrayLike<number | bigint> | number[][];
  const values = Float64Array.from(Array.isArray(stored) ? stored.flat() : stored, Number);
  process.stdout.write(new Uint8Array(values.buffer));
}
