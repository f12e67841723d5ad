//! How a condition, a constraint or an objective appears in a mission file, and its registration.

use super::Context;
use crate::error::Error;
use crate::input::{Key, NodeTypes, Values};

#[derive(Debug, PartialEq)]
pub struct Definition {
    /// The `type` in `constraints`, or the value of `objective`. At a node only the keys appear.
    pub name: &'static str,
    /// The label in a form.
    pub title: &'static str,
    pub placement: Placement,
    pub keys: &'static [Key],
}

/// Where its keys stand.
#[derive(Debug, PartialEq)]
pub enum Placement {
    /// Among the keys of a node of these types.
    Node(NodeTypes),
    /// In an item of `constraints`.
    Constraints,
    /// Beside `objective`.
    Mission,
}

impl Definition {
    pub fn has_key(&self, name: &str) -> bool {
        self.keys.iter().any(|key| key.name == name)
    }

    pub fn node_types(&self) -> Option<&NodeTypes> {
        if let Placement::Node(types) = &self.placement { Some(types) } else { None }
    }
}

pub trait Defined: Sized {
    const DEFINITION: Definition;

    /// Errors name its own keys. A condition of a node is offered every node of its types, and
    /// gives `None` where it has nothing to hold.
    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error>;
}

/// Declares each `module::Type`, an enum of them all, and a macro that matches on that enum.
macro_rules! register {
    ($any:ident, $with_each:ident: $($module:ident::$kind:ident,)*) => {
        $(pub mod $module;)*

        #[derive(Debug, Clone, PartialEq)]
        pub enum $any {
            $($kind($module::$kind),)*
        }

        impl $any {
            pub const DEFINITIONS: &[$crate::constraints::Definition] =
                &[$(<$module::$kind as $crate::constraints::Defined>::DEFINITION,)*];

            /// Reads the one of this name. `None` if there is no such one, or it has nothing to hold.
            pub fn read(
                name: &str,
                values: &$crate::input::Values,
                context: &$crate::constraints::Context,
            ) -> Result<Option<Self>, $crate::error::Error> {
                use $crate::constraints::Defined;
                $(if name == $module::$kind::DEFINITION.name {
                    return Ok($module::$kind::read(values, context)?.map(Self::$kind));
                })*
                Ok(None)
            }
        }

        $(impl From<$module::$kind> for $any {
            fn from(one: $module::$kind) -> Self {
                Self::$kind(one)
            }
        })*

        macro_rules! $with_each {
            ($this:expr, $each:ident => $body:expr) => {
                match $this {
                    $($any::$kind($each) => $body,)*
                }
            };
        }
    };
}
