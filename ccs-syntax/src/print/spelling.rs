//! Names that a dialect can read, for those that it cannot.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::read::token::{CWB_NC_KEYWORDS, Token, tokens};
use crate::{Dialect, Fate, Kind, Name, Spec, Term, Terms, Text};

/// Processes and sets share one rule, and actions have another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Role {
    Process,
    Action,
}

/// How the names of one specification are written in one dialect. Different names stay different.
#[derive(Clone, Debug)]
pub struct Spelling {
    dialect: Dialect,
    changed: IndexMap<(Role, Name), String>,
}

impl Spelling {
    /// Keeps each name that the dialect reads as it is meant, unless it is among the `reserved`.
    pub fn new(spec: &Spec, dialect: Dialect, reserved: &[&str]) -> Self {
        let names = names(spec);
        let usable = |role: Role, text: &str| !reserved.contains(&text) && is_legal(dialect, role, text);
        let mut taken: FxHashSet<(Role, String)> =
            names.iter().map(|&(role, name)| (role, spec.terms[name].to_string())).collect();
        let mut changed = IndexMap::new();
        for &(role, name) in names.iter().filter(|&&(role, name)| !usable(role, &spec.terms[name])) {
            let stem = plain(dialect, role, &spec.terms[name]);
            let numbers = (2..10).chain(taken.len() + 10..);
            let mut choices =
                [stem.clone(), format!("{stem}_")].into_iter().chain(numbers.map(|n| format!("{stem}_{n}")));
            let free = choices.find(|choice| usable(role, choice) && taken.insert((role, choice.clone())));
            changed.insert((role, name), free.expect("the choices have no end"));
        }
        Spelling { dialect, changed }
    }

    pub(super) fn unchanged(dialect: Dialect) -> Self {
        Spelling { dialect, changed: IndexMap::new() }
    }

    /// The dialect to write.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// How a process or a set is written.
    pub fn process<'a>(&'a self, terms: &'a Terms, name: Name) -> &'a str {
        self.changed.get(&(Role::Process, name)).map_or(&*terms[name], String::as_str)
    }

    /// How a channel is written.
    pub fn action<'a>(&'a self, terms: &'a Terms, name: Name) -> &'a str {
        self.changed.get(&(Role::Action, name)).map_or(&*terms[name], String::as_str)
    }

    /// Each name that had to change, with its new spelling.
    pub fn changes<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.changed.iter().map(|((_, name), new)| (&*terms[*name], new.as_str()))
    }
}

/// Every name that a printed specification holds.
fn names(spec: &Spec) -> crate::Interner<(Role, Name)> {
    let mut names: crate::Interner<_> =
        spec.reachable_definitions().into_iter().map(|definition| (Role::Process, spec[definition].name)).collect();
    let mut filters = FxHashSet::default();
    for term in spec.reachable_terms() {
        match spec.terms[term] {
            Term::Prefix(prefix, _) if !matches!(prefix.kind, Kind::Tau | Kind::Exit) => {
                names.insert((Role::Action, prefix.name));
            }
            Term::Filter(_, filter) if filters.insert(filter) => {
                names.extend(spec.terms[filter].label.map(|label| (Role::Process, label)));
                for &(old, fate) in &spec.terms[filter].fates {
                    names.insert((Role::Action, old));
                    if let Fate::As(new) | Fate::Flipped(new) = fate {
                        names.insert((Role::Action, new));
                    }
                }
            }
            _ => {}
        }
    }
    let observed = spec.reduced_for.iter().flatten().filter(|&&(_, kind)| kind != Kind::Exit);
    names.extend(observed.map(|&(name, _)| (Role::Action, name)));
    names
}

impl Dialect {
    /// Whether it reads a text as the name of an action, just as it is.
    pub fn can_name_action(self, text: &str) -> bool {
        is_legal(self, Role::Action, text)
    }
}

fn is_legal(dialect: Dialect, role: Role, text: &str) -> bool {
    let reserved: &[&str] = match dialect {
        Dialect::CwbNc => &CWB_NC_KEYWORDS,
        Dialect::Edinburgh => &["eps"],
        Dialect::Caal => &[],
        Dialect::Pseuco => &["i", "e", "when"],
    };
    let whole = match tokens(Text::new(text), dialect).next().map(|first| first.token) {
        Some(Token::Upper(word)) => role == Role::Process && word == text,
        Some(Token::Lower(word)) => (role == Role::Action || dialect == Dialect::CwbNc) && word == text,
        _ => false,
    };
    let starts_well = dialect != Dialect::Pseuco || text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '$');
    whole && starts_well && !reserved.contains(&text) && crate::straighten(text) == text
}

/// A name of letters, digits and underscores that starts as its role needs.
fn plain(dialect: Dialect, role: Role, text: &str) -> String {
    let pieces: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|p| !p.is_empty()).collect();
    let mut name = pieces.join("_");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, if role == Role::Process { 'P' } else { 'a' });
    }
    match role {
        _ if dialect == Dialect::CwbNc => {}
        Role::Process => name[..1].make_ascii_uppercase(),
        Role::Action => name[..1].make_ascii_lowercase(),
    }
    name
}
