// The client side of ZMTP 3.0 over TCP with the NULL mechanism: as much of ZeroMQ as a Jupyter kernel needs.
import { Buffer } from "node:buffer";

const FLAG = { more: 1, long: 2, command: 4 };
const GREETING_BYTES = 64;

export class ZmtpSocket {
  #unread: Buffer = Buffer.alloc(0);

  private constructor(readonly connection: Deno.TcpConn) {}

  /** Connects on loopback. A SUB socket subscribes to everything. */
  static async connect(port: number, type: "DEALER" | "SUB"): Promise<ZmtpSocket> {
    const socket = new ZmtpSocket(await Deno.connect({ hostname: "127.0.0.1", port }));
    socket.connection.setNoDelay(true);
    const greeting = Buffer.alloc(GREETING_BYTES);
    greeting[0] = 0xff;
    greeting.set([0x7f, 3, 0, ...Buffer.from("NULL")], 9);
    await socket.#write(greeting);
    await socket.#take(GREETING_BYTES);
    await socket.#write(
      frame(Buffer.from(`\x05READY\x0bSocket-Type\0\0\0${String.fromCharCode(type.length)}${type}`), FLAG.command),
    );
    await socket.#readFrame();
    if (type === "SUB") await socket.send([Buffer.of(1)]);
    return socket;
  }

  send(parts: readonly Uint8Array[]): Promise<void> {
    return this.#write(Buffer.concat(parts.map((part, i) => frame(part, i + 1 < parts.length ? FLAG.more : 0))));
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
