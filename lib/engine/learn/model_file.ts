// Models are safetensors files: the header's length in 8 bytes, a JSON header, then float32 tensors.
import type { Network, Tensor } from "../beams/network.ts";
import { sha256 } from "../support/digest.ts";
import { fileError } from "../support/errors.ts";
import type { Model } from "./model.ts";

const FORMAT = "beam20q-model";
/** In version 1, a file of the paper's architecture held one network, with its first layer whole. */
const VERSION = 2;
/** A bound on the tensors of one network, so that all those of a smaller K sort first. */
const TENSORS_PER_SIZE = 1000;
/** The header's length stands in this many bytes at the start of the file. */
const LENGTH_BYTES = 8;
/** The header is padded with spaces to a multiple of this many bytes, so that the tensors are aligned. */
const ALIGNMENT = 8;
const SPACE = 0x20;

interface Entry {
  dtype: "F32";
  shape: readonly number[];
  data_offsets: [number, number];
}

/** The tensors one after the other, and the checksum over them and the description. */
function pack(
  network: Network,
  about: string,
  hash = sha256,
): { entries: Record<string, Entry>; payload: Uint8Array; checksum: string } {
  const entries: Record<string, Entry> = {};
  const payload = new Uint8Array(Object.values(network).reduce((sum, t) => sum + t.values.byteLength, 0));
  let at = 0;
  for (const [name, { shape, values }] of Object.entries(network)) {
    new Float32Array(payload.buffer, at, values.length).set(values);
    entries[name] = { dtype: "F32", shape, data_offsets: [at, at + values.byteLength] };
    at += values.byteLength;
  }
  return { entries, payload, checksum: hash(about, JSON.stringify(entries), payload) };
}

export function encodeModel({ network, ...description }: Model, hash = sha256): Uint8Array {
  const about = JSON.stringify(description);
  const { entries, payload, checksum } = pack(network, about, hash);
  const metadata = { format: FORMAT, version: String(VERSION), about, sha256: checksum };
  const header = new TextEncoder().encode(JSON.stringify({ __metadata__: metadata, ...entries }));
  const headerLength = Math.ceil(header.length / ALIGNMENT) * ALIGNMENT;
  const headerEnd = LENGTH_BYTES + headerLength;
  const bytes = new Uint8Array(headerEnd + payload.length);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(headerLength), true);
  bytes.fill(SPACE, LENGTH_BYTES, headerEnd);
  bytes.set(header, LENGTH_BYTES);
  bytes.set(payload, headerEnd);
  return bytes;
}

/** The place of a tensor as training writes it: by the K of its network, kernel0, bias0, kernel1, …, and then any other. */
function placeOf(name: string): number {
  const parts = /^(?:k(?<size>\d+)\/)?(?<kind>kernel|bias)(?<depth>\d+)$/.exec(name)?.groups;
  if (!parts) return Number.MAX_SAFE_INTEGER;
  return TENSORS_PER_SIZE * Number(parts.size ?? 0) + 2 * Number(parts.depth) + Number(parts.kind === "bias");
}

function damaged(path: string, cause: string): Error {
  return fileError("damaged-file", path, `the weights are damaged (${cause}); restore the file or train them again`);
}

/** A file's JSON header, and the bytes of the tensors after it. */
function splitFile(path: string, bytes: Uint8Array): { header: Record<string, unknown>; payload: Uint8Array } {
  try {
    const headerLength = Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
    const headerEnd = LENGTH_BYTES + headerLength;
    const json = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, headerEnd));
    // Spreading turns any JSON value, even null, into an object.
    return { header: { ...JSON.parse(json) }, payload: bytes.subarray(headerEnd) };
  } catch {
    throw damaged(path, "no readable header");
  }
}

/** A copy of the tensor that an entry of the header places in the payload. */
function readTensor(path: string, name: string, entry: Partial<Entry> | null, payload: Uint8Array): Tensor {
  const { dtype, shape, data_offsets: offsets } = entry ?? {};
  if (!Array.isArray(shape) || !Array.isArray(offsets)) throw damaged(path, `${name} has no place`);
  if (dtype !== "F32") {
    throw fileError("unsupported-format", path, `${name} is of type ${dtype}; save the tensors as float32`);
  }
  const own = new Uint8Array(payload.subarray(...offsets));
  const expectedBytes = shape.reduce((count, size) => count * size, Float32Array.BYTES_PER_ELEMENT);
  if (own.length !== expectedBytes) throw damaged(path, `${name} is cut short`);
  return { shape, values: new Float32Array(own.buffer) };
}

/** The model in the bytes of the file `path`. Another program may have saved it again, with its tensors in another order. */
export function decodeModel(path: string, bytes: Uint8Array, hash = sha256): Model {
  const { header, payload } = splitFile(path, bytes);
  const { __metadata__, ...entries } = header;
  const metadata = (__metadata__ ?? {}) as Record<string, string | undefined>;
  if (metadata.format !== FORMAT) {
    const remedy = "give a file that `train` wrote, and pass its metadata on if you save it again";
    throw fileError("wrong-format", path, `it has no beam20q metadata; ${remedy}`);
  }
  if (!["1", String(VERSION)].includes(String(metadata.version))) {
    throw fileError(
      "unknown-version",
      path,
      `it has format version ${metadata.version} and this release reads ${VERSION}; upgrade`,
    );
  }
  const tensors = Object.entries(entries as Record<string, Partial<Entry> | null>).map(
    ([name, entry]): [string, Tensor] => [name, readTensor(path, name, entry, payload)],
  );
  tensors.sort(([a], [b]) => placeOf(a) - placeOf(b));
  const network = Object.fromEntries(tensors);
  const about = String(metadata.about);
  if (pack(network, about, hash).checksum !== metadata.sha256) throw damaged(path, "wrong checksum");
  return { ...JSON.parse(about) as Omit<Model, "network">, network };
}
