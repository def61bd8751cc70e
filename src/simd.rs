//! Choosing the instruction set that the kernels run in.
//!
//! A kernel is written once, generic over `fearless_simd`'s `Simd`, and is compiled for each level that
//! [`dispatch!`] names. That crate's own macro compiles four levels on x86-64. Two earn their code here.
//!
//! No kernel uses a fused or an approximate operation, so every level gives the same picture.

/// How many vertices, dots or triangles a kernel takes at a time.
pub(crate) const LANES: usize = 16;
/// How many pixels of a row a kernel takes at a time.
pub(crate) const PIXEL_LANES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) enum SimdLevel {
    /// The scalar code that the kernels are tested against. A kernel that has no scalar form runs as in `Baseline`.
    Scalar,
    /// What every processor of the target has: SSE2 on x86-64, and Neon on Arm.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
}

impl SimdLevel {
    /// The levels that this machine can run, from the slowest to the fastest.
    pub(crate) fn supported() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wider = fearless_simd::Level::new().as_avx2().map(Self::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let wider = None;
        [Self::Scalar, Self::Baseline].into_iter().chain(wider)
    }

    pub(crate) fn is_scalar(self) -> bool {
        matches!(self, Self::Scalar)
    }
}

impl Default for SimdLevel {
    fn default() -> Self {
        Self::supported().last().unwrap_or(Self::Baseline)
    }
}

/// Evaluates `$body` with `$simd` as the token of a [`SimdLevel`].
///
/// Only what is inlined into the body is compiled for that level, so the functions of a kernel are all
/// `#[inline(always)]`.
#[cfg(target_arch = "x86_64")]
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        if let $crate::simd::SimdLevel::Avx2($simd) = $level {
            fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            )
        } else {
            let $simd = fearless_simd::Level::baseline().as_sse2().expect("every x86-64 has SSE2");
            fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            )
        }
    };
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {{
        let _: $crate::simd::SimdLevel = $level;
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), $simd => $body)
    }};
}

pub(crate) use dispatch;

/// The indices of the bits that are set in a lane mask.
#[inline(always)]
pub(crate) fn set_lanes(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lane)
    })
}

/// A list that is filled without a branch, for when it is too random to predict which items are wanted.
#[derive(Clone, Debug)]
pub(crate) struct CompactionBuffer<T> {
    slots: [T; COMPACTION_SLOTS],
}

/// A power of two, so that an index needs no bounds check. It is more than a cluster has elements.
const COMPACTION_SLOTS: usize = 512;

impl<T: Copy + Default> CompactionBuffer<T> {
    pub(crate) fn new() -> Self {
        Self { slots: [T::default(); COMPACTION_SLOTS] }
    }

    /// Writes every item, and counts only the wanted ones. The caller keeps `len`, so that it stays in a register.
    #[inline(always)]
    pub(crate) fn push_if(&mut self, len: &mut usize, item: T, is_wanted: bool) {
        debug_assert!(*len < COMPACTION_SLOTS);
        self.slots[*len % COMPACTION_SLOTS] = item;
        *len += usize::from(is_wanted);
    }

    #[inline(always)]
    pub(crate) fn first(&self, len: usize) -> &[T] {
        &self.slots[..len]
    }
}
