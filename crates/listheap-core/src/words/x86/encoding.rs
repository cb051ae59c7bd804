//! How the words of each number type and order become keys that the kernels can compare.

pub(super) const SIGN: u64 = 1 << 63;

/// The bits to flip in a word, for a key that compares as an unsigned integer.
#[derive(Clone, Copy)]
pub(super) struct Encoding {
    pub(super) flip: u64,
    /// Never the sign bit, so that decoding finds the sign as encoding did.
    pub(super) flip_if_negative: u64,
}

impl Encoding {
    #[inline]
    pub(super) fn key(self, word: u64) -> u64 {
        let negative = (word.cast_signed() >> 63).cast_unsigned();
        word ^ (negative & self.flip_if_negative) ^ self.flip
    }
}
