//! Checks that the numbers of some instances are only names.
//!
//! They may be passed, compared for equality, kept in tuples and sets, used to index channels and arrays, and run through
//! by `sum` and `par`. All of that commutes with renaming them (Ip and Dill's scalarsets, 1996). One that the text
//! singles out keeps its number.

use ccs_syntax::{DefId, Name, TermId, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inference::{Inference, Use, Variable};
use super::types::{Shape, Sort, Type};

/// How deep a value may have the number of an instance in it.
const DEEPEST: usize = 6;

/// Where a specification has the numbers of some instances.
#[derive(Clone, Default)]
pub(super) struct Typing {
    /// Those that may be permuted.
    pub(super) instances: Vec<i64>,
    /// The sorts of the free variables of each term, unless all are plain.
    pub(super) terms: FxHashMap<TermId, Vec<Sort>>,
    /// Those of each channel's index and value.
    pub(super) channels: FxHashMap<Name, [Sort; 2]>,
    /// The sets whose least member is taken. If there is one, nothing may be permuted as the text stands.
    pub(super) headed: FxHashSet<Variable>,
}

/// Keeps the largest class of some instances, under an equivalence.
pub(super) fn keep_alike(instances: &mut Vec<i64>, mut are_alike: impl FnMut(i64, i64) -> bool) {
    let mut classes: Vec<Vec<i64>> = Vec::new();
    for &instance in &*instances {
        match classes.iter_mut().find(|class| are_alike(class[0], instance)) {
            Some(class) => class.push(instance),
            None => classes.push(vec![instance]),
        }
    }
    *instances = classes.into_iter().max_by_key(Vec::len).unwrap_or_default();
}

pub(super) fn swapping(one: i64, other: i64) -> impl Fn(i64) -> i64 {
    move |number| match number {
        _ if number == one => other,
        _ if number == other => one,
        _ => number,
    }
}

struct Check<'a> {
    inference: &'a Inference<'a>,
    instance: Type,
    uses: FxHashMap<Type, Vec<&'a Use>>,
}

impl Typing {
    /// The error is a definition that does more with them.
    pub(super) fn of(inference: &Inference<'_>, instance: Type, (low, high): (i64, i64)) -> Result<Typing, DefId> {
        let types = &inference.types;
        let mut check = Check { inference, instance: types.class(instance), uses: FxHashMap::default() };
        for (own, what, _) in &inference.uses {
            check.uses.entry(types.class(*own)).or_default().push(what);
        }
        let mut typing = Typing { instances: (low..=high).collect(), ..Typing::default() };
        let mut stranger = None;
        for &(own, ref what, within) in &inference.uses {
            let sort = check.sort(own, DEEPEST).ok_or(within)?;
            match (&sort, what) {
                (Sort::Plain, _) => {}
                (_, Use::Computed | Use::Range(None)) => return Err(within),
                (Sort::Instance, &Use::Range(Some((first, last)))) => {
                    // The range of an input may be written downwards, and that of a sum is then empty.
                    let range = first.min(last)..=first.max(last);
                    keep_alike(&mut typing.instances, |one, other| range.contains(&one) == range.contains(&other));
                    stranger = stranger.or((*range.start() < low || *range.end() > high).then_some(within));
                }
                (_, Use::Literal(value)) => {
                    let is_kept = |one, other| sort.permuted(value, &swapping(one, other)).as_ref() == Some(value);
                    keep_alike(&mut typing.instances, is_kept);
                    stranger = stranger.or(has_stranger(&sort, value, low..=high).then_some(within));
                }
                (Sort::Set(item), &Use::Head(name)) if **item == Sort::Instance => {
                    _ = typing.headed.insert((within, name))
                }
                (Sort::Set(_), Use::Head(_)) | (Sort::List(_), Use::Sorted) => return Err(within),
                (Sort::Array(_), Use::Head(_)) => typing.instances.retain(|&instance| instance != 0),
                (Sort::Array(_), &Use::At(at)) => typing.instances.retain(|&instance| instance != at),
                (Sort::Array(_), &Use::Built { length, is_uniform: true }) if high < length as i64 && low >= 0 => {}
                (Sort::Array(_), Use::Indexed) => {}
                (Sort::Array(_) | Sort::Instance, _) => return Err(within),
                _ => {}
            }
        }
        // The least member of a set is only chosen among the instances.
        if let Some(within) = stranger.filter(|_| !typing.headed.is_empty()) {
            return Err(within);
        }
        let sorts = |all: &[Type]| all.iter().map(|&own| check.sort(own, DEEPEST)).collect::<Option<Vec<Sort>>>();
        let anywhere = inference.uses[0].2;
        for (&term, free) in &inference.terms {
            let free = sorts(free).ok_or(anywhere)?;
            typing.terms.extend(free.iter().any(|sort| *sort != Sort::Plain).then_some((term, free)));
        }
        for (&name, both) in &inference.channels {
            typing.channels.insert(name, sorts(both).and_then(|both| both.try_into().ok()).ok_or(anywhere)?);
        }
        Ok(typing)
    }
}

fn has_stranger(sort: &Sort, value: &Value, range: std::ops::RangeInclusive<i64>) -> bool {
    match (sort, value) {
        (Sort::Instance, Value::Int(number)) => !range.contains(number),
        (Sort::Instance, _) => true,
        (_, Value::Tuple(items)) => {
            items.iter().enumerate().any(|(at, item)| has_stranger(sort.of_item(at), item, range.clone()))
        }
        _ => false,
    }
}

impl Check<'_> {
    fn leads_to_an_instance(&self, start: Type) -> bool {
        let types = &self.inference.types;
        let mut seen = FxHashSet::default();
        let mut pending = vec![start];
        while let Some(own) = pending.pop() {
            match types.shape(own) {
                _ if types.class(own) == self.instance => return true,
                _ if !seen.insert(types.class(own)) => {}
                Shape::Whole => {}
                Shape::Record(fields) => pending.extend(fields),
                Shape::List { item, position } => pending.extend([item, position]),
            }
        }
        false
    }

    /// `None` if instances are too deep in it, or are taken for tuples.
    fn sort(&self, own: Type, depth: usize) -> Option<Sort> {
        let types = &self.inference.types;
        if !self.leads_to_an_instance(own) {
            return Some(Sort::Plain);
        }
        let depth = depth.checked_sub(1)?;
        Some(match *types.shape(own) {
            Shape::Whole => Sort::Instance,
            _ if types.class(own) == self.instance => return None,
            Shape::Record(ref fields) => {
                Sort::Record(fields.iter().map(|&field| self.sort(field, depth)).collect::<Option<_>>()?)
            }
            Shape::List { item, position } => {
                let item = Box::new(self.sort(item, depth)?);
                match self.sort(position, depth)? {
                    Sort::Instance => Sort::Array(item),
                    Sort::Plain if self.is_a_set(own) => Sort::Set(item),
                    Sort::Plain => Sort::List(item),
                    _ => return None,
                }
            }
        })
    }

    /// Whether a list is always sorted. A literal that has it inside is checked when that is permuted.
    fn is_a_set(&self, list: Type) -> bool {
        let uses = self.uses.get(&self.inference.types.class(list)).map_or(&[][..], Vec::as_slice);
        let is_sorted = uses.contains(&&Use::Sorted);
        uses.iter().all(|what| match what {
            Use::Literal(Value::Tuple(items)) => items.is_sorted(),
            Use::Built { length, .. } => *length <= 1,
            Use::Head(_) => is_sorted,
            Use::At(_) | Use::Indexed | Use::Shifted => false,
            _ => true,
        })
    }
}
