//! Reads multithreaded Java into the intermediate form of the `program` crate.
//!
//! `resolve` turns the syntax of a method into a typed `tree`, in which every name is looked up and every conversion is
//! spelled out. `lower` turns that tree into instructions, and never sees the source. Both work on demand, from `main`
//! outwards, as `reach` asks. The classes that programs may use are Java too, in the folder `library`.
//!
//! This crate knows nothing of channels or of the memory model, and never runs the program. It is internal to ccsred,
//! and may change in any release.

mod arithmetic;
mod catalogue;
mod classes;
mod escapes;
mod features;
mod library;
mod lower;
mod reach;
mod resolve;
mod selection;
mod syntax;
mod tree;
mod types;

use std::collections::{BTreeMap, BTreeSet};

pub use catalogue::{Calling, Offered, Signature, catalogue};
use ccs_syntax::{Located, Span, Text};
use features::Feature;
use program::Program;
use program::ir::Expr;
pub use syntax::Outline;

/// Lines of different files are told apart by adding this for each file.
pub const LINES_PER_FILE: usize = 1_000_000;

/// Why a program cannot be translated.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum JavaError {
    #[error("syntax error{0}")]
    Syntax(String),
    #[error("{0} is not supported")]
    Unsupported(String),
    #[error("{0} cannot be found: it is not in the program, nor in the part of the library that is supported")]
    Unresolved(String),
    #[error("{0}")]
    Invalid(String),
}

/// How to translate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The class whose `main` runs, if there are several.
    pub main: Option<String>,
    /// The arguments of `main`.
    pub arguments: Vec<String>,
    /// Fields to give another initial value, each as `Class.FIELD` with an expression.
    pub set: Vec<(String, Text<'a>)>,
    /// Numbers to put for others, wherever the program writes those in decimal.
    pub replaced: BTreeMap<i64, i64>,
    /// Whether `wait` may return for no reason.
    pub spurious_wakeups: bool,
    /// Boolean expressions over static fields, to be watched.
    pub conditions: Vec<Text<'a>>,
}

/// What the source says beside its code.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// What a verdict takes for granted, beyond what every verdict does.
    pub assumptions: BTreeSet<String>,
    /// What the model allows that a real run will seldom show.
    pub liberties: BTreeSet<String>,
    /// Every string that the program's text spells out.
    pub literals: BTreeSet<String>,
    /// The temporal properties that it states of itself.
    pub promises: Vec<Promise>,
    /// The numbers that say how large it is, the largest first.
    pub sizes: Vec<Size>,
    pub(crate) features: BTreeSet<Feature>,
}

/// A number that bounds a loop, or gives the length of something.
#[derive(Clone, Debug)]
pub struct Size {
    /// The field that it is the first value of, as `Class.FIELD`.
    pub field: Option<String>,
    /// The number.
    pub value: i64,
    /// Where it is written.
    pub span: Span,
}

/// A temporal property that the program states of itself, with a call of `Verify`.
#[derive(Clone, Debug)]
pub struct Promise {
    /// The call.
    pub span: Span,
    /// What is to hold from the first state in which condition 0 does, which says that the call has been made.
    pub claim: Claim,
    /// The conditions, for the program to watch.
    pub conditions: Vec<Expr>,
}

/// What the temporal methods of `Verify` can say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// The condition with this number holds.
    Condition(usize),
    /// `!p`
    Not(Box<Claim>),
    /// `p && q`
    And(Box<[Claim; 2]>),
    /// `p || q`
    Or(Box<[Claim; 2]>),
    /// `p => q`
    Implies(Box<[Claim; 2]>),
    /// `G p`
    Always(Box<Claim>),
    /// `F p`
    Eventually(Box<Claim>),
    /// `p U q`
    Until(Box<[Claim; 2]>),
}

fn library_for(files: &[(&str, Text<'_>)], options: &Options<'_>) -> Vec<String> {
    let texts = files.iter().map(|(_, text)| text).chain(options.set.iter().map(|(_, text)| text));
    let plain: Vec<String> =
        texts.chain(&options.conditions).map(|text| escapes::Unescaped::new(text.text).text).collect();
    selection::needed_by(plain.iter().map(String::as_str))
}

/// Resolves everything that `main` can come to. The errors are all the places that cannot be translated.
pub fn read(files: &[(&str, Text<'_>)], options: &Options<'_>) -> Result<(Program, Facts), Vec<Located<JavaError>>> {
    let units = typed_arena::Arena::new();
    let trees = tree::Arenas::default();
    let roots = syntax::parse_all(&units, &library_for(files, options), files)?;
    let mut resolver = resolve::Resolver::new(classes::Classes::new(&roots), &trees);
    let entry = resolver.entry(&units, options)?;
    let given = BTreeSet::from_iter(options.spurious_wakeups.then_some(Feature::Spurious));
    let with_all_handlers = |features: &BTreeSet<Feature>| features | &BTreeSet::from([Feature::OwnInterruption]);
    let (mut features, mut reached) = lower_with_all_it_uses(&mut resolver, &entry, with_all_handlers(&given));
    if features.contains(&Feature::Interrupt) && reached.errors.is_empty() {
        // Many programs interrupt only in a handler of an interrupt. Such a handler never runs, so what it uses does not
        // count. Its code stays, since a formula may name what it prints.
        let (needed, _) = lower_with_all_it_uses(&mut resolver, &entry, given);
        if !needed.contains(&Feature::Interrupt) {
            let needed = with_all_handlers(&needed);
            let plainer = reach::reach(lower::Lowerer::new(&mut resolver, &entry, &needed));
            if plainer.errors.is_empty() {
                (features, reached) = (needed, plainer);
            }
        }
    }
    log::debug!("read the program, which uses {features:?}");
    let reach::Reached { program, facts, errors } = reached;
    let sizes = resolver.sizes(roots.iter().filter(|root| !root.syntax.unit.library).map(|root| root.syntax));
    if errors.is_empty() { Ok((program, Facts { sizes, ..facts })) } else { Err(errors) }
}

/// What the library must model depends on what the program uses, which is known only once it has been lowered.
fn lower_with_all_it_uses<'a>(
    resolver: &mut resolve::Resolver<'a>,
    entry: &tree::Entry<'a>,
    mut features: BTreeSet<Feature>,
) -> (BTreeSet<Feature>, reach::Reached) {
    loop {
        let reached = reach::reach(lower::Lowerer::new(resolver, entry, &features));
        if reached.facts.features.is_subset(&features) {
            return (features, reached);
        }
        features.extend(reached.facts.features);
    }
}
