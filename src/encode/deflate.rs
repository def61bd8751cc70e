//! A zlib stream, made on all threads. Each part is compressed on its own, and ends on a whole byte.

use flate2::{Compress, Compression, FlushCompress};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSlice;

/// It does not depend on the threads, so neither do the bytes.
const PART: usize = 1 << 18;
const LEVEL: u32 = 2;
/// Deflate, with a window of 32 KiB.
const HEADER: [u8; 2] = [0x78, 0x01];

pub(super) fn zlib(bytes: &[u8]) -> Vec<u8> {
    let part = |(index, part): (usize, &[u8])| {
        let is_last = (index + 1) * PART >= bytes.len();
        // What cannot be compressed grows by less than this.
        let mut out = Vec::with_capacity(part.len() + part.len() / 4 + 64);
        Compress::new(Compression::new(LEVEL), false)
            .compress_vec(part, &mut out, if is_last { FlushCompress::Finish } else { FlushCompress::Sync })
            .expect("any bytes can be compressed");
        out.shrink_to_fit();
        out
    };
    let parts: Vec<Vec<u8>> = bytes.par_chunks(PART).enumerate().map(part).collect();
    [&HEADER[..], &parts.concat(), &simd_adler32::adler32(&bytes).to_be_bytes()].concat()
}
