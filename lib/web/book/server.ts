// Serves a built book to this machine alone.
import { extname, join } from "node:path";
import { exists } from "../../host/files.ts";
import { readMark } from "./mark.ts";

/** A browser keeps the reader's answers by address, so the port is the same each time, if it is free. */
const PORT = 8020;
const TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

/** Gives only what the mark lists, and so none of the user's own files. */
async function respond(folder: string, { url }: Request): Promise<Response> {
  const { base = "/", files = [] } = readMark(folder) ?? {}, path = new URL(url).pathname.replace(/\/$/, "/index.html");
  const file = files.find((name) => encodeURI(base + name) === path);
  if (!file || !exists(join(folder, file))) return new Response("The book has no such page.", { status: 404 });
  const headers = { "content-type": TYPES[extname(file)] ?? "application/octet-stream" };
  return new Response(await Deno.readFile(join(folder, file)), { headers });
}

export function serveBook(folder: string, port = PORT): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, (request) => respond(folder, request));
  } catch (error) {
    if (error instanceof Deno.errors.AddrInUse && port !== 0) return serveBook(folder, 0);
    throw error;
  }
}
