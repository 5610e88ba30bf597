import { checkFields, field, oneOf } from "../engine/scenario/field.ts";
import { projectPath } from "../host/files.ts";
import { serveLines } from "../serve/server.ts";
import { PROTOCOL_VERSION, SERVE_LIMITS } from "../serve/session.ts";
import type { Command } from "./command.ts";
import type { Flags } from "./flags.ts";

const CLIENTS = { python: "beam20q.py", matlab: "Beam20q.m" };
const SERVE_FIELDS = { client: field(oneOf(...Object.keys(CLIENTS)), null, "print that client's file, and end") };

export const serve: Command = {
  summary: "Answer JSON-RPC 2.0 on standard input and output, for Python, MATLAB and others.",
  groups: { Flags: SERVE_FIELDS },
  notes: [
    `One message a line, until the input closes. docs/languages.md has version ${PROTOCOL_VERSION} of the protocol.`,
    `Limits: ${SERVE_LIMITS.lineBytes / 2 ** 20} MB a line, and ${SERVE_LIMITS.handles} open handles.`,
  ].join("\n"),
  examples: Object.entries(CLIENTS).map(([client, file]) => `--client ${client} > ${file}`),
  async run(flags: Flags): Promise<void> {
    const { client } = checkFields<{ client: keyof typeof CLIENTS | null }>(SERVE_FIELDS, flags);
    if (client) return write(Deno.readTextFileSync(projectPath("lib/serve/clients", CLIENTS[client])));
    await serveLines(Deno.stdin.readable, write);
  },
};

/** Ends the program if nobody reads it any more, in the middle of a sweep too. */
function write(text: string): void {
  try {
    for (let rest = new TextEncoder().encode(text); rest.length > 0;) rest = rest.subarray(Deno.stdout.writeSync(rest));
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(0);
    throw error;
  }
}
