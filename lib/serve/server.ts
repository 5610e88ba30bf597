import { answerLine, CODES, failure, RpcError } from "./json_rpc.ts";
import { linesOf, TOO_LONG } from "./lines.ts";
import { SERVE_LIMITS, Session } from "./session.ts";

/** Answers each line of the input with `write`, and returns when the input ends. */
export async function serveLines(input: AsyncIterable<Uint8Array>, write: (line: string) => void): Promise<void> {
  const session = new Session(), dispatch = session.dispatch.bind(session), { lineBytes } = SERVE_LIMITS;
  const send = (message: object): void => write(`${JSON.stringify(message, withPlainLists)}\n`);
  for await (const line of linesOf(input, lineBytes)) {
    if (line === TOO_LONG) {
      const remedy = "send a smaller batch, or the name of a file";
      const message = `Cannot read a line of over ${lineBytes} bytes: ${remedy}`;
      send(failure(null, new RpcError(CODES.request, message, { code: "too-large" })));
    } else if (line.trim()) await answerLine(line, dispatch, send);
  }
}

function withPlainLists(_: string, value: unknown): unknown {
  return value instanceof Float64Array ? Array.from(value) : value;
}
