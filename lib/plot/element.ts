/** As much of a DOM element as the drawing code reads. Deno's types have no DOM. */
export interface Element {
  id: string;
  readonly localName: string;
  readonly innerHTML: string;
  readonly textContent: string | null;
  readonly children: ArrayLike<Element>;
  readonly parentElement: Element | null;
  readonly ownerDocument: object | null;
  getAttribute(name: string): string | null;
  hasAttribute(name: string): boolean;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  querySelector(selector: string): Element | null;
  querySelectorAll(selector: string): Iterable<Element>;
  cloneNode(deep: boolean): unknown;
  remove(): void;
}
