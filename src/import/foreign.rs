//! Files that people will try and that we do not read, each refused with what to do instead.

use crate::error::Error;

/// A format that is known by how its files start.
struct Foreign {
    name: &'static str,
    /// In lower case.
    starts: &'static [&'static str],
    advice: &'static str,
}

const AMF: Foreign = Foreign { name: "an AMF file", starts: &["<amf"], advice: "export it as 3MF or STL" };
const BLENDER: Foreign = Foreign {
    name: "a Blender file",
    starts: &["blender-", "blender_", "blender17"],
    advice: "export it as glTF or OBJ",
};
const FOREIGN: [Foreign; 8] = [
    AMF,
    BLENDER,
    Foreign { name: "a STEP file", starts: &["iso-10303-21"], advice: "export it as 3MF, STL or glTF" },
    Foreign { name: "a DWG file", starts: &["ac10", "ac1.", "ac2."], advice: "save it as DXF" },
    Foreign {
        name: "an FBX file",
        starts: &["kaydara fbx", "; fbx", "fbxheaderextension"],
        advice: "export it as glTF or OBJ",
    },
    Foreign {
        name: "binary G-code",
        starts: &["gcde"],
        advice: "export it as plain G-code, with the slicer's binary G-code turned off",
    },
    Foreign {
        name: "a Git LFS pointer, not the file itself",
        starts: &["version https://git-lfs"],
        advice: "fetch that with `git lfs pull`",
    },
    Foreign {
        name: "a web page",
        starts: &["<!doctype html", "<html"],
        advice: "download the raw file instead",
    },
];
/// Zstandard, which Blender compresses its files with.
const ZSTANDARD: &[u8] = b"\x28\xb5\x2f\xfd";

impl Foreign {
    fn refusal(&self) -> Error {
        Error::new(format_args!("this is {}; {}", self.name, self.advice))
    }
}

/// `head` is the start of `bytes` as text, trimmed and in lower case.
pub(super) fn refusal(bytes: &[u8], head: &str, extension: &str) -> Option<Error> {
    if bytes.starts_with(ZSTANDARD) {
        let unpack = || {
            Error::new(
                "this file is compressed with Zstandard; unpack it first or, if it is a Blender file, export it as glTF",
            )
        };
        return Some(if extension.starts_with("blend") { BLENDER.refusal() } else { unpack() });
    }
    let is_amf = head.starts_with("<?xml") && head.contains("<amf");
    let found = FOREIGN.iter().find(|foreign| foreign.starts.iter().any(|start| head.starts_with(start)));
    found.or(is_amf.then_some(&AMF)).map(Foreign::refusal)
}

/// For a ZIP archive that is no 3MF file, from the names in it, in lower case.
pub(super) fn archive<'a>(mut names: impl Iterator<Item = &'a str>) -> Error {
    match names.any(|name| name.ends_with(".amf")) {
        true => AMF.refusal(),
        false => Error::new("this is a compressed archive with no 3MF model in it; unpack it first"),
    }
}

#[cfg(test)]
mod tests {
    use crate::import::testing::assert_refused;

    #[test]
    fn each_is_refused_by_name_with_what_to_do() {
        let cases: [(&[u8], &str); 8] = [
            (b"ISO-10303-21;\nHEADER;", "STEP file; export it as 3MF"),
            (b"AC1032\0\0\0\0\0\0\x01", "DWG file; save it as DXF"),
            (b"Kaydara FBX Binary  \0\x1a\0", "FBX"),
            (b"; FBX 7.4.0 project file", "FBX"),
            (b"BLENDER-v300REND\0\0\0", "Blender"),
            (b"\x28\xb5\x2f\xfd\0\0\0", "Blender"),
            (b"<?xml version='1.0'?>\n<amf unit='millimeter'>", "AMF"),
            (b"GCDE\x01\0\0\0\x01\0", "binary G-code"),
        ];
        cases.into_iter().for_each(|(bytes, words)| assert_refused(bytes, words));
    }
}
