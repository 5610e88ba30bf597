import { environment } from "./files.ts";

/** What a notebook shows, by media type. */
export type Bundle = Readonly<Record<string, string>>;

/** The kernel reports idle before it has sent its output, and most clients drop what comes after. */
const FLUSH_MS = 50;
/** The variable that a client sets if it waits for all output itself. */
export const AWAITS_OUTPUT = "BEAM20Q_AWAITS_OUTPUT";

export function inNotebook(): boolean {
  try {
    return typeof Deno.jupyter.broadcast === "function";
  } catch {
    return false; // the property throws outside a kernel
  }
}

/** Shows a bundle below the running cell. Outside a notebook, prints its plain text. */
export async function display(data: Bundle): Promise<void> {
  if (!inNotebook()) return console.log(data["text/plain"]);
  await Deno.jupyter.broadcast("display_data", { data, metadata: {} });
  await flush();
}

/** An output that is replaced in place by each `update`. */
export function liveDisplay(): { update(data: Bundle): Promise<void>; close(): Promise<void> } {
  const transient = { display_id: crypto.randomUUID() };
  let sent: Promise<void> | undefined;
  return {
    update(data: Bundle): Promise<void> {
      if (!inNotebook()) return Promise.resolve();
      // Whatever its type says, broadcast may return no promise.
      const send = async (type: string): Promise<void> =>
        await Deno.jupyter.broadcast(type, { data, metadata: {}, transient });
      return sent = sent ? sent.then(() => send("update_display_data")) : send("display_data");
    },
    async close(): Promise<void> {
      await sent?.then(flush);
    },
  };
}

function flush(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, environment(AWAITS_OUTPUT) ? 0 : FLUSH_MS));
}
