//! Recursion that cannot overflow the stack.

/// With fewer bytes than this left, a segment counts as full.
const RED_ZONE: usize = 256 << 10;
const SEGMENT_BYTES: usize = 16 << 20;

/// Runs one level of a recursion whose depth the user chooses, on a new stack segment if this one
/// is nearly full.
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT_BYTES, level)
}
