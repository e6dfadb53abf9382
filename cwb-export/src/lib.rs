//! Specifications and their properties in the formats of other tools.

mod caal;
mod commands;
mod cwb_nc;
mod expansion;
mod identifier;
mod mcrl2;
mod own;
mod promela;
mod pure;
mod tables;
#[cfg(test)]
mod testing;

pub use caal::{caal, caal_project};
use ccs_syntax::{Action, Located};
pub use cwb_nc::cwb_nc;
pub use mcrl2::{declared_actions, mcrl2};
use mucalc::{ActionSet, Formula, FormulaError, Naming, Properties, Property, Vocabulary};
pub use own::{is_own, sealed};
pub use promela::promela;

/// The properties that go with an export.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    /// All that have been read.
    pub properties: &'a Properties,
    /// Those to export, each with its text and its translation.
    pub chosen: &'a [(Property, String, Formula)],
    /// The names of the system that they were written for.
    pub vocabulary: &'a Vocabulary,
    /// How their names are taken.
    pub naming: Naming,
}

/// The texts of an export.
#[derive(Clone, Debug)]
pub struct Export {
    /// The system.
    pub system: String,
    /// Its properties, if there are any and the format keeps them apart.
    pub properties: Option<String>,
}

/// Why there is no export.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    /// The system had to be explored for its values, and that did not finish.
    #[error(transparent)]
    Halt(#[from] lts::Halt),
    /// A property cannot be written out.
    #[error(transparent)]
    Formula(#[from] Located<FormulaError>),
    /// The format has no way to say what a property says.
    #[error("{0}")]
    Inexpressible(Located<&'static str>),
}

/// Shared parts of a formula are written out each time, so its text could grow beyond this.
const LONGEST_FORMULA: usize = 1 << 22;

impl ExportError {
    fn too_large(formula: ccs_syntax::Span) -> Self {
        ExportError::Inexpressible(Located::new("this formula is too large to write out", formula))
    }
}

/// The actions of a modality.
fn steps(formula: &Formula, set: usize) -> &ActionSet {
    formula.sets()[set].actions().expect("a formula with conditions is refused before it is exported")
}

/// The visible actions of the original system, each as the export writes it.
type Alphabet = Vec<(Action, String)>;
