// The objects that a client holds, within the limits on their number and their memory.
import { sum } from "../engine/math/sequences.ts";
import { FieldError, InputError } from "../engine/support/errors.ts";
import type { Served } from "./objects.ts";

export class Handles {
  readonly #open = new Map<unknown, Served>();
  /** A handle is never used twice. */
  #made = 0;

  constructor(readonly limits: { readonly handles: number; readonly megabytes: number }) {}

  has(handle: unknown): boolean {
    return this.#open.has(handle);
  }

  get(handle: unknown): Served {
    const served = this.#open.get(handle);
    if (!served) {
      throw new FieldError(
        "handle",
        handle,
        "it is not open; give one that a create… call has returned",
        "unknown-handle",
      );
    }
    return served;
  }

  /** `make` should call `admit` as soon as it knows the size. */
  async keep(make: () => Promise<Served>): Promise<{ handle: number }> {
    if (this.#open.size >= this.limits.handles) {
      throw new InputError(`Cannot open another handle: the limit is ${this.limits.handles}; close one, or reset it`, {
        code: "too-large",
      });
    }
    const served = await make();
    this.admit(served.megabytes());
    this.#open.set(++this.#made, served);
    return { handle: this.#made };
  }

  close(handle: unknown): void {
    this.#open.delete(handle);
  }

  /** Refuses a new handle for which there is no room. */
  admit(megabytes: number): void {
    this.#checkRoom(megabytes, `open a handle of about ${Math.ceil(megabytes)} MB`, "close one, or make this smaller");
  }

  checkGrowth(): void {
    this.#checkRoom(0, "record another slot", "reset this aligner, or leave out the option record");
  }

  #checkRoom(more: number, action: string, remedy: string): void {
    const held = sum(Array.from(this.#open.values(), (served) => served.megabytes())), { megabytes } = this.limits;
    if (held + more <= megabytes) return;
    throw new InputError(
      `Cannot ${action}: the open handles hold ${Math.ceil(held)} MB, and the limit is ${megabytes} in all; ${remedy}`,
      { code: "too-much-memory" },
    );
  }
}
