/** Remembers the values of the `capacity` keys made last. */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  constructor(readonly capacity: number) {}

  get(key: Key, make: () => Value): Value {
    const known = this.#values.get(key);
    if (known !== undefined) return known;
    if (this.#values.size >= this.capacity) {
      const oldest = this.#values.keys().next().value!;
      this.#values.delete(oldest);
    }
    const value = make();
    this.#values.set(key, value);
    return value;
  }
}
