//! Small inputs for the unit tests.

use crate::{Located, Options, ReadError, Sources, Spec, read};

/// The default process of a text.
pub(crate) fn try_spec(text: &str) -> Result<Spec, Located<ReadError>> {
    let mut sources = Sources::default();
    let file = sources.add("test", text.to_owned());
    let document = read(&mut sources, file, &Options::default(), &mut |_, _| Ok(None))?;
    document.select(None).map(|(spec, _)| spec)
}

pub(crate) fn spec(text: &str) -> Spec {
    try_spec(text).unwrap()
}
