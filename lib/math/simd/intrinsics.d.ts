// The AssemblyScript built-ins that kernels.ts uses, so that Deno can check it too.
type i32 = number;
type f32 = number;
type f64 = number;
type usize = number;
type v128 = { readonly lanes: unique symbol };
type LaneWise = (a: v128, b: v128) => v128;

declare function load<T>(address: usize): T;
declare function store<T>(address: usize, value: T): void;
declare function min<T>(a: T, b: T): T;
declare function max<T>(a: T, b: T): T;
declare function f32(value: number): f32;
declare function f64(value: number): f64;

declare const v128: {
  load(address: usize, offset?: usize): v128;
  load32_splat(address: usize): v128;
  store(address: usize, value: v128, offset?: usize): void;
  and: LaneWise;
  any_true(vector: v128): boolean;
};
declare const f32x4: Record<"add" | "sub" | "mul" | "pmax" | "gt", LaneWise> & {
  splat(value: f32): v128;
  abs(vector: v128): v128;
  shuffle(a: v128, b: v128, ...lanes: number[]): v128;
  extract_lane(vector: v128, lane: number): f32;
};
declare const i32x4: { add: LaneWise; bitmask(vector: v128): i32; shl(vector: v128, bits: i32): v128 };
