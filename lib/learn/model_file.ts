// Models are safetensors files: the header's length in 8 bytes, a JSON header, then float32 tensors.
import type { Tensor } from "../beams/network.ts";
import { sha256 } from "../io/digest.ts";
import { fileError } from "../io/errors.ts";
import { readLimited, writeAtomic } from "../io/files.ts";
import type { Model } from "./model.ts";

const FORMAT = "beam20q-model";
const VERSION = 1;
const LIMIT_MB = 1024;

interface Entry {
  dtype: "F32";
  shape: readonly number[];
  data_offsets: [number, number];
}

export function writeModel(path: string, { network, ...description }: Model): void {
  const entries: Record<string, Entry> = {};
  const payload = new Uint8Array(Object.values(network).reduce((sum, t) => sum + t.values.byteLength, 0));
  let at = 0;
  for (const [name, { shape, values }] of Object.entries(network)) {
    new Float32Array(payload.buffer, at, values.length).set(values);
    entries[name] = { dtype: "F32", shape, data_offsets: [at, at += values.byteLength] };
  }
  const about = JSON.stringify(description);
  const checksum = sha256(about, JSON.stringify(entries), payload);
  const metadata = { format: FORMAT, version: String(VERSION), about, sha256: checksum };
  const header = new TextEncoder().encode(JSON.stringify({ __metadata__: metadata, ...entries }));
  const headerLength = Math.ceil(header.length / 8) * 8;
  const bytes = new Uint8Array(8 + headerLength + payload.length).fill(0x20, 8, 8 + headerLength);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(headerLength), true);
  bytes.set(header, 8);
  bytes.set(payload, 8 + headerLength);
  writeAtomic(path, bytes);
}

/** Reads a model, and its checksum, which identifies it. */
export function readModel(path: string): Model & { readonly checksum: string } {
  const bytes = readLimited(path, LIMIT_MB);
  const damaged = (cause: string): Error =>
    fileError(path, `the weights are damaged (${cause}); restore the file or train them again`);
  let header: Record<string, unknown>, payload: Uint8Array;
  try {
    const end = 8 + Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
    header = { ...JSON.parse(new TextDecoder().decode(bytes.subarray(8, end))) };
    payload = bytes.slice(end);
  } catch {
    throw damaged("no readable header");
  }
  const { __metadata__, ...entries } = header;
  const metadata = (__metadata__ ?? {}) as Record<string, string | undefined>;
  if (metadata.format !== FORMAT) throw fileError(path, "it is not a beam20q model; give a file that `train` wrote");
  if (metadata.version !== String(VERSION)) {
    throw fileError(path, `it has format version ${metadata.version} and this release reads ${VERSION}; upgrade`);
  }
  const about = String(metadata.about), checksum = sha256(about, JSON.stringify(entries), payload);
  if (checksum !== metadata.sha256) throw damaged("wrong checksum");
  const network: Record<string, Tensor> = {};
  for (const [name, { shape, data_offsets: [start, end] }] of Object.entries(entries as Record<string, Entry>)) {
    network[name] = { shape, values: new Float32Array(payload.buffer, start, (end - start) / 4) };
  }
  return { ...JSON.parse(about) as Omit<Model, "network">, network, checksum };
}
