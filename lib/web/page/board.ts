/// <reference lib="dom" />
// One method's picture, with its name above and a line of words below.
import { answerMarkup } from "../picture/answer.ts";
import { fanMarkup } from "../picture/fan.ts";
import { type Scene, VIEW_BOX } from "../picture/scene.ts";
import { skyMarkup } from "../picture/sky.ts";
import { readout } from "../readout.ts";
import { byId } from "./elements.ts";

export function pictureOf(side: number): SVGSVGElement {
  return byId(`side-${side}`).querySelector("svg")!;
}

/** Makes `shown` like `wanted`, and keeps the elements that it can, so that they keep the focus and can glide. */
function patch(shown: Element, wanted: Element): void {
  const fits = shown.children.length === wanted.children.length && shown.children.length > 0;
  if (!fits) return shown.replaceChildren(...wanted.childNodes);
  [...wanted.children].forEach((next, i) => {
    const child = shown.children[i]!;
    if (child.tagName !== next.tagName) return child.replaceWith(next);
    for (const { name } of [...child.attributes]) {
      if (!next.hasAttribute(name) && !(name === "tabindex" && next.hasAttribute("role"))) child.removeAttribute(name);
    }
    for (const { name, value } of next.attributes) child.setAttribute(name, value);
    patch(child, next);
  });
}

export function drawBoard(side: number, name: string, scene: Scene, trial: number, remark?: string): void {
  const board = byId(`side-${side}`), picture = pictureOf(side), wanted = picture.cloneNode() as Element;
  const { trace, pilot, isSecret } = scene, step = trace.steps[pilot - 1];
  picture.setAttribute("viewBox", VIEW_BOX);
  wanted.innerHTML = (trace.elevation ? skyMarkup : fanMarkup)(scene) + answerMarkup(scene);
  patch(picture, wanted);
  board.querySelector("h3")!.textContent = name;
  const result = board.querySelector<HTMLElement>(".result")!;
  result.dataset.estimate = step && !isSecret ? String(step.estimate) : "";
  const more = remark ?? (step?.posterior.length === 0 ? "with no posterior" : undefined);
  result.textContent = readout(scene, trial) + (more ? `, ${more}` : "");
}

/** The key names only what the pictures can hold. */
export function drawKey(scenes: readonly Scene[]): void {
  const steps = scenes.flatMap(({ trace }) => trace.steps), isGame = scenes.some(({ picked }) => picked);
  const isFan = !scenes[0]!.trace.elevation;
  const has: Readonly<Record<string, boolean>> = {
    question: isGame || steps.some(({ query }) => query.length > 0),
    chance: isGame || steps.some(({ posterior }) => posterior.length > 0),
    threshold: isFan && (isGame || steps.some(({ answer }) => answer)),
    estimate: !isGame,
    noise: document.querySelector('.board .noise:not([d=""])') !== null,
  };
  for (const entry of byId("key").querySelectorAll<HTMLElement>("[data-of]")) entry.hidden = !has[entry.dataset.of!];
}
