//! What a local state looks like, apart from the numbers of the instances in it.

use std::hash::{BuildHasher, Hash};

use ccs_syntax::Value;
use lts::{Network, Sequential};
use rustc_hash::FxBuildHasher;

use super::types::Sort;
use super::typing::Typing;

/// Hashes that only decide in which order the instances are put. A collision costs states, and nothing else.
#[derive(Default)]
pub(super) struct Print {
    pub(super) shape: u64,
    /// The positions of the instances that it names, each with a hash of where.
    pub(super) mentions: Vec<(usize, u64)>,
}

#[inline]
pub(super) fn mix(hash: u64, more: u64) -> u64 {
    let product = (hash.rotate_left(26) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl Typing {
    /// The values of a process, with other numbers for the instances.
    pub(super) fn permuted(&self, process: &Sequential<'_>, rename: &dyn Fn(i64) -> i64) -> Vec<Value> {
        let Some(sorts) = process.term.and_then(|term| self.terms.get(&term)) else { return process.values.to_vec() };
        let renamed = sorts.iter().zip(process.values).map(|(sort, value)| sort.permuted(value, rename));
        renamed.collect::<Option<_>>().expect("an array has an item for each instance, or for none")
    }
}

impl Print {
    pub(super) fn of(network: &Network, typing: &Typing, component: usize, local: usize) -> Print {
        let mut print = Print::default();
        let Some(process) = network.sequential(component, local) else { return print };
        let sorts = process.term.and_then(|term| typing.terms.get(&term));
        print.shape = hash(process.term);
        for (at, value) in process.values.iter().enumerate() {
            let shape = print.add(typing, sorts.map_or(&Sort::Plain, |sorts| &sorts[at]), value, at as u64);
            print.shape = mix(print.shape, shape);
        }
        print.mentions.sort_unstable();
        print.mentions.dedup_by(|later, first| {
            let is_same = later.0 == first.0;
            if is_same {
                first.1 = mix(first.1, later.1);
            }
            is_same
        });
        print
    }

    /// Adds the mentions in a value at a place, and gives its shape.
    fn add(&mut self, typing: &Typing, sort: &Sort, value: &Value, place: u64) -> u64 {
        let instance = |number: i64| typing.instances.binary_search(&number).ok();
        match (sort, value) {
            (Sort::Instance, &Value::Int(number)) => {
                let Some(instance) = instance(number) else { return hash(value) };
                self.mentions.push((instance, place));
                1
            }
            (Sort::Record(_) | Sort::List(_) | Sort::Set(_) | Sort::Array(_), Value::Tuple(items)) => {
                let mut shape = 2u64;
                for (at, item) in items.iter().enumerate() {
                    let owner = instance(at as i64).filter(|_| matches!(sort, Sort::Array(_)));
                    let position = if owner.is_some() || matches!(sort, Sort::Set(_)) { 0 } else { at as u64 + 1 };
                    let own = mix(position, self.add(typing, sort.of_item(at), item, mix(place, position)));
                    self.mentions.extend(owner.map(|owner| (owner, mix(place, own))));
                    shape = shape.wrapping_add(own);
                }
                shape
            }
            _ => hash(value),
        }
    }
}
