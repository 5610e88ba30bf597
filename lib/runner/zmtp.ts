// ZMTP 3.0 over TCP with the NULL mechanism: as much of ZeroMQ as a Jupyter kernel needs.
import { Buffer } from "node:buffer";

const FLAG = { more: 1, long: 2, command: 4 };
const GREETING_BYTES = 64;
const READY = Buffer.from("\x05READY");

export class ZmtpSocket {
  /** The name that the other side gave itself, by which a kernel finds whom to ask for input. */
  peerIdentity: Buffer = Buffer.alloc(0);
  #unread: Buffer = Buffer.alloc(0);
  #sending: Promise<void> = Promise.resolve();

  private constructor(readonly connection: Deno.TcpConn) {}

  /** Connects on loopback. A SUB socket subscribes to everything. */
  static async connect(port: number, type: "DEALER" | "SUB", identity?: Buffer): Promise<ZmtpSocket> {
    const socket = await this.greet(await Deno.connect({ hostname: "127.0.0.1", port }), type, identity);
    if (type === "SUB") await socket.send([Buffer.of(1)]);
    return socket;
  }

  /** The handshake, which is the same for the side that connects and the side that accepts. */
  static async greet(
    connection: Deno.TcpConn,
    type: "DEALER" | "SUB" | "ROUTER" | "PUB",
    identity?: Buffer,
  ): Promise<ZmtpSocket> {
    const socket = new ZmtpSocket(connection), greeting = Buffer.alloc(GREETING_BYTES);
    connection.setNoDelay(true);
    greeting[0] = 0xff;
    greeting.set([0x7f, 3, 0, ...Buffer.from("NULL")], 9);
    await socket.#write(greeting);
    await socket.#take(GREETING_BYTES);
    const named = identity?.length ? [property("Identity", identity)] : [];
    await socket.#write(
      frame(Buffer.concat([READY, property("Socket-Type", Buffer.from(type)), ...named]), FLAG.command),
    );
    socket.peerIdentity = propertyIn((await socket.#readFrame()).body, "Identity");
    return socket;
  }

  /** Messages go out whole, in the order of the calls. */
  send(parts: readonly Uint8Array[]): Promise<void> {
    const bytes = Buffer.concat(parts.map((part, i) => frame(part, i + 1 < parts.length ? FLAG.more : 0)));
    return this.#sending = this.#sending.then(() => this.#write(bytes));
  }

  /** The next message's parts. Rejects once the connection is closed. */
  async receive(): Promise<Buffer[]> {
    const parts: Buffer[] = [];
    while (true) {
      const { flags, body } = await this.#readFrame();
      if (flags & FLAG.command) continue;
      parts.push(body);
      if (!(flags & FLAG.more)) return parts;
    }
  }

  async #readFrame(): Promise<{ flags: number; body: Buffer }> {
    const flags = (await this.#take(1))[0]!;
    const length = flags & FLAG.long ? Number((await this.#take(8)).readBigUInt64BE()) : (await this.#take(1))[0]!;
    return { flags, body: await this.#take(length) };
  }

  async #take(count: number): Promise<Buffer> {
    while (this.#unread.length < count) {
      const chunk = Buffer.alloc(65_536), length = await this.connection.read(chunk);
      if (length === null) throw new Error("The connection was closed");
      this.#unread = Buffer.concat([this.#unread, chunk.subarray(0, length)]);
    }
    const taken = this.#unread.subarray(0, count);
    this.#unread = this.#unread.subarray(count);
    return taken;
  }

  async #write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) at += await this.connection.write(bytes.subarray(at));
  }
}

function frame(body: Uint8Array, flags: number): Buffer {
  if (body.length < 256) return Buffer.concat([Buffer.of(flags, body.length), body]);
  const header = Buffer.alloc(9, flags | FLAG.long);
  header.writeBigUInt64BE(BigInt(body.length), 1);
  return Buffer.concat([header, body]);
}

/** A name after its length in one byte, and a value after its length in four. */
function property(name: string, value: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(value.length);
  return Buffer.concat([Buffer.of(name.length), Buffer.from(name), length, value]);
}

function propertyIn(ready: Buffer, wanted: string): Buffer {
  for (let at = READY.length; at < ready.length;) {
    const nameEnd = at + 1 + ready[at]!, end = nameEnd + 4 + ready.readUInt32BE(nameEnd);
    if (String(ready.subarray(at + 1, nameEnd)) === wanted) return ready.subarray(nameEnd + 4, end);
    at = end;
  }
  return Buffer.alloc(0);
}
