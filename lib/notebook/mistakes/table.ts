import { BEYOND } from "./beyond.ts";
import { LESSONS } from "./lessons.ts";
import type { Mistakes } from "./mistake.ts";

export const MISTAKES: Mistakes = { ...LESSONS, ...BEYOND };
