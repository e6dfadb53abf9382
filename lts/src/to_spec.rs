//! A graph as ordinary CCS: one definition for each state.

use ccs_syntax::{Action, Data, DefId, Definition, Dialect, Expr, Kind, PRINT, Prefix, Span, Spec, Term, Terms};

use crate::Graph;

/// The prefix that does exactly this action.
fn prefix(terms: &mut Terms, action: &Action, dialect: Dialect) -> Prefix {
    let is_line = action.kind == Kind::Output && action.index.is_none() && action.value.is_none();
    if dialect == Dialect::Pseuco && is_line && !dialect.can_name_action(&action.name) {
        let text = if action.name.ends_with('\n') { format!("{}\n", action.name) } else { action.name.to_string() };
        let printing = Action { value: Some(text.as_str().into()), ..Action::pure(PRINT, Kind::Output) };
        return prefix(terms, &printing, dialect);
    }
    let index = action.index.clone().map(|value| terms.expr(Expr::Literal(value), Span::NONE));
    let value = action.value.clone().map(|value| terms.expr(Expr::Literal(value), Span::NONE));
    let data = value.map_or(Data::None, Data::Value);
    Prefix { kind: action.kind, name: terms.name(&action.name), index, data, guard: None }
}

/// A specification whose system, called `name`, has this complete graph. State 3 is called `name_3`.
pub fn to_spec(graph: &Graph, name: &str, dialect: Dialect) -> Spec {
    let mut terms = Terms::default();
    let prefixes: Vec<Prefix> = graph.labels.iter().map(|action| prefix(&mut terms, action, dialect)).collect();
    let mut definitions = Vec::new();
    for state in 0..graph.states() {
        let mut branches = Vec::new();
        for edge in graph.edges(state) {
            let stops = edge.target != 0 && graph.edges(edge.target as usize).is_empty();
            let next =
                terms.add(if stops { Term::Nil } else { Term::Call(DefId::new(edge.target as usize), Box::new([])) });
            branches.push(terms.add(Term::Prefix(prefixes[edge.label.index()], next)));
        }
        let name = terms.name(&if state == 0 { name.to_owned() } else { format!("{name}_{state}") });
        let body = terms.add(Term::Sum(branches.into()));
        definitions.push(Definition { name, parameters: Box::new([]), body, span: Span::NONE });
    }
    Spec::new(terms, definitions, DefId::new(0), dialect)
}
