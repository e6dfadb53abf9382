//! Loops, and which of them are sure to end.

use ccs_syntax::{Binary, Value};
use program::ir::Termination;

use super::patterns::Branch;
use super::statements::Enclosure;
use super::{Resolver, Typed};
use crate::arithmetic::Arithmetic;
use crate::classes::dimensions;
use crate::syntax::Syntax;
use crate::tree::{Action, Form, LabelId, Loop, Statement, Storage, VariableId};
use crate::types::{BOOLEAN, INT, Prim};

fn plain<'a>(label: LabelId, before: Option<Typed<'a>>, body: &'a Statement<'a>) -> Loop<'a> {
    Loop { label, before, body, updates: Vec::new(), after: None, termination: Termination::Unknown }
}

fn local_in(value: Typed<'_>) -> Option<VariableId> {
    if let Form::Load(Storage::Local(variable)) = value.form { Some(variable) } else { None }
}

/// A test `i < n` or `i <= n` on `int`s, which is false for some value of `i`.
struct Limit {
    counter: VariableId,
    /// `None` if `n` is a constant.
    bound: Option<VariableId>,
}

impl Limit {
    fn of(test: Typed<'_>) -> Option<Limit> {
        let Form::Compare(operator, Prim::Int, [counter, bound]) = test.form else { return None };
        let counter = if counter.of == INT { local_in(counter)? } else { return None };
        match (operator, bound.constant()) {
            (Binary::Less, Some(_)) => Some(Limit { counter, bound: None }),
            (Binary::AtMost, Some(&Value::Int(last))) if last < i32::MAX.into() => Some(Limit { counter, bound: None }),
            (Binary::Less, None) => Some(Limit { counter, bound: Some(local_in(bound)?) }),
            _ => None,
        }
    }

    /// Whether an expression adds one to the counter, and does nothing else.
    fn is_approached_by(&self, update: Typed<'_>) -> bool {
        let Form::Modify(change) = &update.form else { return false };
        let Form::Arithmetic(Arithmetic::Add, Prim::Int, [_, step]) = change.new.form else { return false };
        matches!(change.storage, Storage::Local(own) if own == self.counter) && step.constant() == Some(&Value::Int(1))
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn while_loop(&mut self, node: Syntax<'a>, names: Vec<&'a str>) -> Action<'a> {
        let test = self.value_as(node.field("condition"), &BOOLEAN);
        let (jump, body) = self.enclosed(Enclosure::Loop, names, |this| {
            this.knowing(test, Branch::True, |this| this.statement(node.field("body")))
        });
        if !jump.is_left {
            self.know(test, Branch::False);
        }
        Action::Loop(plain(jump.label, Some(test), body))
    }

    pub(super) fn do_loop(&mut self, node: Syntax<'a>, names: Vec<&'a str>) -> Action<'a> {
        let (jump, body) = self.enclosed(Enclosure::Loop, names, |this| this.nested(node.field("body")));
        let test = self.value_as(node.field("condition"), &BOOLEAN);
        if !jump.is_left {
            self.know(test, Branch::False);
        }
        Action::Loop(Loop { after: Some(test), ..plain(jump.label, None, body) })
    }

    pub(super) fn for_loop(&mut self, node: Syntax<'a>, names: Vec<&'a str>) -> Action<'a> {
        let mut statements = Vec::new();
        for start in node.fields("init") {
            statements.push(if start.is("local_variable_declaration") {
                self.statement(start)
            } else {
                let effect = self.effect(start);
                self.act(Action::Evaluate(effect))
            });
        }
        let test = node.get("condition").map(|test| self.value_as(test, &BOOLEAN));
        if let Some(test) = test {
            self.know(test, Branch::True);
        }
        let updates: Vec<Typed<'a>> = node.fields("update").into_iter().map(|update| self.effect(update)).collect();
        let limit = match (test.and_then(Limit::of), &updates[..]) {
            (Some(limit), [update]) if limit.is_approached_by(update) && limit.bound != Some(limit.counter) => {
                Some(limit)
            }
            _ => None,
        };
        let writes_before = limit.as_ref().map(|limit| self.writes_to(limit));
        let (jump, body) = self.enclosed(Enclosure::Loop, names, |this| this.nested(node.field("body")));
        let ends = limit.is_some_and(|limit| Some(self.writes_to(&limit)) == writes_before);
        let termination = if ends { Termination::Certain } else { Termination::Unknown };
        statements.push(self.act(Action::Loop(Loop { updates, termination, ..plain(jump.label, test, body) })));
        Action::Block(statements)
    }

    fn writes_to(&self, limit: &Limit) -> usize {
        [limit.counter].into_iter().chain(limit.bound).map(|variable| self.variables[variable].writes).sum()
    }

    pub(super) fn each_loop(&mut self, node: Syntax<'a>, names: Vec<&'a str>) -> Action<'a> {
        let whole = self.value(node.field("value"), None);
        if let Some(of) = whole.of.element() {
            let element = self.new_variable("", of.clone());
            let value = self.variable(element);
            let (jump, body) = self.enclosed(Enclosure::Loop, names, |this| this.turn(node, value));
            return Action::EachElement(jump.label, whole, element, body);
        }
        let made = self.call_on(whole, "iterator");
        let variable = self.new_variable("", made.of.clone());
        let iterator = self.variable(variable);
        let more = self.call_on(iterator, "hasNext");
        let next = self.call_on(iterator, "next");
        let (jump, body) = self.enclosed(Enclosure::Loop, names, |this| this.turn(node, next));
        let turns = Action::Loop(plain(jump.label, Some(more), body));
        Action::Block(vec![self.act(Action::Declare(variable, Some(made))), self.act(turns)])
    }

    /// The body of a loop over elements, for one of them.
    fn turn(&mut self, node: Syntax<'a>, element: Typed<'a>) -> &'a Statement<'a> {
        let of = self.declared_type(node.field("type")).map_or(element.of.clone(), |of| of.array(dimensions(node)));
        let value = self.convert(self.doubted(element), &of);
        let variable = self.declare(node.field("name").text(), of);
        let body = self.statement(node.field("body"));
        self.act(Action::Block(vec![self.act(Action::Declare(variable, Some(value))), body]))
    }
}
