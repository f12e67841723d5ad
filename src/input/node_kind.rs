//! The types of node, and the sets of them to which a key can belong.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    #[default]
    Launch,
    Flyby,
    Rendezvous,
    Intercept,
    Entry,
    Point,
    Orbit,
}

/// The nodes that may have some key.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NodeTypes {
    pub kinds: &'static [NodeKind],
    /// Whether the flight must go on from the node.
    pub is_never_last: bool,
    /// Completes "belongs to", in the refusal of the key at any other node.
    pub phrase: &'static str,
}

impl NodeTypes {
    pub const ALL: Self = {
        use NodeKind::{Entry, Flyby, Intercept, Launch, Orbit, Point, Rendezvous};
        Self::of(&[Launch, Flyby, Rendezvous, Intercept, Entry, Point, Orbit], "a node")
    };
    pub const LAUNCH: Self = Self::of(&[NodeKind::Launch], "the `launch`");
    pub const STAY: Self = Self {
        is_never_last: true,
        ..Self::of(&[NodeKind::Rendezvous], "a `rendezvous` that is not the last node")
    };

    pub const fn of(kinds: &'static [NodeKind], phrase: &'static str) -> Self {
        Self { kinds, is_never_last: false, phrase }
    }

    pub fn includes(&self, kind: NodeKind, is_last: bool) -> bool {
        self.kinds.contains(&kind) && !(is_last && self.is_never_last)
    }
}
