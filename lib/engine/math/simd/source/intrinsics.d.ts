// The AssemblyScript built-ins that the kernels use, so that Deno can check them too.
type bool = boolean;
type i32 = number;
type f32 = number;
type f64 = number;
type usize = number;
type v128 = { readonly lanes: unique symbol };
type LaneWise = (a: v128, b: v128) => v128;

declare function load<T>(address: usize, offset?: usize): T;
declare function store<T>(address: usize, value: T, offset?: usize): void;
declare function min<T>(a: T, b: T): T;
declare function max<T>(a: T, b: T): T;
declare function sqrt<T>(value: T): T;
declare function f32(value: number): f32;
declare function f64(value: number): f64;
declare function usize(value: number): usize;

declare const memory: {
  fill(address: usize, byte: i32, bytes: usize): void;
  copy(to: usize, from: usize, bytes: usize): void;
};
declare const v128: {
  load(address: usize, offset?: usize): v128;
  load32_splat(address: usize, offset?: usize): v128;
  load64_zero(address: usize, offset?: usize): v128;
  store(address: usize, value: v128, offset?: usize): void;
  and: LaneWise;
  or: LaneWise;
  bitselect(a: v128, b: v128, mask: v128): v128;
  any_true(vector: v128): boolean;
};
declare const f32x4:
  & Record<"add" | "sub" | "mul" | "div" | "pmin" | "pmax" | "gt", LaneWise>
  & Record<"abs" | "neg" | "sqrt" | "floor" | "convert_i32x4_s" | "demote_f64x2_zero", (vector: v128) => v128>
  & {
    (...lanes: f32[]): v128;
    splat(value: f32): v128;
    shuffle(a: v128, b: v128, ...lanes: number[]): v128;
    extract_lane(vector: v128, lane: number): f32;
  };
declare const f64x2: Record<"add" | "sub" | "mul", LaneWise> & {
  splat(value: f64): v128;
  promote_low_f32x4(vector: v128): v128;
  extract_lane(vector: v128, lane: number): f64;
};
declare const i32x4: Record<"add" | "sub", LaneWise> & Record<"shl" | "shr_s", (vector: v128, bits: i32) => v128> & {
  bitmask(vector: v128): i32;
  extract_lane(vector: v128, lane: number): i32;
};
