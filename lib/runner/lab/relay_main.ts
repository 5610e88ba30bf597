// The kernel that `lab` gives Jupyter: Deno's own, with the relay on its shell and output ports. Its argument is the
// connection file. The other three ports go straight to Deno's kernel.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { decode, encode, freePorts, isSignedWith, newHeader, type WireMessage } from "../wire.ts";
import { ZmtpSocket } from "../zmtp.ts";
import { type Line, Relay } from "./relay.ts";

interface Connection {
  readonly ip: string;
  readonly key: string;
  readonly shell_port: number;
  readonly iopub_port: number;
}

const outer = JSON.parse(Deno.readTextFileSync(Deno.args[0]!)) as Connection;
const [shell, iopub] = [outer.shell_port, outer.iopub_port].map((port) => Deno.listen({ hostname: outer.ip, port }));
const [shell_port, iopub_port] = freePorts(2) as [number, number];
const folder = Deno.makeTempDirSync({ prefix: "beam20q-relay-" }), file = join(folder, "connection.json");
Deno.writeTextFileSync(file, JSON.stringify({ ...outer, shell_port, iopub_port }));
const kernel = new Deno.Command(Deno.execPath(), { args: ["jupyter", "--kernel", "--conn", file] }).spawn();

const subscribers = new Set<ZmtpSocket>();
const relay = new Relay((message) => subscribers.forEach((socket) => send(socket, message)));
Deno.addSignalListener("SIGINT", () => relay.interrupt());

/** A front end may leave at any time. */
function send(socket: ZmtpSocket, message: WireMessage): void {
  socket.send(encode(outer.key, message)).catch(() => subscribers.delete(socket));
}

/** Until the socket closes. The relay signs what it passes on, so it passes on only what was signed. */
async function listen(socket: ZmtpSocket, take: (message: WireMessage) => void): Promise<void> {
  for (let frames; (frames = await socket.receive().catch(() => undefined));) {
    if (isSignedWith(outer.key, frames)) take(decode(frames));
  }
}

/** The kernel takes a moment to open its ports. */
async function reachKernel(...address: Parameters<typeof ZmtpSocket.connect>): Promise<ZmtpSocket> {
  return await ZmtpSocket.connect(...address).catch(() => sleep(20).then(() => reachKernel(...address)));
}

async function accept(listener: Deno.TcpListener, serve: (connection: Deno.TcpConn) => Promise<void>): Promise<void> {
  for await (const connection of listener) serve(connection).catch(() => connection.close());
}

/** An interrupt kills the kernel unless something in it listens. */
async function survivesInterrupts(): Promise<void> {
  const socket = await reachKernel(shell_port, "DEALER"), code = 'Deno.addSignalListener("SIGINT", () => {});';
  const content = { code, silent: true, store_history: false, user_expressions: {}, allow_stdin: false };
  send(socket, { header: newHeader("execute_request"), parent: {}, content });
  await socket.receive();
}

const outputs = reachKernel(iopub_port, "SUB").then(async (socket) => {
  Deno.removeSync(folder, { recursive: true });
  await survivesInterrupts();
  listen(socket, (message) => relay.outputFromKernel(message));
});
accept(iopub!, async (connection) => void subscribers.add(await ZmtpSocket.greet(connection, "PUB")));
accept(shell!, async (connection) => {
  const client = await ZmtpSocket.greet(connection, "ROUTER");
  await outputs;
  const inner = await reachKernel(shell_port, "DEALER", client.peerIdentity);
  const line: Line = { toKernel: (message) => send(inner, message), toClient: (message) => send(client, message) };
  // The inner socket outlives the client, since a cell of hers may still be running or queued.
  listen(inner, (message) => relay.replyFromKernel(message, line));
  await listen(client, (message) => relay.fromClient(message, line));
  connection.close();
});
Deno.exit((await kernel.status).code);
