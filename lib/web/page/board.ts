/// <reference lib="dom" />
// One method's picture, with its name above and a line of words below.
import { trueAngle, trueElevation } from "../../plot/trace_chart.ts";
import { answerMarkup } from "../picture/answer.ts";
import { fanMarkup } from "../picture/fan.ts";
import { type Scene, VIEW_BOX } from "../picture/scene.ts";
import { skyMarkup } from "../picture/sky.ts";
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

/** `remark` stands in place of the estimate's error. */
export function drawBoard(side: number, name: string, scene: Scene, remark?: string): void {
  const board = byId(`side-${side}`), picture = pictureOf(side), wanted = picture.cloneNode() as Element;
  const { trace, pilot, isSecret } = scene, step = trace.steps[pilot - 1];
  picture.setAttribute("viewBox", VIEW_BOX);
  wanted.innerHTML = (trace.elevation ? skyMarkup : fanMarkup)(scene) + answerMarkup(scene);
  patch(picture, wanted);
  board.querySelector("h3")!.textContent = name;
  const result = board.querySelector<HTMLElement>(".result")!;
  result.dataset.estimate = step && !isSecret ? String(step.estimate) : "";
  if (!step || isSecret) return void (result.textContent = remark ?? "");
  const up = trace.elevation ? step.estimateElevation! - trueElevation(trace, pilot) : 0;
  const error = Math.hypot(step.estimate - trueAngle(trace, pilot), up).toFixed(2);
  const more = remark ? `, ${remark}` : step.posterior.length === 0 ? ", with no posterior" : "";
  result.textContent = `${name ? "" : "The estimate is "}${error}° off${more}`;
}
