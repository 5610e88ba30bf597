// Lines from a stream of bytes, in bounded memory.
import { Buffer } from "node:buffer";

/** Stands for a line past the limit, which was skipped to its end. */
export const TOO_LONG = Symbol("too long");

const NEWLINE = 10;

/** The last line needs no line break. A byte-order mark is dropped. */
export async function* linesOf(
  stream: AsyncIterable<Uint8Array>,
  mostBytes: number,
): AsyncGenerator<string | typeof TOO_LONG> {
  const decoder = new TextDecoder();
  let parts: Uint8Array[] = [], size = 0;
  const add = (part: Uint8Array): void => {
    size += part.length;
    if (size > mostBytes) parts = [];
    else parts.push(part);
  };
  const take = (): string | typeof TOO_LONG => {
    const line = size > mostBytes ? TOO_LONG : decoder.decode(Buffer.concat(parts));
    [parts, size] = [[], 0];
    return line;
  };
  for await (const chunk of stream) {
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      add(chunk.subarray(start, end));
      yield take();
    }
    add(chunk.subarray(start));
  }
  if (size > 0) yield take();
}
