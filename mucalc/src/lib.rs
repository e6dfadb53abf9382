//! Formulae: reading them, what each can observe, checking them on a graph, and the evidence for a verdict.
//!
//! This crate knows nothing of reductions; it only says which ones a formula could not notice.

mod actions;
mod check;
mod error;
mod evidence;
mod fair;
mod formula;
mod ltl;
mod modality;
mod naming;
mod observe;
mod occurring;
mod pattern;
mod plain;
mod plan;
mod read;
mod regular;
mod scan;
mod solve;
mod stuttering;
mod syntax;
#[cfg(test)]
mod testing;
mod thompson;
mod translate;
mod vocabulary;

pub use actions::{ActionSet, Edges};
pub use check::{Checked, Checker};
pub use error::{FormulaError, NameNote, Unsupported};
pub use evidence::{Branch, Claim, Evidence};
pub use formula::{Formula, NodeId, Op, Quantifier, Sign};
pub use ltl::{BuchiState, Ltl, Temporal};
pub use naming::Naming;
pub use occurring::Occurring;
pub use pattern::{Expanded, Pattern};
pub use plain::{MU_KEYWORDS, Plain, plain};
pub use read::Flavour;
pub use syntax::{Properties, Property};
pub use vocabulary::Vocabulary;
