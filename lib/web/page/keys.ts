/// <reference lib="dom" />
// ← and → step through the pilots. A menu keeps ↑ and ↓, and a slider, the drone and the fan keep all their keys.

const MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export function watchArrows(stepBy: (move: number) => void): void {
  addEventListener("keydown", (event) => {
    const move = MOVES[event.key], isChord = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const isTaken = event.defaultPrevented || event.target instanceof HTMLInputElement;
    if (move === undefined || isChord || isTaken || document.querySelector(":popover-open")) return;
    event.preventDefault();
    stepBy(move);
  });
}
