//! What saved searches and sweeps have in common.

use std::str::FromStr;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::json;
use crate::mission::check_format;

/// The largest saved state. A search holds some eighty results, in its archive and its chains.
const MAX_BYTES: usize = 25 * json::MAX_BYTES;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum StudyKind {
    Search,
    Sweep,
}

pub fn read<T: DeserializeOwned>(kind: StudyKind, text: &str) -> Result<T, Error> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
        kind: StudyKind,
    }
    let header: Header = json::read_up_to(MAX_BYTES, "state", text)?;
    check_format(header.format)?;
    if header.kind != kind {
        return Err(Error::new("kind", format!("must be `{kind:?}`").to_lowercase()));
    }
    json::read_up_to(MAX_BYTES, "state", text)
}

/// One of several parts of a study, written `I/N` with I from 1 to N. The default is the whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard([u32; 2]);

impl Shard {
    /// From zero.
    pub(crate) fn index(self) -> u32 {
        self.0[0] - 1
    }

    pub(crate) fn holds(self, job: usize) -> bool {
        job % self.0[1] as usize == self.index() as usize
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self([1, 1])
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('/').and_then(|(index, count)| {
            Some([index.trim().parse().ok()?, count.trim().parse().ok()?])
        });
        parts
            .filter(|[index, count]| (1..=*count).contains(index))
            .map(Self)
            .ok_or_else(|| "must be I/N, such as 3/8, with I from 1 to N".into())
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(Shard([index, count]): Shard) -> Self {
        format!("{index}/{count}")
    }
}
