//! What can go wrong in a specification only once it runs.

use std::sync::Arc;

use ccs_syntax::{EvalError, Located};

use crate::Limit;

/// A run-time error at its place in the source.
pub type Fault = Arc<Located<RunError>>;

/// Why a state has no well-defined transitions.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum RunError {
    #[error(transparent)]
    Eval(#[from] EvalError),
    #[error("the input on `{0}` could receive any value\ngive it a range, as in `{0}?x:0..3`, or restrict the channel")]
    OpenInput(String),
    #[error("`{0}` calls itself again and again without an action")]
    Unguarded(String),
    #[error("this range has more than {0} values, and each would need a branch or a part of its own")]
    RangeTooLarge(usize),
    #[error("the process has more than {0} parallel parts")]
    TooManyParts(usize),
    #[error("the parallel parts of the process nest more than {0} deep")]
    TooDeep(usize),
    #[error("`par (x : *)` {0}")]
    Family(&'static str),
    #[error(transparent)]
    Limit(Limit),
}

impl RunError {
    /// Whether the specification may be sound, and only too large.
    pub fn is_limit(&self) -> bool {
        matches!(self, RunError::TooManyParts(_) | RunError::TooDeep(_) | RunError::Limit(_))
    }
}

/// A limit, as a system says it. The exploration that meets it turns it back.
pub fn limit_fault(limit: Limit) -> Fault {
    Arc::new(Located::new(RunError::Limit(limit), ccs_syntax::Span::NONE))
}
