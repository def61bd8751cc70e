//! What the depth buffer holds for one sample.

/// A face's id is the strip that drew it, above its index among that strip's faces.
pub(super) const INDEX_BITS: u32 = 28;

/// A nearness above the id of a face, so that `max` keeps the nearest, and of equals the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sample(u64);

impl Sample {
    pub(super) const EMPTY: Self = Self(0);

    #[inline]
    pub(super) fn new(nearness: f32, face: u32) -> Self {
        // With the sign bit flipped, and all the others too if it was set, the bits sort as the float does.
        let bits = nearness.max(f32::MIN).to_bits();
        Self(u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) << 32 | u64::from(face))
    }

    #[inline]
    pub(super) fn is_nearer_than(self, nearness: f32) -> bool {
        self > Self::new(nearness, u32::MAX)
    }

    #[inline]
    pub(super) fn strip(self) -> usize {
        (self.0 as u32 >> INDEX_BITS) as usize
    }

    /// Among the faces of its strip.
    #[inline]
    pub(super) fn index(self) -> Option<usize> {
        (self != Self::EMPTY).then_some(self.0 as usize % (1 << INDEX_BITS))
    }

    #[inline]
    pub(super) fn has_face_of(self, other: Self) -> bool {
        self.0 as u32 == other.0 as u32 && (self == Self::EMPTY) == (other == Self::EMPTY)
    }

    pub(super) fn with_index(self, index: u32) -> Self {
        Self(self.0 >> INDEX_BITS << INDEX_BITS | u64::from(index))
    }
}

/// Whether all of `samples` are nearer than `nearness`.
#[inline]
pub(super) fn are_nearer(samples: &[Sample], nearness: f32) -> bool {
    let bar = Sample::new(nearness, u32::MAX);
    samples.iter().all(|&sample| sample > bar)
}
