//! The changes that make an impossible mission fly, as Design's buttons.

use serde::Serialize;
use serde_json::Value;

use crate::mission::Mission;
use crate::solve::advice;

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Offer {
    /// They follow "It flies with".
    pub words: String,
    /// Fields of the mission, and their new values.
    #[tsify(type = "[string, unknown][]")]
    pub changes: Vec<(String, Value)>,
    /// The file of a flight with those changes, to start from.
    pub result: String,
}

/// For a mission that was read from its infeasible result.
pub fn offers(mission: &Mission) -> Vec<Offer> {
    let shown = |offer: advice::Offer| Offer {
        words: offer.words(),
        result: crate::json::write(&offer.result),
        changes: offer.changes.into_iter().map(|change| (change.field, change.value)).collect(),
    };
    mission
        .previous
        .iter()
        .flat_map(|refusal| advice::offers(mission, refusal))
        .map(shown)
        .collect()
}
