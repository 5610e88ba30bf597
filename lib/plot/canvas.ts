// As much of a canvas as Plot's colour ramps and rasters use.
import { rgb } from "d3-color";
import { encode } from "fast-png";
import { toBase64 } from "../engine/support/base64.ts";

export class Canvas {
  width = 0;
  height = 0;
  fillStyle = "black";
  #pixels?: Uint8ClampedArray;

  getContext(): this {
    return this;
  }

  createImageData(width: number, height: number): { data: Uint8ClampedArray } {
    return { data: new Uint8ClampedArray(4 * width * height) };
  }

  putImageData({ data }: { data: Uint8ClampedArray }): void {
    this.#pixels = data;
  }

  /** One pixel: a ramp is drawn that way. */
  fillRect(x: number, y: number): void {
    const { r, g, b, opacity } = rgb(this.fillStyle);
    this.#pixels ??= this.createImageData(this.width, this.height).data;
    this.#pixels.set([r, g, b, 255 * opacity], 4 * (y * this.width + x));
  }

  toDataURL(): string {
    return `data:image/png;base64,${toBase64(encode({ width: this.width, height: this.height, data: this.#pixels! }))}`;
  }
}
