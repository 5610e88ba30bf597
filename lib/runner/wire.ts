// Jupyter's messages as ZeroMQ frames, and the ports on which they travel.
import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";

const DELIMITER = "<IDS|MSG>";

export interface Header {
  readonly msg_id: string;
  readonly msg_type: string;
}

export interface WireMessage {
  readonly header: Header;
  /** That of the request which it answers. */
  readonly parent: Partial<Header>;
  readonly content: Readonly<Record<string, unknown>>;
}

export function newHeader(type: string): Header {
  const origin = { session: "beam20q", username: "beam20q", date: new Date().toISOString(), version: "5.3" };
  return { msg_id: crypto.randomUUID(), msg_type: type, ...origin };
}

function signature(key: string, parts: readonly Buffer[]): string {
  return key && createHmac("sha256", key).update(Buffer.concat(parts)).digest("hex");
}

/** The header, the parent's header, the metadata and the content. */
function signedParts(frames: readonly Buffer[]): { claimed: string; parts: Buffer[] } {
  const at = frames.findIndex((frame) => String(frame) === DELIMITER);
  return { claimed: String(frames[at + 1]), parts: frames.slice(at + 2, at + 6) };
}

export function encode(key: string, { header, parent, content }: WireMessage): Buffer[] {
  const parts = [header, parent, {}, content].map((part) => Buffer.from(JSON.stringify(part)));
  return [Buffer.from(DELIMITER), Buffer.from(signature(key, parts)), ...parts];
}

export function decode(frames: readonly Buffer[]): WireMessage {
  const [header, parent, , content] = signedParts(frames).parts.map((part) => JSON.parse(String(part)) ?? {});
  return { header, parent, content };
}

export function isSignedWith(key: string, frames: readonly Buffer[]): boolean {
  const { claimed, parts } = signedParts(frames);
  return claimed === signature(key, parts);
}

export function freePorts(count: number): number[] {
  const listeners = Array.from({ length: count }, () => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
  const ports = listeners.map(({ addr }) => addr.port);
  for (const listener of listeners) listener.close();
  return ports;
}
