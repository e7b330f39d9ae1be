// Unchecked arrays, and the small vector operations that the kernel is made of.

/** A vector has an entry for each moving joint, and zeros after them up to this size. */
export const LANES = 4;

/** The address of a run of f64. */
@unmanaged
export class Numbers {
  @operator('[]') @inline get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((index as usize) << 3));
  }

  @operator('[]=') @inline set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((index as usize) << 3), value);
  }

  @inline from(index: i32): Numbers {
    return changetype<Numbers>(changetype<usize>(this) + ((index as usize) << 3));
  }

  /** Entries `index` and `index + 1`. */
  @inline pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((index as usize) << 3));
  }

  @inline setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((index as usize) << 3), value);
  }

  @inline addToPair(index: i32, factor: f64, value: v128): void {
    this.setPair(index, plus(this.pair(index), factor, value));
  }

  @inline clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (count as usize) << 3);
  }

  /** From here on, `this` and the arguments are vectors. */
  @inline dot(other: Numbers): f64 {
    return sum(f64x2.add(f64x2.mul(this.pair(0), other.pair(0)), f64x2.mul(this.pair(2), other.pair(2))));
  }

  @inline addScaled(factor: f64, other: Numbers): void {
    this.addToPair(0, factor, other.pair(0));
    this.addToPair(2, factor, other.pair(2));
  }

  @inline setScaled(factor: f64, other: Numbers): void {
    this.setPair(0, times(factor, other.pair(0)));
    this.setPair(2, times(factor, other.pair(2)));
  }

  /** `matrix` is symmetric, LANES by LANES. */
  @inline setProduct(matrix: Numbers, vector: Numbers): void {
    const low = plus(times(vector[0], matrix.pair(0)), vector[1], matrix.pair(4));
    const high = plus(times(vector[0], matrix.pair(2)), vector[1], matrix.pair(6));
    this.setPair(0, plus(plus(low, vector[2], matrix.pair(8)), vector[3], matrix.pair(12)));
    this.setPair(2, plus(plus(high, vector[2], matrix.pair(10)), vector[3], matrix.pair(14)));
  }
}

export function times(factor: f64, value: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), value);
}

export function plus(base: v128, factor: f64, value: v128): v128 {
  return f64x2.add(base, times(factor, value));
}

export function sum(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

/** WebAssembly's own min and max take care over NaN and signed zeros, and are several times slower. */
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** Zeros, which last until the next problem begins. */
export function allocate(count: i32): Numbers {
  const numbers = changetype<Numbers>(heap.alloc((count as usize) << 3));
  numbers.clear(count);
  return numbers;
}
