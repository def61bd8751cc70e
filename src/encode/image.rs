//! A finished picture in pixels, which every pixel format is written from.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// Red, green, blue and straight alpha, in rows from the top.
    pub(crate) pixels: Vec<[u8; 4]>,
}
