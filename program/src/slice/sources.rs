//! Where each text, box, captured value and stored number can come to, whatever the order of instructions.

use std::sync::Arc;

use ccs_syntax::{Binary, Function, Interner, Value, deeper};
use fixedbitset::FixedBitSet;
use lts::Allocation;
use rustc_hash::FxHashMap;

use crate::homes::{Home, Origin, transfers};
use crate::ir::{ClassId, ClassKind, Expr, FunctionId, Instruction, Operator, PARTS, Prim, Program, Region};

/// What a value may be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// A tuple that is no object. The library never edits any other.
    Tuple,
    /// Something that is not followed, such as what a function makes of a text.
    Other,
    Literal(Arc<str>),
    /// The text that this joins.
    Text(Expr),
    /// The box that this makes.
    Box(Expr),
    /// A value without identity.
    Value(ClassId),
    Object(ClassId),
    /// Whatever a field or a part has held, as far as that is a number or a truth value.
    Number(Home),
}

/// Some sources, by their numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct Reach {
    /// What it may be.
    pub(super) is: FixedBitSet,
    /// If it is a tuple, what may be anywhere in that.
    pub(super) holds: FixedBitSet,
}

impl Reach {
    fn add(&mut self, other: &Reach) {
        self.is.union_with(&other.is);
        self.holds.union_with(&other.holds);
    }

    pub(super) fn all(&self) -> FixedBitSet {
        &self.is | &self.holds
    }
}

#[derive(Debug)]
pub(crate) struct Sources {
    pub(super) all: Interner<Source>,
    homes: FxHashMap<Home, Reach>,
    /// For each class, its parts.
    pub(super) parts: FxHashMap<ClassId, Vec<Home>>,
}

/// The functions that only put the items of a tuple in other places.
pub(super) fn moves_items(operator: Operator) -> bool {
    use Function::*;
    matches!(operator, Operator::Tuple | Operator::Apply(Append | InsertAt | ReplaceAt | RemoveAt | With | Without))
}

fn is_box(program: &Program, class: ClassId) -> bool {
    program.classes[class].kind == ClassKind::NumberBox
}

/// What an instruction puts into the parts of the values and the objects that it makes.
fn parts_of<'a>(program: &Program, instruction: &'a Instruction) -> Vec<(Home, Origin<'a>)> {
    let mut all = Vec::new();
    let mut add = |class: ClassId, first: usize, parts: &'a [Expr]| {
        all.extend((first..).zip(parts).map(|(position, part)| (Home::Part(class, position), Origin::Expr(part))));
    };
    if let Instruction::New(_, Some(class), carried) = instruction {
        add(*class, Allocation::CARRIED, carried);
    }
    for expr in instruction.operands().into_iter().flat_map(Expr::walk) {
        match expr {
            Expr::Make(class, parts) if !is_box(program, *class) => add(*class, PARTS, parts),
            _ => {}
        }
    }
    all
}

impl Sources {
    pub(super) fn of(program: &Program) -> Self {
        let mut sources = Sources {
            all: Interner::from_iter([Source::Tuple, Source::Other]),
            homes: FxHashMap::default(),
            parts: FxHashMap::default(),
        };
        let mut flows = Vec::new();
        for (function, node) in program.nodes() {
            sources.gather(program, &node.instruction);
            let all = transfers(function, node).into_iter().chain(parts_of(program, &node.instruction));
            flows.extend(all.map(|(home, origin)| (function, home, origin)));
        }
        for &(_, home, _) in &flows {
            let is_whole = |region: Region| matches!(program.primitive(region), Some(Prim::Int | Prim::Long));
            if matches!(home, Home::Part(..))
                || matches!(home, Home::Region(region @ Region::Field(_)) if is_whole(region))
            {
                let (number, is_new) = sources.all.insert_full(Source::Number(home));
                sources.homes.entry(home).or_default().is.grow_and_insert(number);
                if let (Home::Part(class, _), true) = (home, is_new) {
                    sources.parts.entry(class).or_default().push(home);
                }
            }
        }
        sources.homes.insert(Home::Thread, sources.just(&Source::Other));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(function, home, origin) in &flows {
                let reach = sources.from(program, function, origin);
                if !reach.is.is_clear() {
                    let known = sources.homes.entry(home).or_default();
                    changed |= !reach.is.is_subset(&known.is) || !reach.holds.is_subset(&known.holds);
                    known.add(&reach);
                }
            }
        }
        sources
    }

    fn gather(&mut self, program: &Program, instruction: &Instruction) {
        if let Instruction::New(_, Some(class), _) = instruction {
            self.all.insert(Source::Object(*class));
        }
        for expr in instruction.operands().into_iter().flat_map(Expr::walk) {
            self.all.extend(Sources::made_by(program, expr));
        }
    }

    /// The source that an expression is, if it is one.
    pub(super) fn made_by(program: &Program, expr: &Expr) -> Option<Source> {
        match expr {
            Expr::Constant(Value::Str(text)) => Some(Source::Literal(text.clone())),
            Expr::Op(Operator::Binary(Binary::Concat), _) => Some(Source::Text(expr.clone())),
            Expr::Make(class, _) if is_box(program, *class) => Some(Source::Box(expr.clone())),
            Expr::Make(class, _) => Some(Source::Value(*class)),
            _ => None,
        }
    }

    fn just(&self, source: &Source) -> Reach {
        let mut reach = Reach::default();
        reach.is.grow_and_insert(self.all.get_index_of(source).unwrap_or(1));
        reach
    }

    pub(super) fn at(&self, home: Home) -> Reach {
        self.homes.get(&home).cloned().unwrap_or_default()
    }

    /// A tuple of some values.
    fn wrapped(&self, reach: &Reach) -> Reach {
        Reach { holds: reach.all(), ..self.just(&Source::Tuple) }
    }

    fn from(&self, program: &Program, function: FunctionId, origin: Origin<'_>) -> Reach {
        match origin {
            Origin::Expr(value) => self.reach(program, function, value),
            Origin::Receiver(value, classes) => {
                let mut reach = self.reach(program, function, value);
                for number in reach.is.clone().ones() {
                    if matches!(self.all[number], Source::Value(class) | Source::Object(class) if !classes.contains(&class))
                    {
                        reach.is.remove(number);
                    }
                }
                reach
            }
            Origin::Home(home) => self.at(home),
            Origin::New(class, _) => self.just(&class.map_or(Source::Other, Source::Object)),
            Origin::Chance => Reach::default(),
        }
    }

    /// The parts that an item at a position may be.
    pub(super) fn parts_at<'a>(&'a self, of: &'a Reach, position: &'a Expr) -> impl Iterator<Item = Home> {
        of.is.ones().filter_map(move |number| match (&self.all[number], position) {
            (&(Source::Value(class) | Source::Object(class)), &Expr::Constant(Value::Int(at))) => {
                Some(Home::Part(class, at as usize))
            }
            _ => None,
        })
    }

    pub(super) fn reach(&self, program: &Program, function: FunctionId, expr: &Expr) -> Reach {
        use Function::*;
        let of = |part: &Expr| deeper(|| self.reach(program, function, part));
        let of_any = |parts: &[Expr]| {
            let mut reach = Reach::default();
            parts.iter().for_each(|part| reach.add(&of(part)));
            reach
        };
        if let Some(source) = Sources::made_by(program, expr) {
            return self.just(&source);
        }
        match expr {
            Expr::Local(local) => self.at(Home::Local(function, *local)),
            Expr::Thread => self.at(Home::Thread),
            Expr::Held => self.wrapped(&self.at(Home::Held)),
            Expr::Constant(Value::Tuple(items)) if items.is_empty() => self.just(&Source::Tuple),
            Expr::Constant(Value::Tuple(_)) => self.wrapped(&self.wrapped(&self.just(&Source::Other))),
            Expr::Op(Operator::If, parts) => of_any(&parts[1..]),
            Expr::Op(Operator::Contents, parts) => of(&parts[0]),
            Expr::Op(operator, parts) if moves_items(*operator) => self.wrapped(&of_any(parts)),
            Expr::Op(Operator::Item, parts) => {
                let whole = of(&parts[0]);
                let mut reach = Reach { is: whole.holds.clone(), holds: whole.holds.clone() };
                self.parts_at(&whole, &parts[1]).for_each(|part| reach.add(&self.at(part)));
                reach
            }
            Expr::Op(Operator::Apply(Int32 | Add64 | Sub64 | Mul64 | Quotient | Size | Contains), _) => {
                Reach::default()
            }
            Expr::Op(Operator::Apply(_) | Operator::Name, _) => self.just(&Source::Other),
            _ => Reach::default(),
        }
    }
}
