//! Upper limits on input. Each is checked before anything is allocated for the request.

/// Levels of nodes, counted through every `Use` and `File`.
pub(crate) const NESTING: usize = 256;
/// Segments and dots in one frame, with every copy counted.
pub(crate) const DRAWN: u64 = 500_000_000;
/// Nodes in one frame, with every copy counted.
pub(crate) const INSTANCES: u64 = 500_000_000;
/// Edges and control points that a few numbers can ask to have generated and kept in memory.
pub(crate) const GENERATED: u64 = 25_000_000;
/// The work of building nodes and shapes again with other values, in edges. This much takes about a second.
pub(crate) const RECOMPUTED: u64 = 3_000_000;
/// The parameters of one scene file.
pub(crate) const PARAMETERS: usize = 1000;
/// A node takes about as much memory as this many edges.
pub(crate) const EDGES_PER_NODE: usize = 10;
/// The degree of a curve; the work of splitting one grows with its square.
pub(crate) const DEGREE: usize = 100;
/// Planes in the clip volume of one node, and sides of one shape in an SVG's clip path.
pub(crate) const PLANES: usize = 4096;
/// The places at which the rings of one extrusion cross or touch.
pub(crate) const CROSSINGS: u64 = 100_000;
/// Labels in one frame, with every copy counted, and characters in one label.
pub(crate) const LABELS: u64 = 10_000;
pub(crate) const LABEL_LENGTH: usize = 200;
/// The bytes of one file. This limit keeps every index within 32 bits.
pub(crate) const FILE_BYTES: u64 = 4_000_000_000;
/// The bytes that the compressed data in one file may expand to.
pub(crate) const UNPACKED_BYTES: u64 = 1_000_000_000;
/// Levels of elements in an SVG file.
pub(crate) const SVG_NESTING: usize = 1024;
/// The bytes of path data that an SVG file's `use` elements, or its text, may expand to.
pub(crate) const SVG_COPIED_BYTES: u64 = 100_000_000;
/// The dashes of an SVG file. Once it is reached, further lines are drawn solid.
pub(crate) const SVG_DASHES: u64 = 1_000_000;
/// The references that lead from a STEP file's solid, style or part to any one entity.
pub(crate) const STEP_CHAIN: usize = 64;
/// How many times over a STEP file's references may have its text read.
pub(crate) const STEP_REREADING: usize = 100;
/// The lines of a frame that is held in memory for SVG or JSON output. This many fit in 2 GiB.
pub(crate) const DRAWING: u64 = 4_000_000;
/// The triangles, segments and points of one version in a comparison, with every copy counted.
#[cfg(feature = "cli")]
pub(crate) const COMPARED: u64 = 10_000_000;
/// The cells of a canvas.
pub(crate) const CELLS: usize = 4_000_000;
/// The pixels of a picture, and of one of its sides.
pub(crate) const PIXELS: u32 = 8192 * 8192;
pub(crate) const PIXELS_PER_SIDE: u32 = 32_768;

/// The cause to give when `subject` passes a limit on nesting.
pub(crate) fn too_deep(subject: &str, levels: usize) -> String {
    format!("{subject} is nested too deeply; the limit is {levels} levels")
}

pub(crate) fn unpacks_past(bytes: u64) -> String {
    format!("the file unpacks to more than the limit of {} bytes", grouped(bytes))
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
