//! Runs the threads of a translated program, from its terms and its roles.
//!
//! A [`Machine`] says what one thread offers to do, and where it is after that. It computes the same as the rules of CCS
//! would, but on compiled expressions, and on values that are each one [`Word`]. It knows nothing of other threads, of
//! memory or of searches.
//!
//! It is internal to ccsred, and may change in any release.

mod calc;
mod code;
mod lists;
mod outlook;
mod places;
mod registers;
mod renaming;
mod shortcut;
mod steps;
mod words;

pub use code::Names;
pub use lists::{Lists, Trees};
pub use outlook::{Outlook, Touch, Touches};
pub use places::{Cursor, Machine, PlaceId};
pub use renaming::{Mention, Renaming};
pub use steps::{Memory, Offer};
pub use words::{Word, Words, Zone, Zones, mix};
