//! A file that has been read, from which any of its processes can be taken as the system.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pseuco::Parser;
use super::tree::{FilterText, Label, Node, Parsed, Process, Tree, Word};
use super::{ReadError, ReadWarning, guardedness, lower, unused};
use crate::print::REDUCED_FOR;
use crate::{Dialect, Kind, Located, Name, Sources, Span, Spec, Text, nearest};

/// The definitions of a file.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) tree: Tree,
    pub(super) dialect: Dialect,
    /// For each name, the position of the definition that counts.
    pub(super) processes: FxHashMap<Name, usize>,
    pub(super) sets: FxHashMap<Name, usize>,
    pub(super) relabellings: FxHashMap<Name, usize>,
    pub(super) ranges: FxHashMap<Name, usize>,
    pub(super) constants: FxHashMap<Name, usize>,
    reduced_for: Option<Vec<(Name, Kind)>>,
    /// The processes that could be the system; the last is the default.
    candidates: Vec<usize>,
    /// Each use of a process that is not defined.
    undefined: Vec<Word>,
    /// What the user should know about the text.
    pub warnings: Vec<Located<ReadWarning>>,
}

impl Document {
    pub(super) fn new(mut tree: Tree, dialect: Dialect, text: Text<'_>) -> Parsed<Self> {
        let main = tree.main.map(|(body, span)| match tree.node(body) {
            Node::Call(name, given) if given.is_empty() && tree.processes.iter().any(|p| p.name.name == name.name) => {
                name.name
            }
            _ => {
                let name = tree.terms.fresh_name("Main");
                tree.processes.push(Process { name: Word { name, span }, parameters: Vec::new(), body });
                name
            }
        });
        let reduced_for = reduced_for(&mut tree, dialect, text);
        let mut warnings = std::mem::take(&mut tree.warnings);
        let processes: Vec<Word> = tree.processes.iter().map(|process| process.name).collect();
        let mut document = Document {
            processes: index(&processes, &tree, dialect, &mut warnings)?,
            sets: index(&names(&tree.sets), &tree, dialect, &mut warnings)?,
            relabellings: index(&names(&tree.relabellings), &tree, dialect, &mut warnings)?,
            ranges: index(&names(&tree.ranges), &tree, dialect, &mut warnings)?,
            constants: index(&names(&tree.constants), &tree, dialect, &mut warnings)?,
            tree,
            dialect,
            reduced_for,
            candidates: Vec::new(),
            undefined: Vec::new(),
            warnings,
        };
        document.find_candidates();
        if let Some(main) = main {
            document.candidates = vec![document.processes[&main]];
        }
        Ok(document)
    }

    /// The dialect that the file was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The processes that could be meant as the system. The last is the default.
    pub fn candidates(&self) -> Vec<&str> {
        self.candidates.iter().map(|&process| &*self.tree.terms[self.tree.processes[process].name.name]).collect()
    }

    /// The places of the Edinburgh `prop` definitions.
    pub fn properties(&self) -> &[Span] {
        &self.tree.properties
    }

    /// The channels of every definition, whether the system comes to it or not.
    pub fn channels(&self) -> impl Iterator<Item = &Arc<str>> {
        self.tree.nodes().filter_map(|node| {
            if let Node::Prefix { label, .. } = node { Some(&self.tree.terms[label.word.name]) } else { None }
        })
    }

    /// The members of a named set, as a formula would write them.
    pub fn set(&self, name: &str) -> Option<Vec<String>> {
        let (_, set) = &self.tree.sets[*self.sets.get(&self.tree.terms.find_name(name)?)?];
        let FilterText::Block(labels) = set else { return None };
        let written = |label: &Label| match label.kind {
            Kind::Tau => "τ".to_owned(),
            Kind::Output => format!("'{}", self.tree.terms[label.word.name]),
            _ => self.tree.terms[label.word.name].to_string(),
        };
        Some(labels.iter().map(written).collect())
    }

    /// The Edinburgh commands that were passed over, in order.
    pub fn skipped_commands(&self) -> &[String] {
        &self.tree.skipped
    }

    /// The specification whose system is the named process, or the default one, with warnings about the rest.
    pub fn select(&self, process: Option<&str>) -> Parsed<(Spec, Vec<Located<ReadWarning>>)> {
        let root = match process {
            None => *self.candidates.last().ok_or(Located::new(ReadError::Empty, Span::NONE))?,
            Some(wanted) => {
                let found =
                    self.tree.terms.find_name(&crate::straighten(wanted)).and_then(|name| self.processes.get(&name));
                *found.ok_or_else(|| self.not_defined("process", wanted, Span::NONE, self.processes.keys()))?
            }
        };
        let (mut spec, filtered) = lower::lower(self, root)?;
        guardedness::check(&spec)?;
        spec.reduced_for = self.reduced_for.clone();
        let mut warnings = Vec::new();
        for word in self.undefined.iter().take(5) {
            let error = self.not_defined("process", &self.tree.terms[word.name], word.span, self.processes.keys());
            let ReadError::Undefined { name, nearest, .. } = error.what.clone() else { continue };
            // A misspelt use leaves the process that was meant unused, and so makes it look like the system.
            if process.is_none() && nearest.as_deref() == Some(spec.name_of(spec.root)) {
                return Err(error);
            }
            warnings.push(Located::new(ReadWarning::UnusedUndefined { name, nearest }, word.span));
        }
        // The rules may have deleted the last use of a name.
        if spec.reduced_for.is_none() {
            warnings.extend(unused::warnings(&self.tree, &filtered));
        }
        Ok((spec, warnings))
    }

    pub(super) fn not_defined<'a>(
        &self,
        what: &'static str,
        name: &str,
        span: Span,
        known: impl IntoIterator<Item = &'a Name>,
    ) -> Located<ReadError> {
        let mut known: Vec<Name> = known.into_iter().copied().collect();
        known.sort_unstable();
        let nearest = nearest(name, known.iter().map(|&name| &*self.tree.terms[name])).map(str::to_owned);
        Located::new(ReadError::Undefined { what, name: name.to_owned(), nearest }, span)
    }

    /// Gives constants the expressions of the command line.
    pub(super) fn set_constants(&mut self, set: &[(String, String)], sources: &mut Sources) -> Parsed<()> {
        for (name, value) in set {
            let found = self.tree.terms.find_name(&crate::straighten(name)).and_then(|name| self.constants.get(&name));
            let constant =
                *found.ok_or_else(|| self.not_defined("constant", name, Span::NONE, self.constants.keys()))?;
            let file = sources.add(format!("--set {name}"), value.clone());
            let mut parser = Parser::new(sources.text(file), std::mem::take(&mut self.tree));
            parser.tree.constants[constant].1 = parser.expression()?;
            if parser.peek(0).is_some() {
                return parser.unexpected(&["the end of the value"]);
            }
            self.tree = parser.tree;
        }
        Ok(())
    }

    /// The definitions that no other refers to, or else the first. One with parameters cannot be the system.
    fn find_candidates(&mut self) {
        let mut counted: Vec<usize> = self.processes.values().copied().collect();
        counted.sort_unstable();
        let mut used = FxHashSet::default();
        for &position in &counted {
            let process = &self.tree.processes[position];
            for word in self.free_calls(process) {
                if !self.processes.contains_key(&word.name) {
                    // Edinburgh passes sets and relabellings by names that look like those of processes.
                    if !self.sets.contains_key(&word.name) && !self.relabellings.contains_key(&word.name) {
                        self.undefined.push(word);
                    }
                } else if word.name != process.name.name {
                    used.insert(word.name);
                }
            }
        }
        let processes = &self.tree.processes;
        let closed: Vec<usize> = counted.iter().copied().filter(|&at| processes[at].parameters.is_empty()).collect();
        self.candidates = closed.iter().copied().filter(|&at| !used.contains(&processes[at].name.name)).collect();
        if self.candidates.is_empty() {
            self.candidates.extend(closed.first().or(counted.first()));
        }
    }

    /// The uses of names in a definition that neither its parameters nor a `where` bind.
    fn free_calls(&self, process: &Process) -> Vec<Word> {
        let bound: im::OrdSet<Name> = process.parameters.iter().map(|(word, _)| word.name).collect();
        let mut calls = Vec::new();
        let mut pending = vec![(process.body, bound)];
        while let Some((node, mut bound)) = pending.pop() {
            match self.tree.node(node) {
                Node::Call(word, _) if !bound.contains(&word.name) => calls.push(*word),
                Node::Where(_, locals) => bound.extend(locals.iter().map(|local| local.name.name)),
                _ => {}
            }
            pending.extend(self.tree.node(node).parts().into_iter().rev().map(|part| (part, bound.clone())));
        }
        calls
    }
}

fn names<T>(definitions: &[(Word, T)]) -> Vec<Word> {
    definitions.iter().map(|&(name, _)| name).collect()
}

/// Finds the definition that counts for each name, by the dialect's rule.
fn index(
    words: &[Word],
    tree: &Tree,
    dialect: Dialect,
    warnings: &mut Vec<Located<ReadWarning>>,
) -> Parsed<FxHashMap<Name, usize>> {
    let mut positions: FxHashMap<Name, usize> = FxHashMap::default();
    for (position, word) in words.iter().enumerate() {
        let mut earlier = match positions.entry(word.name) {
            Entry::Occupied(earlier) => earlier,
            Entry::Vacant(vacant) => {
                vacant.insert(position);
                continue;
            }
        };
        let name = tree.terms[word.name].to_string();
        let before = words[*earlier.get()].span;
        if dialect == Dialect::Caal {
            return Err(Located::new(ReadError::Duplicate(name), word.span).with(before, "first defined here"));
        }
        let first_wins = dialect == Dialect::CwbNc;
        let warning = ReadWarning::Duplicate { name, dialect, first_wins };
        warnings.push(Located::new(warning, word.span).with(before, "also defined here"));
        if !first_wins {
            earlier.insert(position);
        }
    }
    Ok(positions)
}

/// The actions that the header of a reduced specification lists.
fn reduced_for(tree: &mut Tree, dialect: Dialect, text: Text<'_>) -> Option<Vec<(Name, Kind)>> {
    let mut actions = None;
    let comments = text.text.lines().filter_map(|line| line.trim_start().strip_prefix(['*', '#']));
    for list in comments.filter_map(|comment| comment.trim_start().strip_prefix(REDUCED_FOR)) {
        let actions: &mut Vec<_> = actions.get_or_insert_default();
        for word in list.split_whitespace().map(crate::straighten) {
            let (name, kind) = match dialect {
                Dialect::Pseuco if word.ends_with('!') => (&word[..word.len() - 1], Kind::Output),
                Dialect::Pseuco if word.ends_with('?') => (&word[..word.len() - 1], Kind::Input),
                Dialect::Pseuco => (&*word, if word == "e" { Kind::Exit } else { Kind::Plain }),
                _ => word.strip_prefix('\'').map_or((&*word, Kind::Input), |name| (name, Kind::Output)),
            };
            actions.push((tree.terms.name(name), kind));
        }
    }
    actions
}
