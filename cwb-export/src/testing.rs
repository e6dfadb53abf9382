//! Small inputs for the unit tests.

use std::sync::Arc;

use ccs_syntax::{Options, Sources, Spec, Text};
use lts::Budget;
use mucalc::{Flavour, Formula, Naming, Properties, Vocabulary};

use crate::{Asked, Export, ExportError};

/// The default process of a text.
pub(crate) fn spec(text: &str) -> Arc<Spec> {
    let mut sources = Sources::default();
    let file = sources.add("test", text.to_owned());
    let document = ccs_syntax::read(&mut sources, file, &Options::default(), &mut |_, _| Ok(None)).unwrap();
    let (spec, _) = document.select(None).unwrap();
    Arc::new(spec)
}

type Format = fn(&Arc<Spec>, Asked<'_>, &Budget) -> Result<Export, ExportError>;

/// The property file of a system with one formula.
pub(crate) fn exported(format: Format, system: &str, source: &str) -> Result<String, ExportError> {
    let spec = spec(system);
    let vocabulary = Vocabulary::of_spec(&spec);
    let mut properties = Properties::default();
    let property = properties.read_formula(Text::new(source), Flavour::Standard)?;
    let formula = Formula::new(&properties, &property, &vocabulary, Naming::Helpful, &mut Vec::new())?;
    let chosen = [(property, source.to_owned(), formula)];
    let asked = Asked { properties: &properties, chosen: &chosen, vocabulary: &vocabulary, naming: Naming::Helpful };
    Ok(format(&spec, asked, &Budget::unlimited())?.properties.unwrap())
}
