import { checkFields, field, FILE, oneOf } from "../engine/scenario/field.ts";
import { FieldError } from "../engine/support/errors.ts";
import { checkWritable, projectPath, writeAtomic } from "../host/files.ts";
import { serveLines } from "../serve/server.ts";
import { PROTOCOL_VERSION, SERVE_LIMITS } from "../serve/session.ts";
import type { Command } from "./command.ts";
import type { Flags } from "./flags.ts";

const CLIENTS = { python: "beam20q.py", matlab: "Beam20q.m" };
const SERVE_FIELDS = {
  client: field(oneOf(...Object.keys(CLIENTS)), null, "print that client's file, and end"),
  out: field(FILE, null, "save the client there, in place of printing it"),
};

export const serve: Command = {
  summary: "Answer JSON-RPC 2.0 on standard input and output, for Python, MATLAB and others.",
  groups: { Flags: SERVE_FIELDS },
  notes: [
    `One message a line, until the input closes. docs/protocol.md has version ${PROTOCOL_VERSION} of the protocol.`,
    `Limits: ${
      SERVE_LIMITS.lineBytes / 2 ** 20
    } MB a line, and ${SERVE_LIMITS.handles} open handles with ${SERVE_LIMITS.megabytes} MB in all.`,
  ].join("\n"),
  examples: Object.entries(CLIENTS).map(([client, file]) => `--client ${client} --out ${file}`),
  async run(flags: Flags): Promise<void> {
    const { client, out } = checkFields<{ client: keyof typeof CLIENTS | null; out: string | null }>(
      SERVE_FIELDS,
      flags,
    );
    if (out && !client) {
      throw new FieldError("out", out, "it saves a client; add --client python, or --client matlab", "missing-field");
    }
    if (!client) return await serveLines(Deno.stdin.readable, write);
    if (out) checkWritable("out", out);
    const text = Deno.readTextFileSync(projectPath("lib/serve/clients", CLIENTS[client]));
    if (out) writeAtomic(out, text);
    else write(text);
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
