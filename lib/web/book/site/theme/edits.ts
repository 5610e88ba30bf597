// The reader's edits, kept in her browser as `{ version: 1, code }`.
import { reactive } from "vue";
import type { LiveCell } from "../types.ts";

const VERSION = 1;
/** They hold for this visit even if the browser stores nothing. The cells below watch them. */
const latest = reactive(new Map<string, string>());

/** The cell as she last left it. */
export function codeOf({ key, code }: LiveCell): string {
  try {
    const stored = JSON.parse(localStorage.getItem(`beam20q ${key}`) ?? "null") as { code?: unknown } | null;
    return latest.get(key) ?? (typeof stored?.code === "string" ? stored.code : code);
  } catch {
    return latest.get(key) ?? code;
  }
}

/** Whether the browser has stored it. */
export function saveEdit({ key, code: original }: LiveCell, code: string): boolean {
  latest.set(key, code);
  try {
    if (code === original) localStorage.removeItem(`beam20q ${key}`);
    else localStorage.setItem(`beam20q ${key}`, JSON.stringify({ version: VERSION, code }));
    return true;
  } catch {
    return false;
  }
}
