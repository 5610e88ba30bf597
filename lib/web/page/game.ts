/// <reference lib="dom" />
// The reader's next question: she picks sectors on the fan, by pointer or by key.

const MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export class Picker {
  /** Counted from 1. */
  readonly picked = new Set<number>();
  /** While the pointer is down: whether it picks or drops, and the last sector that it touched. */
  #stroke?: { picks: boolean; last: number };
  #focused = 1;

  /** `onChange` must draw the sectors again. */
  constructor(readonly picture: SVGSVGElement, readonly onChange: () => void) {
    picture.addEventListener("pointerdown", (event) => {
      const sector = sectorAt(event);
      if (!sector) return;
      this.#stroke = { picks: !this.picked.has(sector), last: sector };
      this.#paintTo(sector);
    });
    picture.addEventListener("pointermove", (event) => this.#stroke && this.#paintTo(sectorAt(event)));
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => this.#stroke = undefined);
    picture.addEventListener("keydown", (event) => this.#press(event));
  }

  /** The fan is one stop of the Tab key, and the arrows move within it. Call it after each drawing. */
  placeTabStop(): void {
    const boxes = this.#boxes();
    boxes.forEach((box, i) => box.tabIndex = i + 1 === Math.min(this.#focused, boxes.length) ? 0 : -1);
  }

  #boxes(): SVGElement[] {
    return [...this.picture.querySelectorAll<SVGElement>('[role="checkbox"]')];
  }

  /** A quick stroke skips sectors, so all on the way count. */
  #paintTo(sector: number): void {
    if (!sector) return;
    const { picks, last } = this.#stroke!;
    for (let each = Math.min(last, sector); each <= Math.max(last, sector); each++) {
      if (picks) this.picked.add(each);
      else this.picked.delete(each);
    }
    this.#stroke!.last = this.#focused = sector;
    this.onChange();
  }

  #press(event: KeyboardEvent): void {
    const sector = sectorOf(event.target as Element), move = MOVES[event.key];
    if (!sector || (move === undefined && event.key !== " " && event.key !== "Enter")) return;
    event.preventDefault();
    if (move === undefined && !this.picked.delete(sector)) this.picked.add(sector);
    const next = this.#boxes()[sector - 1 + (move ?? 0)];
    this.#focused = next ? sectorOf(next) : sector;
    this.onChange();
    next?.focus();
  }
}

/** 0 for anything but a sector that may be picked. */
function sectorOf(element: Element | null): number {
  return element?.role === "checkbox" ? Number(element.getAttribute("data-sector")) : 0;
}

/** A finger's events keep their first target, so it goes by the place. */
function sectorAt({ clientX, clientY }: PointerEvent): number {
  return sectorOf(document.elementFromPoint(clientX, clientY));
}
