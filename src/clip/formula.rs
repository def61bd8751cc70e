//! Intersections and unions of half-spaces, as a Boolean formula.

/// A formula without negation: a complement is pushed down to the leaves, where it flips planes.
/// Making any leaf true can therefore only make the formula true, which the trivial tests rely on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Formula<Leaf> {
    #[default]
    Everything,
    Nothing,
    Leaf(Leaf),
    All(Vec<Formula<Leaf>>),
    Any(Vec<Formula<Leaf>>),
}

impl<Leaf> From<bool> for Formula<Leaf> {
    fn from(holds: bool) -> Self {
        if holds { Self::Everything } else { Self::Nothing }
    }
}

impl<Leaf> Formula<Leaf> {
    /// The intersection of `parts`, with constants folded away.
    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Nothing => return Self::Nothing,
                Self::Everything => {}
                Self::All(inner) => kept.extend(inner),
                other => kept.push(other),
            }
        }
        if kept.len() > 1 { Self::All(kept) } else { kept.pop().unwrap_or(Self::Everything) }
    }

    /// The union of `parts`, with constants folded away.
    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Everything => return Self::Everything,
                Self::Nothing => {}
                other => kept.push(other),
            }
        }
        if kept.len() > 1 { Self::Any(kept) } else { kept.pop().unwrap_or(Self::Nothing) }
    }

    /// Replaces each leaf, and simplifies.
    pub(super) fn substitute<New>(&self, replace: &mut impl FnMut(&Leaf) -> Formula<New>) -> Formula<New> {
        match self {
            Self::Everything => Formula::Everything,
            Self::Nothing => Formula::Nothing,
            Self::Leaf(leaf) => replace(leaf),
            Self::All(parts) => Formula::all(parts.iter().map(|part| part.substitute(replace))),
            Self::Any(parts) => Formula::any(parts.iter().map(|part| part.substitute(replace))),
        }
    }

    /// De Morgan's laws, with `flip` for the complement of a leaf.
    pub(super) fn complement(&self, flip: &impl Fn(&Leaf) -> Leaf) -> Self {
        match self {
            Self::Everything => Self::Nothing,
            Self::Nothing => Self::Everything,
            Self::Leaf(leaf) => Self::Leaf(flip(leaf)),
            Self::All(parts) => Self::any(parts.iter().map(|part| part.complement(flip))),
            Self::Any(parts) => Self::all(parts.iter().map(|part| part.complement(flip))),
        }
    }

    pub(super) fn holds(&self, leaf_holds: &impl Fn(&Leaf) -> bool) -> bool {
        match self {
            Self::Everything => true,
            Self::Nothing => false,
            Self::Leaf(leaf) => leaf_holds(leaf),
            Self::All(parts) => parts.iter().all(|part| part.holds(leaf_holds)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(leaf_holds)),
        }
    }

    /// The first leaf for which `wanted` holds.
    pub(super) fn find(&self, wanted: &impl Fn(&Leaf) -> bool) -> Option<&Leaf> {
        match self {
            Self::Everything | Self::Nothing => None,
            Self::Leaf(leaf) => wanted(leaf).then_some(leaf),
            Self::All(parts) | Self::Any(parts) => parts.iter().find_map(|part| part.find(wanted)),
        }
    }

    pub(super) fn leaves(&self) -> Vec<&Leaf> {
        match self {
            Self::Everything | Self::Nothing => Vec::new(),
            Self::Leaf(leaf) => vec![leaf],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::leaves).collect(),
        }
    }
}
