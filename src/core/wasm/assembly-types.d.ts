// AssemblyScript's types as JavaScript sees them, so that a wrapper can take its signatures from the kernel's source.

/** An address or a size. One that a kernel returns is negative above 2 GB, unless it is read with `>>> 0`. */
type usize = number;
type i8 = number;
type u8 = number;
type i32 = number;
type u32 = number;
type f32 = number;
type f64 = number;
type i64 = bigint;
type u64 = bigint;
/** Goes in as either kind, and comes back as a number. */
type bool = boolean | 0 | 1;
