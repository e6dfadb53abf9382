//! The parameters that only count upwards from a constant, and so may be a loop over the instances.

use ccs_syntax::Interner;
use ccs_syntax::{Binary, Data, DefId, Expr, ExprId, Name, Spec, Term, Value, strongly_connected};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inference::{Variable, constant};

/// What a cursor is given.
pub(super) enum Advance {
    Start(i64),
    Same(Name),
    Next(Name),
}

impl Advance {
    pub(super) fn of(spec: &Spec, argument: ExprId) -> Option<Advance> {
        match (constant(spec, argument), &spec.terms[argument]) {
            (Some(Value::Int(first)), _) => Some(Advance::Start(first)),
            (_, &Expr::Variable(name)) => Some(Advance::Same(name)),
            (_, &Expr::Binary(Binary::Add, left, right)) if constant(spec, right) == Some(Value::Int(1)) => {
                if let Expr::Variable(name) = spec.terms[left] {
                    Some(Advance::Next(name))
                } else {
                    None
                }
            }
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Cursors {
    /// For each, the number of its *family*, which are those that pass values to each other, and where they start.
    pub(super) families: FxHashMap<Variable, (u32, i64)>,
    /// The parameters whose names are bound nowhere else in their definitions.
    parameters: FxHashSet<Variable>,
}

impl Cursors {
    pub(super) fn of(spec: &Spec) -> Self {
        let mut parameters = FxHashSet::default();
        let mut given: FxHashMap<Variable, Vec<(DefId, Option<Advance>)>> = FxHashMap::default();
        let mut counted = Interner::default();
        for definition in spec.reachable_definitions() {
            parameters.extend(spec[definition].parameters.iter().map(|&name| (definition, name)));
            let mut terms = Interner::from_iter([spec[definition].body]);
            for at in 0.. {
                let Some(&term) = terms.get_index(at) else { break };
                terms.extend(spec.terms[term].parts());
                match spec.terms[term] {
                    Term::Call(callee, ref arguments) => {
                        for (&name, &argument) in spec[callee].parameters.iter().zip(arguments) {
                            let advance = Advance::of(spec, argument);
                            counted.extend(matches!(advance, Some(Advance::Next(_))).then_some((callee, name)));
                            given.entry((callee, name)).or_default().push((definition, advance));
                        }
                    }
                    Term::Prefix(ccs_syntax::Prefix { data: Data::Bind(name, ..), .. }, _)
                    | Term::Each(_, name, ..)
                    | Term::Family(name, _) => drop(parameters.remove(&(definition, name))),
                    _ => {}
                }
            }
        }
        let families = families(counted, &given, &parameters);
        Cursors { families, parameters }
    }

    pub(super) fn contains(&self, variable: Variable) -> bool {
        self.families.contains_key(&variable)
    }

    pub(super) fn is_plain_parameter(&self, variable: Variable) -> bool {
        self.parameters.contains(&variable) && !self.contains(variable)
    }
}

/// The variables that lead to those which are counted up, in families. One with any other source is left out.
fn families(
    mut members: Interner<Variable>,
    given: &FxHashMap<Variable, Vec<(DefId, Option<Advance>)>>,
    parameters: &FxHashSet<Variable>,
) -> FxHashMap<Variable, (u32, i64)> {
    let mut neighbours: Vec<Vec<usize>> = Vec::new();
    // For each member, the constants that it is given, and `None` for anything that a cursor is not.
    let mut starts: Vec<Vec<Option<i64>>> = Vec::new();
    while let Some(&member) = members.get_index(starts.len()) {
        let mut own = Vec::from_iter((!parameters.contains(&member)).then_some(None));
        for (caller, advance) in given.get(&member).into_iter().flatten() {
            match *advance {
                Some(Advance::Same(name) | Advance::Next(name)) => {
                    let (source, _) = members.insert_full((*caller, name));
                    neighbours.resize(members.len(), Vec::new());
                    neighbours[source].push(starts.len());
                    neighbours[starts.len()].push(source);
                }
                Some(Advance::Start(first)) => own.push(Some(first)),
                None => own.push(None),
            }
        }
        starts.push(own);
    }
    neighbours.resize(members.len(), Vec::new());
    let groups = strongly_connected(members.len(), 0..members.len(), |member| neighbours[member].iter().copied());
    let mut families = FxHashMap::default();
    for (number, group) in (0..).zip(groups.groups()) {
        let firsts: FxHashSet<Option<i64>> =
            group.iter().flat_map(|&member| &starts[member as usize]).copied().collect();
        if let [Some(first)] = Vec::from_iter(firsts)[..] {
            families.extend(group.iter().map(|&member| (members[member as usize], (number, first))));
        }
    }
    families
}
