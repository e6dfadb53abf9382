//! Small inputs for the unit tests.

use std::sync::Arc;

use ccs_syntax::{Options, Sources};
use lts::{Budget, Closed, Equivalence, Network, Observation};

use crate::cluster::{Visible, components};
use crate::compose::Composition;
use crate::product::Product;

/// One cluster for each component of the process `P`, not minimised. Every action is visible.
pub(crate) fn composition(text: &str) -> Composition {
    let mut sources = Sources::default();
    let file = sources.add("test.ccs", text.to_owned());
    let document = ccs_syntax::read(&mut sources, file, &Options::default(), &mut |_, _| Ok(None)).unwrap();
    let (spec, _) = document.select(Some("P")).unwrap();
    let budget = Budget::unlimited();
    let mut network = Network::new(Arc::new(spec), &budget);
    let automata = network.close(&[0], Closed::Whole(1000), 1000, &budget).unwrap().unwrap();
    let visible = Visible::of(&network, &automata, &Observation::new(Equivalence::Branching, |_| true));
    let (alphabet, clusters) = components(&automata, visible, None, &budget).unwrap();
    Composition::new(alphabet, clusters, Equivalence::Branching)
}

/// Those clusters side by side.
pub(crate) fn product(text: &str) -> Product {
    Product::new(&composition(text))
}
