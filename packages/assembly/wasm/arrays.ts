// Unchecked views of the memory.

@unmanaged
export class Ints {
  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(this.at(index));
  }
  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(this.at(index), value);
  }
  /** The address of an entry. */
  @inline at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 2);
  }
}

@unmanaged
export class Reals {
  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(this.at(index));
  }
  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(this.at(index), value);
  }
  /** The address of an entry. */
  @inline at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 3);
  }
}
