//! Small inputs for the unit tests.

use std::sync::Arc;

use ccs_syntax::{Action, Kind, Options, Sources};

use crate::{Budget, Edge, Graph, Label, Labels, Network};

/// The network of the process `P`.
pub(crate) fn network(text: &str) -> Network {
    let mut sources = Sources::default();
    let file = sources.add("test.ccs", text.to_owned());
    let document = ccs_syntax::read(&mut sources, file, &Options::default(), &mut |_, _| Ok(None)).unwrap();
    let (spec, _) = document.select(Some("P")).unwrap();
    Network::new(Arc::new(spec), &Budget::unlimited())
}

/// The graph with these edges, each a source, an action and a target.
pub(crate) fn graph(edges: &[(u32, &str, u32)]) -> Graph {
    let mut graph = Graph::new(Labels::default());
    let last = edges.iter().map(|&(from, _, to)| from.max(to)).max().unwrap_or(0);
    for state in 0..=last {
        let mut row = Vec::new();
        for &(_, name, target) in edges.iter().filter(|&&(from, ..)| from == state) {
            let label = if name == "tau" { Label::TAU } else { graph.labels.add(Action::pure(name, Kind::Input)) };
            row.push(Edge { label, target });
        }
        graph.push_state(&mut row);
    }
    graph
}
