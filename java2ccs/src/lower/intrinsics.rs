//! What the library's Java can do beyond Java, through the methods of `$`; and the control of threads from outside.
//!
//! `library/README.md` lists those methods.

use ccs_syntax::{Binary, Function as Builtin, Value};
use lts::{FaultCause, Signal};
use program::ir::{
    Audience, Choice, Expr, Instruction, NULL, Node, Operator, ReadMode, Termination, Timeout, WriteMode, int, op,
    real, text, truth,
};

use super::{ERROR, Lowerer, Typed, typed};
use crate::features::Feature;
use crate::syntax::Syntax;
use crate::types::{BOOLEAN, ClassId, INT, Prim, Type};

/// The sample of a random fraction that a choice from 0 to 10 stands for.
pub(super) fn fraction(choice: Expr) -> Expr {
    op(Builtin::RealDiv, [op(Builtin::Real, [choice]), real(10.000_001)])
}

/// The operation that the library means by a word in `$.i` and its like.
fn operator(word: &str) -> Option<Operator> {
    Some(match word {
        "==" => Binary::Equal.into(),
        "^" => Binary::Concat.into(),
        "item" => Operator::Item,
        "tuple" => Operator::Tuple,
        "contents" => Operator::Contents,
        _ => Builtin::named(word)?.into(),
    })
}

/// The signal that it means by a word in `$.signal`, with the detail for the values that it gives.
fn signal(word: &str, given: &[Expr]) -> Option<Instruction> {
    if let Some(cause) = FaultCause::ALL.into_iter().find(|cause| cause.tag() == word) {
        return Some(Instruction::Signal(
            Signal::Fault,
            op(Operator::Tuple, [text(cause.tag()), given.first()?.clone()]),
        ));
    }
    let signal = match word {
        "caught" => Signal::Caught,
        "sampled" => Signal::Sampled,
        "bound" => Signal::Bound,
        "terminated" => Signal::Terminated,
        _ => return None,
    };
    Some(Instruction::Signal(signal, op(Operator::Tuple, given)))
}

const NOTHING: Typed = Typed { expr: NULL, of: Type::Void };

impl<'a> Lowerer<'a> {
    pub(super) fn intrinsic(&mut self, name: &str, written: Vec<Syntax<'a>>, wanted: Option<&Type>) -> Typed {
        if ["take", "await", "takeInterruptibly", "awaitInterruptibly", "put"].contains(&name) {
            return self.cell_operation(name, &written);
        } else if name == "format" {
            return self.format(written[0], written[1]);
        }
        let given: Vec<Expr> = written.iter().map(|&argument| self.value(argument, None).expr).collect();
        let found = match &given[..] {
            [Expr::Constant(Value::Str(word)), rest @ ..] => self.worded_intrinsic(name, word, rest, wanted),
            _ => None,
        };
        found
            .or_else(|| self.plain_intrinsic(name, &given, wanted))
            .unwrap_or_else(|| self.unsupported(format!("`$.{name}`")))
    }

    /// One whose first argument is a word that says what it is to do.
    fn worded_intrinsic(&mut self, name: &str, word: &str, given: &[Expr], wanted: Option<&Type>) -> Option<Typed> {
        let of = match name {
            "i" => INT,
            "l" => Type::Prim(Prim::Long),
            "d" => Type::Prim(Prim::Double),
            "z" => BOOLEAN,
            "s" => self.classes.string(),
            "o" => wanted.cloned().unwrap_or(Type::of(ClassId::OBJECT)),
            "uses" => return Some(typed(truth(self.uses(Feature::named(word)?)), BOOLEAN)),
            "enable" => {
                self.found.features.insert(Feature::named(word)?);
                return Some(NOTHING);
            }
            "assume" => {
                self.found.assumptions.insert(word.to_owned());
                return Some(NOTHING);
            }
            "signal" => {
                self.emit(signal(word, given)?);
                return Some(NOTHING);
            }
            _ => return None,
        };
        Some(typed(if word.is_empty() { given.first()?.clone() } else { op(operator(word)?, given) }, of))
    }

    fn plain_intrinsic(&mut self, name: &str, given: &[Expr], wanted: Option<&Type>) -> Option<Typed> {
        match (name, given) {
            ("thread", []) => return Some(typed(Expr::Thread, Type::of(self.classes.known("Thread")))),
            ("held", []) => return Some(typed(self.copied(Expr::Held), Type::of(ClassId::OBJECT))),
            ("line", []) => return Some(typed(int(self.line as i64), INT)),
            ("value", _) => return Some(typed(Expr::Make(wanted?.class()?, given.to_vec()), wanted?.clone())),
            ("likeArray", [model, length]) => {
                let array = self.local("");
                self.emit(Instruction::New(array, None, vec![op(Builtin::Class, [model.clone()]), length.clone()]));
                return Some(typed(Expr::Local(array), wanted.cloned().unwrap_or(Type::Unknown)));
            }
            ("waitOn", [monitor, timed]) => {
                let notified = self.local("");
                let timeout = if *timed == truth(true) { Timeout::Possible } else { Timeout::Never };
                self.emit(Instruction::Wait(notified, monitor.clone(), timeout));
                return Some(typed(Expr::Local(notified), BOOLEAN));
            }
            ("choose", [low, high]) => return Some(self.draw(low.clone(), high.clone(), None)),
            ("tick", []) => return Some(self.draw(int(0), int(1), Some("the clock"))),
            ("fraction", []) => {
                let drawn = self.draw(int(0), int(10), Some("a random fraction"));
                return Some(typed(fraction(drawn.expr), Type::Prim(Prim::Double)));
            }
            ("notifyOn", [monitor, all]) => {
                self.emit(Instruction::Notify(
                    monitor.clone(),
                    if *all == truth(true) { Audience::All } else { Audience::One },
                ));
            }
            ("hold", [held]) => self.emit(Instruction::Hold(held.clone())),
            ("start", [thread]) => self.emit(Instruction::Start(thread.clone())),
            ("print", [line]) => self.controlled(Instruction::Print(line.clone())),
            ("stop", []) => self.emit(Instruction::Stop),
            _ => return None,
        }
        Some(NOTHING)
    }

    fn draw(&mut self, low: Expr, high: Expr, sample_of: Option<&'static str>) -> Typed {
        let into = self.local("");
        self.emit(Instruction::Choose(Choice { into, low, high, sample_of, thresholds: None }));
        typed(Expr::Local(into), Type::Prim(Prim::Long))
    }

    /// `take(field)`, `take(field, condition)`, `await(field, condition)` and `put(field, value)`. In a condition, `$`
    /// is the field's value.
    fn cell_operation(&mut self, name: &str, written: &[Syntax<'a>]) -> Typed {
        let Some((place, of)) = self.cell(written[0]) else { return ERROR };
        if name == "put" {
            let value = self.value_as(written[1], &of);
            self.emit(Instruction::Write { place, value, mode: WriteMode::Put });
            return typed(NULL, Type::Void);
        }
        let (into, again) = (self.local(""), self.label());
        let interruptible = name.ends_with("Interruptibly") && self.uses(Feature::Interrupt);
        self.place(again);
        if interruptible {
            self.emit(Instruction::Loop(Termination::Unknown));
            self.call_library("Thread", "$checkInterrupt", Vec::new());
        }
        let until = written.get(1).map(|&condition| {
            self.scoped(|this| {
                this.bind("$", Expr::Local(into), of.clone());
                let before = this.emitted();
                let condition = this.value_as(condition, &BOOLEAN);
                if this.emitted() > before {
                    this.unsupported("a waiting condition that needs steps").expr
                } else {
                    condition
                }
            })
        });
        self.emit(Instruction::Read {
            into,
            place,
            mode: if name.starts_with("take") { ReadMode::Take } else { ReadMode::Get },
            until,
            interrupt: interruptible.then_some(again),
        });
        typed(Expr::Local(into), of)
    }

    /// `format(template, array)`. An array that was just made for the call is read without being used, so that slicing
    /// can drop it together with the text.
    fn format(&mut self, template: Syntax<'a>, array: Syntax<'a>) -> Typed {
        let (template, array) = (self.value(template, None).expr, self.value(array, None));
        let code = &self.body().function.code;
        let made = code.iter().rposition(
            |node| matches!(node.instruction, Instruction::New(local, ..) if Expr::Local(local) == array.expr),
        );
        let stored = |node: &Node| {
            if let Instruction::Write { value, .. } = &node.instruction { Some(value.clone()) } else { None }
        };
        let values: Option<Vec<Expr>> = made.and_then(|made| code[made + 1..].iter().map(stored).collect());
        let Some((values, made)) = values.zip(made) else {
            return self.unsupported("a format whose arguments are not written at the call");
        };
        self.body().function.code.truncate(made);
        typed(
            op(Binary::Concat, [text(""), op(Builtin::Format, [template, op(Operator::Tuple, values)])]),
            self.classes.string(),
        )
    }

    /// Emits a step that `Thread.suspend` and `Thread.stop` can come before, but not in the middle of.
    pub(super) fn controlled(&mut self, step: Instruction) {
        let controlled = self.uses(Feature::Control) && (!self.in_library() || matches!(step, Instruction::Print(_)));
        if controlled {
            self.call_library("Thread", "$enterStep", Vec::new());
        }
        // A stream prints under its own monitor, which matters only if the program takes that too.
        let monitor = (matches!(step, Instruction::Print(_)) && self.uses(Feature::PrintMonitor))
            .then(|| self.in_scope("this"))
            .flatten();
        monitor.iter().for_each(|stream| self.emit(Instruction::Lock(stream.expr.clone())));
        self.emit(step);
        monitor.into_iter().for_each(|stream| self.emit(Instruction::Unlock(stream.expr)));
        if controlled {
            self.call_library("Thread", "$leaveStep", Vec::new());
        }
    }

    /// A place at which a thread notices that it has been suspended or stopped.
    pub(super) fn poll(&mut self) {
        if self.uses(Feature::Control) && !self.in_library() {
            self.controlled(Instruction::Hold(Expr::Held));
        }
    }
}
