//! Detects a file's format: by its content first, and by its extension second.

use std::path::Path;

use super::stl::{announced_length, is_overlong};
use super::text::decode;
use super::{dxf, gcode, off, pcd, points, ptx, step, unsupported};
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Scene,
    Model(ModelFormat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelFormat {
    Obj,
    AsciiStl,
    BinaryStl,
    Ply,
    Gltf,
    Svg,
    GCode,
    Points,
    Pcd,
    Ptx,
    Off,
    ThreeMf,
    Dxf,
    Step,
}

impl ModelFormat {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Obj => "OBJ",
            Self::AsciiStl | Self::BinaryStl => "STL",
            Self::Ply => "PLY",
            Self::Gltf => "glTF",
            Self::Svg => "SVG",
            Self::GCode => "G-code",
            Self::Points => "point",
            Self::Pcd => "PCD",
            Self::Ptx => "PTX",
            Self::Off => "OFF",
            Self::ThreeMf => "3MF",
            Self::Dxf => "DXF",
            Self::Step => "STEP",
        }
    }
}

const SNIFFED_BYTES: usize = 16_384;
const SCENE_OPENINGS: [&str; 5] = ["(", "scene", "//", "/*", "#!["];
const SUPPORTED_FORMATS: &str = "clipview reads scenes in RON, lists of points, and OBJ, STL, PLY, OFF, PCD, PTX, 3MF, STEP, glTF, SVG, DXF and G-code files";

impl Format {
    pub(crate) fn detect(bytes: &[u8], path: &Path) -> Result<Self, Error> {
        // A binary STL may start with anything, and is known only by its length.
        if announced_length(bytes) == Some(bytes.len() as u64) {
            return Ok(Self::Model(ModelFormat::BinaryStl));
        }
        let sniffer = Sniffer::new(bytes, path)?;
        if sniffer.head.is_empty() && bytes.len() < SNIFFED_BYTES {
            return Err(Error::new("the file is empty"));
        }
        if let Some(refusal) = unsupported::refusal(bytes, &sniffer.head, &sniffer.extension) {
            return Err(refusal);
        }
        let unknown = |cause: &str| Error::new(cause).with_note(SUPPORTED_FORMATS);
        match sniffer.by_signature() {
            Some(format) => Ok(Self::Model(format)),
            None if sniffer.is_binary => Err(unknown("this is a binary file of an unknown format")),
            None => sniffer
                .by_text()
                .or_else(|| sniffer.by_extension())
                .or_else(|| sniffer.by_comment())
                .ok_or_else(|| unknown("the format of this file is unknown")),
        }
    }
}

struct Sniffer<'a> {
    bytes: &'a [u8],
    /// The start of the file as text, trimmed and in lower case.
    head: String,
    is_binary: bool,
    /// In lower case. For `a.obj.gz` the extension is `obj`.
    extension: String,
}

impl<'a> Sniffer<'a> {
    fn new(bytes: &'a [u8], path: &Path) -> Result<Self, Error> {
        let is_zipped = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let path = if is_zipped { &path.with_extension("") } else { path };
        let sniffed = &bytes[..bytes.len().min(SNIFFED_BYTES)];
        let head = decode(sniffed)?;
        Ok(Self {
            bytes,
            is_binary: head.chars().filter(|&char| char < '\t').count() > 2 || head.len() < sniffed.len() / 4,
            head: head.trim_start().to_lowercase(),
            extension: path.extension().unwrap_or_default().to_string_lossy().to_lowercase(),
        })
    }

    fn starts_with_any(&self, openings: &[&str]) -> bool {
        openings.iter().any(|opening| self.head.starts_with(opening))
    }

    /// Detects the formats that have a signature, and binary STL, which has none.
    fn by_signature(&self) -> Option<ModelFormat> {
        Some(match self.bytes {
            [b'P', b'K', 3, 4, ..] => ModelFormat::ThreeMf,
            [b'g', b'l', b'T', b'F', ..] => ModelFormat::Gltf,
            bytes if bytes.starts_with(dxf::SENTINEL) || dxf::has_signature(&self.head) => ModelFormat::Dxf,
            _ if self.head.split_whitespace().next() == Some("ply") => ModelFormat::Ply,
            _ if step::has_signature(&self.head) => ModelFormat::Step,
            _ if off::has_signature(&self.head) => ModelFormat::Off,
            _ if pcd::has_signature(&self.head) => ModelFormat::Pcd,
            _ if ptx::has_signature(&self.head) => ModelFormat::Ptx,
            bytes if self.is_binary && (self.extension == "stl" || is_overlong(bytes)) => {
                ModelFormat::BinaryStl
            }
            _ => return None,
        })
    }

    /// Detects text formats by their lines. Where two could start alike, the extension decides.
    fn by_text(&self) -> Option<Format> {
        let head = &self.head;
        let named = self.by_extension();
        let has_vertex = head.lines().any(|line| line.split_whitespace().next() == Some("v"));
        Some(Format::Model(match named {
            Some(Format::Model(format @ (ModelFormat::Off | ModelFormat::Ptx)))
                if points::looks_like(head) =>
            {
                format
            }
            _ if off::has_bare_counts(head) => ModelFormat::Off,
            // A table's title may start as anything else does.
            Some(Format::Model(ModelFormat::Points)) if points::looks_like(head) => ModelFormat::Points,
            _ if self.starts_with_any(&["//x"]) && points::looks_like(head) => ModelFormat::Points,
            _ if self.starts_with_any(&["<"]) => ModelFormat::Svg,
            _ if self.starts_with_any(&["{"])
                && (named != Some(Format::Scene) || head.contains("\"asset\"")) =>
            {
                ModelFormat::Gltf
            }
            _ if self.starts_with_any(&["solid", "facet"]) => ModelFormat::AsciiStl,
            Some(Format::Scene) if self.starts_with_any(&SCENE_OPENINGS) => return named,
            _ if has_vertex => ModelFormat::Obj,
            // G-code's comments may start as a scene does, and may fill all that was read.
            Some(Format::Model(ModelFormat::GCode)) => ModelFormat::GCode,
            _ if gcode::looks_like(head) => ModelFormat::GCode,
            _ if self.starts_with_any(&SCENE_OPENINGS) => return Some(Format::Scene),
            _ if named != Some(Format::Scene) && points::looks_like(head) => ModelFormat::Points,
            _ => return None,
        }))
    }

    fn by_extension(&self) -> Option<Format> {
        Some(Format::Model(match self.extension.as_str() {
            "ron" => return Some(Format::Scene),
            "obj" => ModelFormat::Obj,
            "stl" => ModelFormat::AsciiStl,
            "ply" => ModelFormat::Ply,
            "pcd" => ModelFormat::Pcd,
            "ptx" => ModelFormat::Ptx,
            "off" => ModelFormat::Off,
            "gltf" | "glb" => ModelFormat::Gltf,
            "svg" | "svgz" => ModelFormat::Svg,
            "step" | "stp" | "stpz" | "p21" => ModelFormat::Step,
            "dxf" => ModelFormat::Dxf,
            "gcode" | "gco" | "g" | "nc" | "ngc" | "tap" | "cnc" => ModelFormat::GCode,
            "csv" | "tsv" | "xyz" | "pts" => ModelFormat::Points,
            _ => return None,
        }))
    }

    /// Guesses from the comment character, for a file whose sniffed start holds only comments.
    fn by_comment(&self) -> Option<Format> {
        match self.head.chars().next()? {
            '#' => Some(Format::Model(ModelFormat::Obj)),
            ';' | '%' => Some(Format::Model(ModelFormat::GCode)),
            _ => None,
        }
    }
}
