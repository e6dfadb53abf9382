//! Finds where the objects of some classes can come to, whatever the types in the source say.

use ccs_syntax::{Binary, Function, Span, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::homes::{Home, Origin, transfers};
use crate::ir::{ClassId, Expr, FunctionId, Instruction, Operator, Program};

/// How close a value may come to such an object.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Reach {
    /// It may be one.
    is: bool,
    /// One may be among its parts.
    holds: bool,
}

impl Reach {
    fn or(self, other: Reach) -> Reach {
        Reach { is: self.is || other.is, holds: self.holds || other.holds }
    }

    /// That of a value which has this one as a part.
    fn wrapped(self) -> Reach {
        Reach { is: false, holds: self.is || self.holds }
    }
}

/// Which objects of the classes are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Followed {
    All,
    /// Those that are values without identity.
    Values,
}

struct Flow<'a> {
    classes: &'a [ClassId],
    followed: Followed,
    known: FxHashMap<Home, Reach>,
}

impl Program {
    /// The places of the `Lock`s whose monitor may be an object of one of some classes.
    pub fn locks_on(&self, classes: &[ClassId]) -> FxHashSet<Span> {
        let flow = Flow::through(self, classes, Followed::All);
        let mut places = FxHashSet::default();
        for (function, node) in self.nodes() {
            if matches!(&node.instruction, Instruction::Lock(monitor) if flow.of(function, monitor).is) {
                places.insert(node.span);
            }
        }
        places
    }

    /// Whether it could matter that the values of some classes have no identity: one may be compared with another,
    /// locked, hashed or changed.
    pub fn tells_apart(&self, classes: &[ClassId]) -> bool {
        let flow = Flow::through(self, classes, Followed::Values);
        self.nodes().any(|(function, node)| {
            let is_one = |value: &Expr| flow.of(function, value).is;
            let is_changed = node.instruction.store().and_then(|(place, _)| place.key.parts().first());
            let mut parts = node.instruction.operands().into_iter().flat_map(Expr::walk);
            matches!(&node.instruction, Instruction::Lock(monitor) if is_one(monitor))
                || is_changed.is_some_and(is_one)
                || parts.any(|part| match part {
                    Expr::Op(Operator::Binary(Binary::Equal | Binary::Unequal) | Operator::Name, operands) => {
                        operands.iter().all(is_one)
                    }
                    _ => false,
                })
        })
    }
}

impl<'a> Flow<'a> {
    fn through(program: &Program, classes: &'a [ClassId], followed: Followed) -> Self {
        let mut flow = Flow { classes, followed, known: FxHashMap::default() };
        flow.raise(Home::Thread, flow.allocated(Some(program.thread_class)));
        let all: Vec<_> = program.nodes().map(|(function, node)| (function, transfers(function, node))).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (function, transfers) in &all {
                for &(home, origin) in transfers {
                    changed |= flow.raise(home, flow.from(*function, origin));
                }
            }
        }
        flow
    }

    fn at(&self, home: Home) -> Reach {
        self.known.get(&home).copied().unwrap_or_default()
    }

    /// Says whether that is news.
    fn raise(&mut self, home: Home, reach: Reach) -> bool {
        let known = self.at(home);
        known.or(reach) != known && {
            self.known.insert(home, known.or(reach));
            true
        }
    }

    fn allocated(&self, class: Option<ClassId>) -> Reach {
        let is = self.followed == Followed::All && class.is_some_and(|class| self.classes.contains(&class));
        Reach { is, holds: false }
    }

    fn from(&self, function: FunctionId, origin: Origin<'_>) -> Reach {
        match origin {
            Origin::Expr(value) => self.of(function, value),
            Origin::Receiver(value, classes) => {
                let reach = self.of(function, value);
                Reach { is: reach.is && classes.iter().any(|class| self.classes.contains(class)), ..reach }
            }
            Origin::Home(home) => self.at(home),
            Origin::New(class, carried) => self.allocated(class).or(self.of_any(function, carried).wrapped()),
            Origin::Chance => Reach::default(),
        }
    }

    fn of_any(&self, function: FunctionId, exprs: &[Expr]) -> Reach {
        exprs.iter().map(|expr| deeper(|| self.of(function, expr))).fold(Reach::default(), Reach::or)
    }

    fn of(&self, function: FunctionId, expr: &Expr) -> Reach {
        let parts = self.of_any(function, expr.parts());
        match expr {
            Expr::Local(local) => self.at(Home::Local(function, *local)),
            Expr::Thread => self.at(Home::Thread),
            Expr::Held => self.at(Home::Held).wrapped(),
            Expr::Make(class, _) => Reach { is: self.classes.contains(class), ..parts.wrapped() },
            Expr::Op(Operator::Binary(_) | Operator::Unary(_) | Operator::Name, _) => Reach::default(),
            Expr::Op(Operator::Apply(Function::Class | Function::Format | Function::Size | Function::Contains), _) => {
                Reach::default()
            }
            Expr::Op(Operator::Item, _) => Reach { is: parts.holds, holds: parts.holds },
            Expr::Op(Operator::If | Operator::Contents, _) => parts,
            _ => parts.wrapped(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{NULL, item, op};
    use crate::testing::{M, N, get, set, threads};

    #[test]
    fn an_object_is_followed_through_a_tuple_and_a_field() {
        let locks = |field: usize| {
            let stored = Expr::Op(Operator::Tuple, vec![Expr::Thread]);
            let code = vec![get(N, field), Instruction::Lock(item(Expr::Local(N), 0)), set(0, stored)];
            threads(code, Vec::new()).locks_on(&[ClassId::OBJECT]).len()
        };
        assert_eq!([locks(0), locks(1)], [1, 0]);
    }

    #[test]
    fn values_are_told_apart_by_comparing_two_and_not_by_a_test_for_null() {
        let tells = |other: Expr| {
            let made = set(0, Expr::Make(ClassId::OBJECT, Vec::new()));
            let code = vec![made, get(N, 0), get(M, 0), Instruction::Print(op(Binary::Equal, [Expr::Local(N), other]))];
            threads(code, Vec::new()).tells_apart(&[ClassId::OBJECT])
        };
        assert_eq!([tells(Expr::Local(M)), tells(NULL)], [true, false]);
    }
}
