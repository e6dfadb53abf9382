//! The actions that a system has.

use std::sync::Arc;

use ccs_syntax::{Action, Data, Dialect, Expr, Fate, Kind, PRINT, Prefix, Spec, Term, Value, nearest, sort_of};
use indexmap::IndexMap;
use lts::Labels;
use lts::aut::Gates;
use rustc_hash::FxHashSet;

use crate::ActionSet;
use crate::actions::Glob;

/// One way in which a channel is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Usage {
    kind: Kind,
    /// Whether it has an index or passes a value.
    valued: bool,
}

impl Usage {
    fn pure(kind: Kind) -> Self {
        Usage { kind, valued: false }
    }

    /// Whether a name or a pattern could mean a channel that is used so. For a name, the channel must be its own.
    fn fits(self, channel: &str, atom: &ActionSet) -> bool {
        match atom {
            ActionSet::Channel { kinds, index, value, .. } => {
                kinds.contains(&self.kind) && (self.valued || index.is_none() && value.is_none())
            }
            _ => atom.contains(&Action::pure(channel, self.kind)) || self.valued && atom.reads_values_of(channel),
        }
    }
}

/// The names that a system knows.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The channels that it can show, each with the ways in which it is used.
    shown: IndexMap<Arc<str>, Vec<Usage>>,
    /// Every channel in its text.
    mentioned: FxHashSet<Arc<str>>,
    dialect: Option<Dialect>,
    /// The lines that a program may print, with `*` for each part that is computed.
    computed: Vec<String>,
    /// For a graph, the labels that other tools have written with data.
    pub(crate) gates: Gates,
}

impl Vocabulary {
    /// The vocabulary of a specification.
    pub fn of_spec(spec: &Spec) -> Self {
        let mut vocabulary = Vocabulary { dialect: Some(spec.dialect), ..Vocabulary::default() };
        for channel in sort_of(spec, spec[spec.root].body).iter() {
            vocabulary.show(&spec.terms[channel.name], Usage { kind: channel.kind, valued: channel.valued });
        }
        for &(name, kind) in spec.reduced_for.iter().flatten() {
            vocabulary.show(&spec.terms[name], Usage { kind, valued: spec.dialect == Dialect::Pseuco });
        }
        let mut filters = FxHashSet::default();
        for term in spec.reachable_terms() {
            match spec.terms[term] {
                Term::Prefix(prefix, _) if prefix.kind != Kind::Tau => {
                    vocabulary.mentioned.insert(spec.terms[prefix.name].clone());
                    if let Some(line) = printed_line(spec, &prefix)
                        && vocabulary.shown.contains_key(PRINT)
                    {
                        vocabulary.show(&line.name, Usage::pure(Kind::Output));
                    }
                }
                Term::Filter(_, filter) if filters.insert(filter) => {
                    for &(_, fate) in &spec.terms[filter].fates {
                        if let Fate::As(name) | Fate::Flipped(name) = fate {
                            vocabulary.mentioned.insert(spec.terms[name].clone());
                        }
                    }
                }
                _ => {}
            }
        }
        vocabulary
    }

    /// Adds names that are no slips of the hand, though the system never shows them.
    pub fn mention<'a>(&mut self, names: impl IntoIterator<Item = &'a Arc<str>>) {
        self.mentioned.extend(names.into_iter().cloned());
    }

    /// Adds inputs that a graph could have had, though none of its edges has them.
    pub fn declare<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        for name in names {
            if self.is_graph() && !self.knows(name) {
                self.show(&name.into(), Usage::pure(Kind::Input));
            }
        }
    }

    /// The vocabulary of a graph.
    pub fn of_labels(labels: &Labels) -> Self {
        let mut vocabulary = Vocabulary { gates: Gates::of(labels), ..Vocabulary::default() };
        for action in labels.iter().filter(|action| !action.is_tau()) {
            let valued = action.index.is_some() || action.value.is_some();
            vocabulary.show(&action.name, Usage { kind: action.kind, valued });
        }
        vocabulary
    }

    /// The vocabulary of a program, from the lines that it may print and the strings that it spells out.
    pub fn of_prints<'a>(lines: impl IntoIterator<Item = &'a str>, strings: impl IntoIterator<Item = &'a str>) -> Self {
        let mut vocabulary = Vocabulary::default();
        let (computed, fixed): (Vec<&str>, Vec<&str>) = lines.into_iter().partition(|line| line.contains('*'));
        let printable =
            strings.into_iter().filter(|string| computed.iter().any(|line| Glob::new(line).matches(string)));
        for line in fixed.into_iter().chain(printable) {
            vocabulary.show(&line.into(), Usage::pure(Kind::Output));
        }
        Vocabulary { computed: computed.into_iter().map(str::to_owned).collect(), ..vocabulary }
    }

    /// Whether a name fits a computed line that has more to it than the computed part.
    fn is_computed(&self, name: &str) -> bool {
        self.computed.iter().any(|line| line != "*" && Glob::new(line).matches(name))
    }

    /// Adds the names of another system, for comparing the two.
    pub fn merge(&mut self, other: &Vocabulary) {
        for (name, uses) in &other.shown {
            for &usage in uses {
                self.show(name, usage);
            }
        }
        self.mention(&other.mentioned);
        self.computed.extend(other.computed.iter().cloned());
        self.gates.merge(&other.gates);
    }

    /// The dialect of the specification, unless the system is a graph.
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    /// A way to write the internal action that no visible one has.
    pub fn tau(&self) -> &'static str {
        [self.dialect.map_or("tau", Dialect::tau), "τ"].into_iter().find(|word| self.is_tau(word)).unwrap_or("τ")
    }

    fn show(&mut self, name: &Arc<str>, usage: Usage) {
        let uses = self.shown.entry(name.clone()).or_default();
        if !uses.contains(&usage) {
            uses.push(usage);
        }
    }

    /// Whether the system has no text, and so no dialect.
    pub(crate) fn is_graph(&self) -> bool {
        self.dialect.is_none()
    }

    /// Whether a name is in the system's text, but is never shown.
    pub(crate) fn hides(&self, name: &str) -> bool {
        self.mentioned.contains(name) && !self.shown.contains_key(name)
    }

    pub(crate) fn has_only_output(&self, name: &str) -> bool {
        match self.shown.get(name) {
            Some(uses) => uses.iter().all(|usage| usage.kind == Kind::Output),
            None => self.is_computed(name),
        }
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.shown.contains_key(name) || self.mentioned.contains(name)
    }

    /// Whether an item is the empty sequence of a weak modality.
    pub(crate) fn is_epsilon(&self, item: &str) -> bool {
        item == "ε" || item == "eps" && !self.knows(item) && self.dialect != Some(Dialect::CwbNc)
    }

    pub(crate) fn is_tau(&self, item: &str) -> bool {
        match item {
            "τ" => true,
            _ if self.knows(item) => false,
            "t" => true,
            "tau" => self.dialect != Some(Dialect::CwbNc),
            "i" => matches!(self.dialect, None | Some(Dialect::Pseuco)),
            _ => false,
        }
    }

    /// Whether a name or a pattern fits some line that a program computes.
    pub(crate) fn may_print(&self, atom: &ActionSet) -> bool {
        match atom {
            ActionSet::Channel { name, kinds, index: None, value: None } => {
                kinds.contains(&Kind::Output) && self.is_computed(name)
            }
            ActionSet::Matching(_) => self.computed.iter().any(|line| atom.may_be(line)),
            _ => false,
        }
    }

    /// Whether a name or a pattern fits some channel that the system can show.
    pub(crate) fn shows(&self, atom: &ActionSet) -> bool {
        match atom {
            ActionSet::Channel { name, .. } => {
                self.shown.get(name).is_some_and(|uses| uses.iter().any(|usage| usage.fits(name, atom)))
            }
            _ => self.shown.iter().any(|(name, uses)| uses.iter().any(|usage| usage.fits(name, atom))),
        }
    }

    /// The closest action, as a formula would write it.
    pub(crate) fn nearest(&self, name: &str) -> Option<String> {
        if name == "tau" {
            return Some("t".to_owned());
        }
        let mut gates: Vec<&str> = self.gates.names().collect();
        gates.sort_unstable();
        let name = nearest(name, self.shown.keys().map(|name| &**name).chain(gates))?;
        Some(Action::pure(name, self.shown.get(name).map_or(Kind::Input, |uses| uses[0].kind)).to_string())
    }
}

/// The action of `$print!"text"`.
fn printed_line(spec: &Spec, prefix: &Prefix) -> Option<Action> {
    let Data::Value(value) = prefix.data else { return None };
    match &spec.terms[value] {
        Expr::Literal(Value::Str(text)) if *spec.terms[prefix.name] == *PRINT => Some(Action::printed(text)),
        _ => None,
    }
}
