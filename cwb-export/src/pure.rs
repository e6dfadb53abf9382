//! Pure CCS for a specification that has values or other things that the workbenches lack.
//!
//! A specification that is pure already stays as it is. Any other is expanded.

use std::sync::Arc;

use ccs_syntax::{Action, Data, Fate, Kind, Name, Spec, Spelling, Term, Terms, comment, print_as, renaming, sort_of};
use lts::{Budget, Halt};

use crate::Alphabet;
use crate::expansion::expand;
use crate::tables::Tables;

/// An action of the original, with the channel that stands for it.
pub(crate) struct StandIn {
    pub(crate) action: Action,
    pub(crate) name: Name,
    pub(crate) kind: Kind,
}

impl StandIn {
    /// A channel that stands for itself.
    fn unchanged(terms: &Terms, name: Name, kind: Kind) -> Self {
        StandIn { action: Action::pure(&terms[name], kind), name, kind }
    }

    fn is_renamed(&self, terms: &Terms) -> bool {
        self.action.name != terms[self.name] || self.action.index.is_some() || self.action.value.is_some()
    }

    fn spelled(&self, terms: &Terms, spelling: &Spelling) -> String {
        format!("{}{}", if self.kind == Kind::Output { "'" } else { "" }, spelling.action(terms, self.name))
    }
}

/// A specification that CWB-NC and CAAL can read.
pub(crate) struct Pure {
    pub(crate) spec: Arc<Spec>,
    /// The visible actions.
    pub(crate) actions: Vec<StandIn>,
    /// If it was expanded, what is sent in each handshake.
    pub(crate) links: Vec<StandIn>,
    /// If it was expanded, each component with its first definition.
    pub(crate) components: Vec<(String, Name)>,
}

impl Pure {
    pub(crate) fn new(spec: &Arc<Spec>, budget: &Budget) -> Result<Self, Halt> {
        let mut pure = if is_pure(spec) {
            let shown = sort_of(spec, spec[spec.root].body);
            let actions = shown.iter().map(|channel| StandIn::unchanged(&spec.terms, channel.name, channel.kind));
            Pure { spec: spec.clone(), actions: actions.collect(), links: Vec::new(), components: Vec::new() }
        } else {
            let Tables { network, automata, .. } = Tables::new(spec, budget)?;
            expand(&network, &automata)
        };
        // A reduced specification still knows the actions that it was reduced for.
        for &(name, kind) in pure.spec.reduced_for.iter().flatten() {
            if !pure.actions.iter().any(|known| known.name == name && known.kind == kind) {
                pure.actions.push(StandIn::unchanged(&pure.spec.terms, name, kind));
            }
        }
        Ok(pure)
    }

    /// The names of its visible channels.
    pub(crate) fn channels(&self) -> impl Iterator<Item = &str> {
        self.actions.iter().map(|visible| &*self.spec.terms[visible.name])
    }

    /// Its text, under a comment that lists every name that has changed.
    pub(crate) fn print(&self, spelling: &Spelling) -> String {
        let terms = &self.spec.terms;
        let mut changes = Vec::new();
        // The printer lists the names that only the spelling has changed.
        for stand_in in self.actions.iter().chain(&self.links).filter(|stand_in| stand_in.is_renamed(terms)) {
            changes.push(renaming(&stand_in.action.to_string(), &stand_in.spelled(terms, spelling)));
        }
        for (component, name) in &self.components {
            changes.push(renaming(component, spelling.process(terms, *name)));
        }
        let gap = if changes.is_empty() { "" } else { "\n" };
        comment(spelling.dialect(), &changes.join("\n")) + gap + &print_as(&self.spec, spelling)
    }

    pub(crate) fn alphabet(&self, spelling: &Spelling) -> Alphabet {
        self.actions
            .iter()
            .map(|visible| (visible.action.clone(), visible.spelled(&self.spec.terms, spelling)))
            .collect()
    }
}

fn is_pure(spec: &Spec) -> bool {
    spec.reachable_terms().into_iter().all(|term| match &spec.terms[term] {
        Term::Nil | Term::Sum(_) | Term::Par(_) => true,
        Term::Call(_, arguments) => arguments.is_empty(),
        Term::Prefix(prefix, _) => {
            prefix.index.is_none() && prefix.data == Data::None && !matches!(prefix.kind, Kind::Plain | Kind::Exit)
        }
        Term::Filter(_, filter) => {
            let filter = &spec.terms[*filter];
            !filter.blocks_others && filter.fates.iter().all(|(_, fate)| matches!(fate, Fate::Blocked | Fate::As(_)))
        }
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use lts::Budget;

    use super::{Pure, is_pure};
    use crate::tables::Tables;
    use crate::testing::spec;

    #[test]
    fn a_pure_specification_stays_as_it_is() {
        let spec = spec("proc P = (a.P + 'b.nil)[c/a]");
        assert!(Arc::ptr_eq(&Pure::new(&spec, &Budget::unlimited()).unwrap().spec, &spec));
    }

    #[test]
    fn each_value_gets_a_channel_and_the_states_stay() {
        let budget = Budget::unlimited();
        let original = spec("P := get?x:0..1.m!x.P\nQ := m?y.put!y.Q\n(P | Q) \\ {m}");
        let pure = Pure::new(&original, &budget).unwrap();
        assert!(is_pure(&pure.spec));
        let mut channels = Vec::from_iter(pure.channels());
        channels.sort_unstable();
        assert_eq!(channels, ["get_0", "get_1", "put_0", "put_1"]);
        assert_eq!(pure.links.len(), 2);
        assert_eq!([&original, &pure.spec].map(|spec| Tables::new(spec, &budget).unwrap().states), [Some(9); 2]);
    }
}
