//! Matches the names in a formula to the actions of a system.
//!
//! A name that matches nothing makes a box hold for no reason, so no such name passes in silence. Text that could not
//! be a name at all is always an error.

use ccs_syntax::{Kind, Located, Value, closing_bracket, read_value, without_blanks};
use lts::aut::Form;

use crate::actions::Glob;
use crate::regular::Item;
use crate::{ActionSet, FormulaError, NameNote, Vocabulary};

/// How strictly names are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// A bare name may mean an output, and an unknown name is an error.
    Helpful,
    /// Names are as written, and an unknown one is a warning.
    Exact,
}

pub(crate) type Notes = Vec<Located<NameNote>>;

/// How well a system knows an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It has such an action.
    Present,
    /// It may print such a line, of which a part is computed.
    Printable,
    /// Its text has the name, but it never shows it.
    Restricted,
    Absent,
}

/// What an item means in one system.
pub(crate) struct Reading {
    pub(crate) set: ActionSet,
    pub(crate) standing: Standing,
    /// The name without its direction and values, or the pattern.
    name: String,
    /// Whether a bare name was taken for an output.
    turned: bool,
}

/// An action as it is written.
struct Written<'a> {
    name: &'a str,
    /// `None` for a bare name.
    kind: Option<Kind>,
    index: Option<Value>,
    value: Option<Value>,
}

/// Whether a text is spelled as actions are in some dialect, with no operator in it.
pub(crate) fn looks_like_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c))
        && text.chars().all(|c| c.is_alphanumeric() || "_'-#^$".contains(c))
}

pub(crate) fn add_note(notes: &mut Notes, note: NameNote, item: &Item) {
    if notes.iter().all(|earlier| earlier.what != note) {
        notes.push(Located::new(note, item.span));
    }
}

impl Vocabulary {
    /// The actions that an item means. Whatever the user should know of that is added to `notes`.
    pub(crate) fn resolve(
        &self,
        item: &Item,
        naming: Naming,
        notes: &mut Notes,
    ) -> Result<ActionSet, Located<FormulaError>> {
        let Reading { set, standing, name, turned } =
            self.read(item, naming).map_err(|error| Located::new(error, item.span))?;
        if turned {
            add_note(notes, NameNote::Output(name.clone()), item);
        }
        if let Some(label) = self.gates.uncovered_by(&item.plain) {
            add_note(notes, NameNote::Uncovered { gate: name.clone(), label: label.to_owned() }, item);
        }
        match (standing, naming) {
            (Standing::Present | Standing::Printable, _) => {}
            (Standing::Restricted, _) => add_note(notes, NameNote::Restricted(name), item),
            (Standing::Absent, Naming::Exact) => {
                add_note(notes, NameNote::Absent { name: item.plain.clone(), nearest: self.nearest(&name) }, item);
            }
            (Standing::Absent, Naming::Helpful) => {
                let error = FormulaError::NoSuchAction { name: item.plain.clone(), nearest: self.nearest(&name) };
                return Err(Located::new(error, item.span));
            }
        }
        Ok(set)
    }

    pub(crate) fn read(&self, item: &Item, naming: Naming) -> Result<Reading, FormulaError> {
        let as_written = self.knows(item.written.strip_prefix('\'').unwrap_or(&item.written));
        let text = if as_written { &item.written } else { &item.plain };
        let found = |set: ActionSet| Reading { set, standing: Standing::Present, name: text.clone(), turned: false };
        if self.is_tau(text) {
            return Ok(found(ActionSet::Tau));
        } else if text.starts_with(['"', '“', '”']) {
            let Some(Value::Str(pattern)) = read_value(text) else { return Err(FormulaError::BadAction(text.clone())) };
            return Ok(self.reading(ActionSet::Matching(Glob::new(&pattern)), &pattern));
        }
        let own = self.channel(text, naming);
        match self.gates.meant_by(text) {
            [] => own,
            labels => {
                let offers = ActionSet::labels(labels);
                Ok(match own {
                    Ok(own) if own.standing == Standing::Present => {
                        Reading { set: ActionSet::Any(vec![own.set, offers]), ..own }
                    }
                    _ => found(offers),
                })
            }
        }
    }

    fn reading(&self, set: ActionSet, name: &str) -> Reading {
        let standing = if self.shows(&set) {
            Standing::Present
        } else if self.may_print(&set) {
            Standing::Printable
        } else if self.hides(name) {
            Standing::Restricted
        } else {
            Standing::Absent
        };
        Reading { set, standing, name: name.to_owned(), turned: false }
    }

    /// The actions on one channel.
    fn channel(&self, text: &str, naming: Naming) -> Result<Reading, FormulaError> {
        let compact = if self.knows(text) { text.to_owned() } else { without_blanks(text) };
        let Written { name, kind, index, value } = self.split(&compact);
        let turned = kind.is_none() && naming == Naming::Helpful && self.has_only_output(name);
        let kinds = match kind {
            Some(kind) => vec![kind],
            None if turned => vec![Kind::Output],
            None => vec![Kind::Input, Kind::Plain, Kind::Exit],
        };
        let reading = self.reading(ActionSet::Channel { name: name.into(), kinds, index, value }, name);
        if reading.standing == Standing::Absent && !self.knows(name) && !looks_like_name(name) {
            // A graph of another tool could have had such a label.
            match Form::read(name) {
                Some(form) if form.is_multi_action() && !self.gates.has_multi_actions() => {
                    return Err(FormulaError::MultiAction(text.to_owned()));
                }
                Some(_) if self.is_graph() && name.contains(['(', '!', '|']) => {}
                _ => return Err(FormulaError::BadAction(text.to_owned())),
            }
        }
        Ok(Reading { turned, ..reading })
    }

    /// Splits `'a`, `a!`, `a?3` or `a(2)!"x"`. Any other text, and any name that the system has, stays whole.
    fn split<'a>(&self, text: &'a str) -> Written<'a> {
        let (text, kind) = text.strip_prefix('\'').map_or((text, None), |rest| (rest, Some(Kind::Output)));
        let whole = Written { name: text, kind, index: None, value: None };
        match text.find(['(', '!', '?']) {
            Some(end @ 1..) if !self.knows(text) => {
                with_values(Written { name: &text[..end], index: None, value: None, kind }, &text[end..])
                    .unwrap_or(whole)
            }
            _ => whole,
        }
    }
}

fn with_values<'a>(mut written: Written<'a>, mut rest: &str) -> Option<Written<'a>> {
    if rest.starts_with('(') {
        let close = closing_bracket(rest)?;
        written.index = Some(read_value(&rest[1..close])?);
        rest = &rest[close + 1..];
    }
    if !rest.is_empty() {
        let value = rest.strip_prefix(['!', '?'])?;
        written.kind = Some(if rest.starts_with('!') { Kind::Output } else { Kind::Input });
        written.value = if value.is_empty() { None } else { Some(read_value(value)?) };
    }
    Some(written)
}
