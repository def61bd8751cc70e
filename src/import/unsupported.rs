//! Formats that clipview recognises but does not read. Each is refused with advice on what to do instead.

use crate::error::Error;

struct UnsupportedFormat {
    name: &'static str,
    /// The ways in which such a file can start, in lower case.
    signatures: &'static [&'static str],
    advice: &'static str,
}

const AMF: UnsupportedFormat =
    UnsupportedFormat { name: "an AMF file", signatures: &["<amf"], advice: "export it as 3MF or STL" };
const BLENDER: UnsupportedFormat = UnsupportedFormat {
    name: "a Blender file",
    signatures: &["blender-", "blender_", "blender17"],
    advice: "export it as glTF or OBJ",
};
/// The advice for formats that are mostly rows of numbers, and so could be mistaken for lists of points.
const AS_MESH: &str = "export it as PLY, OBJ or STL";
const UNSUPPORTED: [UnsupportedFormat; 13] = [
    UnsupportedFormat { name: "a VTK file", signatures: &["# vtk datafile"], advice: AS_MESH },
    UnsupportedFormat {
        name: "a Gmsh or Medit mesh",
        signatures: &["$meshformat", "meshversionformatted"],
        advice: AS_MESH,
    },
    UnsupportedFormat {
        name: "a VRML or Inventor file",
        signatures: &["#vrml", "#inventor", "#x3d"],
        advice: AS_MESH,
    },
    UnsupportedFormat {
        name: "a grid of heights",
        signatures: &["ncols", "dsaa"],
        advice: "export it as XYZ points",
    },
    UnsupportedFormat {
        name: "a LAS or E57 scan",
        signatures: &["lasf", "astm-e57"],
        advice: "export it as PLY or XYZ",
    },
    AMF,
    BLENDER,
    UnsupportedFormat {
        name: "a Parasolid file",
        signatures: &["**abcdefghijklmnopqrstuvwxyz"],
        advice: "export it as STEP",
    },
    UnsupportedFormat { name: "a DWG file", signatures: &["ac10", "ac1.", "ac2."], advice: "save it as DXF" },
    UnsupportedFormat {
        name: "an FBX file",
        signatures: &["kaydara fbx", "; fbx", "fbxheaderextension"],
        advice: "export it as glTF or OBJ",
    },
    UnsupportedFormat {
        name: "binary G-code",
        signatures: &["gcde"],
        advice: "export it as plain G-code, with the slicer's binary G-code turned off",
    },
    UnsupportedFormat {
        name: "a Git LFS pointer, not the file itself",
        signatures: &["version https://git-lfs"],
        advice: "fetch that with `git lfs pull`",
    },
    UnsupportedFormat {
        name: "a web page",
        signatures: &["<!doctype html", "<html"],
        advice: "download the raw file instead",
    },
];
/// The signature of Zstandard, which Blender compresses its files with.
const ZSTANDARD: &[u8] = b"\x28\xb5\x2f\xfd";

impl UnsupportedFormat {
    fn refusal(&self) -> Error {
        Error::new(format_args!("this is {}; {}", self.name, self.advice))
    }
}

/// The error for a file of an unsupported format. `head` is its start as text, trimmed and in lower case.
pub(super) fn refusal(bytes: &[u8], head: &str, extension: &str) -> Option<Error> {
    if bytes.starts_with(ZSTANDARD) {
        if extension.starts_with("blend") {
            return Some(BLENDER.refusal());
        }
        return Some(Error::new(
            "this file is compressed with Zstandard; unpack it first or, if it is a Blender file, export it as glTF",
        ));
    }
    let is_amf = head.starts_with("<?xml") && head.contains("<amf");
    let starts_head = |signature: &&str| head.starts_with(signature);
    match UNSUPPORTED.iter().find(|format| format.signatures.iter().any(starts_head)) {
        Some(format) => Some(format.refusal()),
        None => is_amf.then(|| AMF.refusal()),
    }
}

/// The error for a ZIP archive that is not 3MF. `names` are its entries, in lower case.
pub(super) fn archive_refusal<'a>(mut names: impl Iterator<Item = &'a str>) -> Error {
    if names.any(|name| name.ends_with(".amf")) {
        return AMF.refusal();
    }
    Error::new("this is a compressed archive with no 3MF model in it; unpack it first")
}

#[cfg(test)]
mod tests {
    use crate::import::testing::assert_refused;

    #[test]
    fn each_is_refused_by_name_with_what_to_do() {
        let cases: [(&[u8], &str); 10] = [
            (b"# vtk DataFile Version 2.0\n0 0 0\n1 1 1", "VTK"),
            (b"NCOLS 3\nNROWS 2\n1 2 3\n4 5 6", "grid of heights"),
            (b"**ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefgh", "Parasolid file; export it as STEP"),
            (b"AC1032\0\0\0\0\0\0\x01", "DWG file; save it as DXF"),
            (b"Kaydara FBX Binary  \0\x1a\0", "FBX"),
            (b"; FBX 7.4.0 project file", "FBX"),
            (b"BLENDER-v300REND\0\0\0", "Blender"),
            (b"\x28\xb5\x2f\xfd\0\0\0", "Blender"),
            (b"<?xml version='1.0'?>\n<amf unit='millimeter'>", "AMF"),
            (b"GCDE\x01\0\0\0\x01\0", "binary G-code"),
        ];
        for (bytes, words) in cases {
            assert_refused(bytes, words);
        }
    }
}
