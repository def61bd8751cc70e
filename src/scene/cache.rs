//! What has been built of a scene, so that it is shared between copies and kept from one value of a slider to the next.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use crate::world::{Node, Shape};

/// A node or a shape of the file, and the values that it depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) place: Place,
    pub(super) values: Vec<u64>,
    pub(super) detached: Vec<usize>,
    pub(super) passed: Vec<(String, u64)>,
    pub(super) is_outline: bool,
}

/// Identifies a spec by its address and its size. The address alone could be shared by a node and its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    address: usize,
    size: usize,
}

impl Place {
    pub(super) fn of<T>(spec: &T) -> Self {
        Self { address: std::ptr::from_ref(spec).addr(), size: size_of::<T>() }
    }
}

/// An entry lasts for as long as some world uses it.
#[derive(Debug, Default)]
pub(super) struct Cache {
    pub(super) nodes: FxHashMap<Key, Weak<Node>>,
    pub(super) shapes: FxHashMap<Key, Shape>,
}

impl Cache {
    pub(super) fn forget_unused(&mut self) {
        self.nodes.retain(|_, node| node.strong_count() > 0);
        self.shapes.retain(|_, shape| match shape {
            Shape::Mesh(mesh) => Arc::strong_count(mesh) > 1,
            Shape::Solid(solid) => Arc::strong_count(solid) > 1,
            Shape::Curves(curves) => Arc::strong_count(curves) > 1,
            Shape::Filled(polygon) => Arc::strong_count(polygon) > 1,
            Shape::Label(text, _) => Arc::strong_count(text) > 1,
        });
    }
}
