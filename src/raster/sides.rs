//! A width and a height, as people type them.

/// Reads text such as `80x24`.
pub(super) fn parse(text: &str) -> Option<[u64; 2]> {
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    Some([width.trim().parse().ok()?, height.trim().parse().ok()?])
}
