//! A zlib stream, made on all threads. Each part is compressed on its own, and ends on a whole byte.

use flate2::{Compress, Compression, FlushCompress};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSlice;

/// The size of a part is fixed, so that the output does not depend on the number of threads.
const PART_BYTES: usize = 1 << 18;
const LEVEL: u32 = 2;
/// The zlib header for deflate with a window of 32 KiB.
const HEADER: [u8; 2] = [0x78, 0x01];

pub(super) fn zlib(bytes: &[u8]) -> Vec<u8> {
    let compress = |(index, part): (usize, &[u8])| {
        let is_last = (index + 1) * PART_BYTES >= bytes.len();
        // The capacity is enough even for data that does not compress.
        let mut out = Vec::with_capacity(part.len() + part.len() / 4 + 64);
        Compress::new(Compression::new(LEVEL), false)
            .compress_vec(part, &mut out, if is_last { FlushCompress::Finish } else { FlushCompress::Sync })
            .expect("any bytes can be compressed");
        out.shrink_to_fit();
        out
    };
    let parts: Vec<Vec<u8>> = bytes.par_chunks(PART_BYTES).enumerate().map(compress).collect();
    [&HEADER[..], &parts.concat(), &simd_adler32::adler32(&bytes).to_be_bytes()].concat()
}
