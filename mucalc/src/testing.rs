//! Small inputs for the unit tests.

use ccs_syntax::{Action, Kind, Located, Text};
use lts::{Budget, Edge, Graph, Label, Labels, Path};

use crate::{Checked, Flavour, Formula, FormulaError, Ltl, Naming, Properties, Vocabulary};

/// The internal action, and the inputs `a`, `b` and `c`.
pub(crate) fn labels() -> Labels {
    let mut labels = Labels::default();
    for name in ["a", "b", "c"] {
        labels.add(Action::pure(name, Kind::Input));
    }
    labels
}

pub(crate) fn vocabulary() -> Vocabulary {
    Vocabulary::of_labels(&labels())
}

/// A graph from its edges, such as `0a1 1t0`: a digit, an action or `t`, and a digit. A further digit names the
/// component that moves.
pub(crate) fn graph(edges: &str) -> Graph {
    let mut graph = Graph::new(labels());
    let mut rows = vec![Vec::new()];
    for edge in edges.split_whitespace().map(str::as_bytes) {
        let source = usize::from(edge[0] - b'0');
        let target = usize::from(edge[2] - b'0');
        let mut label = Label::new("tabc".find(char::from(edge[1])).unwrap());
        if let Some(mover) = edge.get(3) {
            label = graph.labels.add_moved(label, [usize::from(mover - b'0')].into_iter(), lts::Fairness::Weak);
        }
        rows.resize(rows.len().max(source.max(target) + 1), Vec::new());
        rows[source].push(Edge { label, target: target as u32 });
    }
    for mut row in rows {
        graph.push_state(&mut row);
    }
    graph
}

pub(crate) fn try_formula(text: &str) -> Result<Formula, Located<FormulaError>> {
    let mut properties = Properties::default();
    let property = properties.read_formula(Text::new(text), Flavour::Standard)?;
    Formula::new(&properties, &property, &vocabulary(), Naming::Helpful, &mut Vec::new())
}

pub(crate) fn formula(text: &str) -> Formula {
    try_formula(text).unwrap()
}

pub(crate) fn try_ltl(text: &str) -> Result<Ltl, Located<FormulaError>> {
    Ltl::read(Text::new(text), &vocabulary(), Naming::Helpful, &mut Vec::new())
}

pub(crate) fn ltl(text: &str) -> Ltl {
    try_ltl(text).unwrap()
}

pub(crate) fn check(text: &str, graph: &Graph) -> Checked {
    formula(text).check(graph, &Budget::unlimited()).unwrap().unwrap()
}

/// The actions of a path, with its loop in parentheses: `a(bc)`.
pub(crate) fn word(graph: &Graph, path: &Path) -> String {
    let mut word: String =
        path.edges.iter().map(|edge| graph.labels[edge.label].name.chars().next().unwrap_or('t')).collect();
    if let Some(start) = path.loop_from {
        word.insert(start, '(');
        word.push(')');
    }
    word
}
