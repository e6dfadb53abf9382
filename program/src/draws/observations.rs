//! Follows one chosen number through a slice.

use std::collections::BTreeSet;

use ccs_syntax::{Binary, Function, Interner, Value, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::homes::{Home, Origin, transfers};
use crate::ir::{Expr, FunctionId, Local, Node, Operator, Program};
use crate::slice::Slice;

/// What stands for the number in a formula. No code has it.
pub(super) const DRAWN: Expr = Expr::Outcome;

/// The most formulae for one home, the largest of them, and the most constants that a home is known to have.
const MOST_FORMULAE: usize = 8;
const LARGEST: usize = 80;
const MOST_CONSTANTS: usize = 4;

struct Kept<'a> {
    function: FunctionId,
    node: &'a Node,
    transfers: Vec<(Home, Origin<'a>)>,
}

pub(super) struct Analysis<'a> {
    program: &'a Program,
    slice: &'a Slice,
    kept: Vec<Kept<'a>>,
    /// All the values that a home can have; `None` if they are not a few constants.
    constants: FxHashMap<Home, Option<Interner<Value>>>,
}

/// The formulae that each home may hold, and the observations so far.
#[derive(Default)]
struct Following {
    formulae: FxHashMap<Home, Interner<Expr>>,
    observations: Interner<Expr>,
    changed: bool,
}

impl Following {
    fn put(&mut self, home: Home, formula: Expr) {
        let known = self.formulae.entry(home).or_default();
        let is_followed = matches!(home, Home::Local(..) | Home::Result(_) | Home::Region(_));
        if known.contains(&formula) {
        } else if is_followed && known.len() < MOST_FORMULAE && formula.size() <= LARGEST {
            self.changed |= known.insert(formula);
        } else {
            self.observations.insert(formula);
        }
    }
}

impl<'a> Analysis<'a> {
    pub(super) fn new(program: &'a Program, slice: &'a Slice) -> Self {
        let mut kept = Vec::new();
        for (function, part) in slice.functions.iter_enumerated() {
            let nodes = program.functions[function].code.iter().zip(&part.kept).filter(|(_, kept)| **kept);
            kept.extend(nodes.map(|(node, _)| Kept { function, node, transfers: transfers(function, node) }));
        }
        let mut analysis = Analysis { program, slice, kept, constants: FxHashMap::default() };
        analysis.find_constants();
        analysis
    }

    fn find_constants(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for kept in &self.kept {
                for &(home, origin) in &kept.transfers {
                    let more = match origin {
                        Origin::Expr(Expr::Constant(value)) => Some(vec![value.clone()]),
                        Origin::Expr(Expr::Local(local)) => self.constants_in(Home::Local(kept.function, *local)),
                        Origin::Home(other) => self.constants_in(other),
                        _ => None,
                    };
                    let known = self.constants.entry(home).or_insert(Some(Interner::default()));
                    let before = known.as_ref().map(Interner::len);
                    *known = known.take().zip(more).map(|(all, more)| all.into_iter().chain(more).collect());
                    known.take_if(|all| all.len() > MOST_CONSTANTS);
                    changed |= known.as_ref().map(Interner::len) != before;
                }
            }
        }
    }

    fn constants_in(&self, home: Home) -> Option<Vec<Value>> {
        let mut all: Vec<Value> = match (self.constants.get(&home), home) {
            (_, Home::Thrown | Home::Held | Home::Thread) | (Some(None), _) => return None,
            (Some(Some(known)), _) => known.iter().cloned().collect(),
            (None, _) => Vec::new(),
        };
        if let Home::Region(region) = home {
            all.push(self.program.blank(region));
        }
        Some(all)
    }

    /// The observations of the number that is put in a local.
    pub(super) fn observations(&self, function: FunctionId, into: Local) -> Vec<Expr> {
        let mut following = Following::default();
        following.put(Home::Local(function, into), DRAWN);
        while std::mem::take(&mut following.changed) {
            for kept in &self.kept {
                self.follow(kept, &mut following);
            }
        }
        for region in self.program.watched() {
            let watched = following.formulae.remove(&Home::Region(region));
            following.observations.extend(watched.into_iter().flatten());
        }
        following.observations.into_iter().filter(|formula| formula.constant().is_none()).collect()
    }

    fn follow(&self, kept: &Kept<'a>, following: &mut Following) {
        let mut passed: Vec<&Expr> = Vec::new();
        for &(home, origin) in &kept.transfers {
            let formulae = match origin {
                Origin::Home(other) => following.formulae.get(&other).into_iter().flatten().cloned().collect(),
                Origin::Expr(value) | Origin::Receiver(value, _) => {
                    let Some(formulae) = self.formulae(kept.function, value, following) else { continue };
                    passed.push(value);
                    formulae
                }
                Origin::New(..) | Origin::Chance => Vec::new(),
            };
            for formula in formulae {
                following.put(home, formula);
            }
        }
        for operand in kept.node.instruction.operands() {
            if !passed.iter().any(|&value| std::ptr::eq(value, operand)) {
                self.observe(kept.function, operand, following);
            }
        }
    }

    /// Adds the largest parts of an expression that are formulae.
    fn observe(&self, function: FunctionId, expr: &Expr, following: &mut Following) {
        match self.formulae(function, expr, following) {
            Some(formulae) => following.observations.extend(formulae),
            None => {
                for part in expr.parts() {
                    deeper(|| self.observe(function, part, following));
                }
            }
        }
    }

    /// What an expression may be, in terms of the number. `None` if it also depends on something else.
    fn formulae(&self, function: FunctionId, expr: &Expr, following: &Following) -> Option<Vec<Expr>> {
        let locals: Interner<Local> = expr.locals().collect();
        let held_in = |local: Local| following.formulae.get(&Home::Local(function, local));
        let carriers: Vec<Local> = locals.iter().copied().filter(|&local| held_in(local).is_some()).collect();
        // Two locals may hold two different draws.
        let carrier = match carriers[..] {
            [] => return Some(Vec::new()),
            [only] if !expr.walk().any(|part| matches!(part, Expr::Thread | Expr::Held)) => only,
            _ => return None,
        };
        let mut all = vec![self.slice.instantiated(self.program, expr, |part| part)];
        for local in locals {
            let values: Vec<Expr> = match held_in(local) {
                Some(formulae) => formulae.iter().cloned().collect(),
                None => self.constants_in(Home::Local(function, local))?.into_iter().map(Expr::Constant).collect(),
            };
            if local != carrier && (values.is_empty() || all.len() * values.len() > MOST_FORMULAE * MOST_CONSTANTS) {
                return None;
            }
            all = all.iter().flat_map(|expr| values.iter().map(move |value| substituted(expr, local, value))).collect();
        }
        Some(all)
    }

    /// The constants that are added to, or compared with, whatever depends on the number that is put in a local.
    pub(super) fn constants_met(&self, function: FunctionId, into: Local) -> BTreeSet<i64> {
        let dependent = self.dependent_on(Home::Local(function, into));
        let mut met = BTreeSet::new();
        // The library's own arithmetic says nothing of what the program waits for.
        for kept in self.kept.iter().filter(|kept| kept.node.within.is_none()) {
            for part in kept.node.instruction.operands().into_iter().flat_map(Expr::walk) {
                if is_sum_or_test(part) && depends(kept.function, part, &dependent) {
                    met.extend(part.parts().iter().flat_map(|operand| self.numbers_in(kept.function, operand)));
                }
            }
        }
        met
    }

    fn numbers_in(&self, function: FunctionId, operand: &Expr) -> Vec<i64> {
        let values = match operand {
            Expr::Constant(value) => vec![value.clone()],
            Expr::Local(local) => self.constants_in(Home::Local(function, *local)).unwrap_or_default(),
            _ => Vec::new(),
        };
        values
            .into_iter()
            .filter_map(|value| if let Value::Int(number) = value { Some(number) } else { None })
            .collect()
    }

    fn dependent_on(&self, first: Home) -> FxHashSet<Home> {
        let mut dependent = FxHashSet::from_iter([first]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for kept in &self.kept {
                for &(home, origin) in &kept.transfers {
                    let is_dependent = match origin {
                        Origin::Expr(value) => depends(kept.function, value, &dependent),
                        Origin::Home(other) => dependent.contains(&other),
                        _ => false,
                    };
                    changed |= is_dependent && dependent.insert(home);
                }
            }
        }
        dependent
    }
}

fn substituted(expr: &Expr, local: Local, value: &Expr) -> Expr {
    expr.rewritten(&mut |part| if part == Expr::Local(local) { value.clone() } else { part })
}

fn depends(function: FunctionId, expr: &Expr, homes: &FxHashSet<Home>) -> bool {
    expr.locals().any(|local| homes.contains(&Home::Local(function, local)))
}

fn is_sum_or_test(expr: &Expr) -> bool {
    match expr {
        Expr::Op(Operator::Binary(operator), _) => {
            operator.is_comparison() || matches!(operator, Binary::Add | Binary::Subtract)
        }
        Expr::Op(Operator::Apply(function), _) => matches!(function, Function::Add64 | Function::Sub64),
        _ => false,
    }
}
