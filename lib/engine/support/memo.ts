/** Remembers the values of the `capacity` keys made last. */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  constructor(readonly capacity: number) {}

  get(key: Key, make: () => Value): Value {
    let value = this.#values.get(key);
    if (value === undefined) {
      if (this.#values.size >= this.capacity) this.#values.delete(this.#values.keys().next().value!);
      value = make();
      this.#values.set(key, value);
    }
    return value;
  }
}
