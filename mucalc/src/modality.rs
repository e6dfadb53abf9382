//! What a written modality means in one system.

use ccs_syntax::{Located, Text};

use crate::naming::{Notes, Standing, add_note, looks_like_name};
use crate::read::scanner::Scanner;
use crate::regular::{Content, Item, List, Paths, Regular};
use crate::syntax::{Modality, Reach, Syntax, SyntaxId};
use crate::{ActionSet, Flavour, FormulaError, NameNote, Naming, Properties, Vocabulary};

type Resolved<T> = Result<T, Located<FormulaError>>;

/// A modality with its names resolved.
pub(crate) enum Meaning {
    Step(ActionSet),
    /// The actions that end it, and those that it passes over.
    Selective(ActionSet, ActionSet),
    /// The actions of its one step among internal ones, and whether internal steps alone will do as well.
    Weak(ActionSet, NoStep),
    /// More than one step.
    Regular(Paths),
}

/// Whether internal steps alone, or none at all, satisfy a weak modality.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoStep {
    Included,
    Excluded,
}

/// Whose conventions the ordinary modalities of one formula follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    /// Names are as written, and an unknown one is a warning.
    Workbench,
    /// An unknown name is an error, and `tau` is internal in every dialect.
    Mcrl2,
}

/// How well a list reads as names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    /// It has operators in it, but so might a line that the program computes.
    Doubtful,
    Yes,
}

/// Resolves the modalities of one formula.
#[derive(Clone, Copy)]
pub(crate) struct Resolver<'a> {
    vocabulary: &'a Vocabulary,
    /// What the user asked for.
    naming: Naming,
    language: Language,
}

impl<'a> Resolver<'a> {
    /// The resolver for a formula. If one of its modalities is mCRL2's, all are read so; the properties that it only
    /// names are not.
    pub(crate) fn new(properties: &Properties, root: SyntaxId, vocabulary: &'a Vocabulary, naming: Naming) -> Self {
        let workbench = Resolver { vocabulary, naming, language: Language::Workbench };
        let is_mcrl2 = properties.within(root).into_iter().any(|node| match properties.syntax(node) {
            Syntax::Modal(modality, _) => workbench.is_mcrl2(modality),
            _ => false,
        });
        if is_mcrl2 { Resolver { language: Language::Mcrl2, ..workbench } } else { workbench }
    }

    /// Whether a modality is from an mCRL2 file, or reads better as a regular formula than as a list.
    fn is_mcrl2(&self, modality: &Modality) -> bool {
        modality.flavour == Flavour::Mcrl2
            || modality
                .actions
                .iter()
                .any(|content| content.regular.is_ok() && self.fit(content, &modality.reach) != Fit::Yes)
    }

    fn epsilon_in<'l>(&self, list: &'l List) -> Option<&'l Item> {
        list.items.iter().find(|item| self.vocabulary.is_epsilon(&item.plain))
    }

    pub(crate) fn meaning(&self, modality: &Modality, notes: &mut Notes) -> Resolved<Meaning> {
        let reach = &modality.reach;
        if let (Reach::Step, [content]) = (reach, &modality.actions[..]) {
            return Ok(match self.content(content, reach, notes, Ok)? {
                Paths::Step(actions) => Meaning::Step(actions),
                paths => Meaning::Regular(paths),
            });
        }
        let actions = self.actions(&modality.actions, reach, notes)?;
        Ok(match *reach {
            Reach::Step => Meaning::Step(actions),
            Reach::Selective(ref others) => {
                let stops = ActionSet::Any(vec![actions.clone(), self.actions(others, reach, notes)?]);
                Meaning::Selective(actions, stops.complement())
            }
            Reach::Weak { tau_may_be_no_step } => {
                let mut lists = modality.actions.iter().filter_map(|content| content.list.as_ref());
                let empty = match lists.find(|list| self.epsilon_in(list).is_some()) {
                    Some(list) => !list.complement,
                    None if tau_may_be_no_step => actions.has_tau(),
                    None => return Ok(Meaning::Weak(actions, NoStep::Excluded)),
                };
                let visible = ActionSet::Any(vec![actions.complement(), ActionSet::Tau]).complement();
                Meaning::Weak(visible, if empty { NoStep::Included } else { NoStep::Excluded })
            }
        })
    }

    /// The union of some contents, each of which must be a single step.
    fn actions(&self, contents: &[Content], reach: &Reach, notes: &mut Notes) -> Resolved<ActionSet> {
        let mut sets = Vec::new();
        for content in contents {
            sets.push(self.content(content, reach, notes, |paths| match paths {
                Paths::Step(set) => Ok(set),
                _ => Err(Located::new(FormulaError::NotOneStep, content.span)),
            })?);
        }
        Ok(if sets.len() == 1 { sets.remove(0) } else { ActionSet::Any(sets) })
    }

    /// Takes the reading that fits the system, and that `accept` has a use for.
    fn content<T>(
        &self,
        content: &Content,
        reach: &Reach,
        notes: &mut Notes,
        accept: impl Fn(Paths) -> Resolved<T>,
    ) -> Resolved<T> {
        let fit = self.fit(content, reach);
        if fit != Fit::Yes {
            let mut own = notes.clone();
            let regular = content.regular.as_ref().map_err(Clone::clone);
            let paths = regular.and_then(|regular| self.paths(regular, content, reach, &mut own)).and_then(&accept);
            if paths.is_ok() || fit == Fit::No {
                *notes = own;
                return paths;
            }
        }
        let list = content.list.as_ref().expect("only a list fits");
        for item in list.items.iter().filter(|item| is_constant(item)) {
            add_note(notes, NameNote::Constant(item.plain.clone()), item);
        }
        accept(Paths::Step(self.list(list, reach, notes)?))
    }

    /// This does not depend on the language, so a name that the system has is never taken for an operator.
    fn fit(&self, content: &Content, reach: &Reach) -> Fit {
        let naming = Resolver { language: Language::Workbench, ..*self }.naming_in(reach);
        let Some(list) = &content.list else { return Fit::No };
        list.items.iter().map(|item| self.fit_of_item(item, naming)).min().unwrap_or(Fit::Yes)
    }

    fn fit_of_item(&self, item: &Item, naming: Naming) -> Fit {
        let Ok(reading) = self.vocabulary.read(item, naming) else { return Fit::No };
        let unambiguous = match &reading.set {
            ActionSet::Channel { name, .. } => looks_like_name(name) && &**name != "val",
            _ => true,
        };
        match reading.standing {
            Standing::Present => Fit::Yes,
            _ if is_constant(item) => Fit::No,
            Standing::Restricted => Fit::Yes,
            _ if unambiguous || item.plain == "val" => Fit::Yes,
            Standing::Printable => Fit::Doubtful,
            Standing::Absent => Fit::No,
        }
    }

    fn naming_in(&self, reach: &Reach) -> Naming {
        match (reach, self.language) {
            (Reach::Selective(_), _) | (_, Language::Mcrl2) => self.naming,
            _ => Naming::Exact,
        }
    }

    fn list(&self, list: &List, reach: &Reach, notes: &mut Notes) -> Resolved<ActionSet> {
        let mut sets = Vec::new();
        for item in &list.items {
            if self.vocabulary.is_epsilon(&item.plain) {
                if !matches!(reach, Reach::Weak { .. }) {
                    return Err(Located::new(FormulaError::Epsilon(item.plain.clone()), item.span));
                }
            } else if self.language == Language::Mcrl2 && item.plain == "tau" && !self.vocabulary.knows("tau") {
                sets.push(ActionSet::Tau);
            } else {
                sets.push(self.vocabulary.resolve(item, self.naming_in(reach), notes)?);
            }
        }
        let set = ActionSet::Any(sets);
        Ok(if list.complement { set.complement() } else { set })
    }

    fn paths(&self, regular: &Regular, whole: &Content, reach: &Reach, notes: &mut Notes) -> Resolved<Paths> {
        let mut paths = |part: &Regular| self.paths(part, whole, reach, notes);

        Ok(match regular {
            Regular::Constant(true) => Paths::Step(ActionSet::all()),
            Regular::Constant(false) => Paths::Step(ActionSet::Any(Vec::new())),
            Regular::List(list) => {
                if let Some(item) = self.epsilon_in(list) {
                    return Err(Located::new(FormulaError::Epsilon(item.plain.clone()), item.span));
                }
                Paths::Step(self.list(list, reach, notes)?)
            }
            Regular::Not(part) => Paths::Step(one_step(paths(part)?, whole)?.complement()),
            Regular::Or(parts) => {
                let included = parts.iter().map(|part| one_step(paths(part)?, whole));
                Paths::Step(ActionSet::Any(included.collect::<Resolved<_>>()?))
            }
            Regular::And(parts) => {
                let excluded = parts.iter().map(|part| one_step(paths(part)?, whole).map(ActionSet::complement));
                Paths::Step(ActionSet::Any(excluded.collect::<Resolved<_>>()?).complement())
            }
            Regular::Sequence(parts) => Paths::Sequence(parts.iter().map(paths).collect::<Resolved<_>>()?),
            Regular::Choice(parts) => Paths::choice(parts.iter().map(paths).collect::<Resolved<_>>()?),
            Regular::Star(part) => Paths::Star(Box::new(paths(part)?)),
            Regular::Plus(part) => Paths::Plus(Box::new(paths(part)?)),
        })
    }
}

/// The actions of an operand of `!`, `&&` or `||`.
fn one_step(paths: Paths, whole: &Content) -> Resolved<ActionSet> {
    match paths {
        Paths::Step(set) => Ok(set),
        _ => Err(Located::new(FormulaError::NotActionFormula, whole.span)),
    }
}

fn is_constant(item: &Item) -> bool {
    item.plain == "true" || item.plain == "false"
}

impl Vocabulary {
    /// Reads a set of actions, such as `filling, 'empty`. Its names are taken as in a selective modality.
    pub fn read_actions(&self, text: Text<'_>, naming: Naming, notes: &mut Notes) -> Resolved<ActionSet> {
        let content = Scanner { text, at: 0 }.content(&[], ccs_syntax::Span::NONE)?;
        let resolver = Resolver { vocabulary: self, naming, language: Language::Workbench };
        resolver.actions(&[content], &Reach::Selective(Vec::new()), notes)
    }
}

#[cfg(test)]
mod tests {
    use crate::FormulaError;
    use crate::testing::{check, graph, try_formula};

    #[test]
    fn action_formulae_are_sets_of_single_steps() {
        let graph = graph("0a1 0t1");
        assert!(check("[!a && !tau]ff", &graph).holds);
        assert!(!check("[!a]ff", &graph).holds);
        assert_eq!(try_formula("[!(a.b)]ff").unwrap_err().what, FormulaError::NotActionFormula);
    }

    #[test]
    fn a_weak_modality_takes_no_step_only_with_epsilon() {
        let graph = graph("0t1 1a2 2t3 3b3");
        assert!(check("<<a>><b>tt", &graph).holds);
        assert!(check("<<eps>><t><a>tt", &graph).holds);
        assert!(!check("<<b>>tt", &graph).holds);
    }
}
