//! Statements: blocks, loops, jumps, exceptions and monitors.

use ccs_syntax::{Binary, Value};
use program::ir::{Expr, Handler, Instruction, NULL, Place, Target, Termination, WriteMode, int, item, op, truth};

use super::switches::Merge;
use super::{Lowerer, Typed, typed};
use crate::JavaError;
use crate::classes::{DECLARATIONS, Kind};
use crate::names::{Scope, dimensions};
use crate::syntax::Syntax;
use crate::types::{INT, Type};

/// What must happen however a block is left.
#[derive(Clone)]
pub(super) enum Cleanup<'a> {
    Finally(Syntax<'a>),
    Unlock(Expr),
    Close(Typed),
    /// Records in a cell whether a class's initialisation has succeeded.
    Initialised(Place),
}

/// A statement that a jump can leave.
pub(super) enum Frame<'a> {
    /// Its labels, where `break` and `continue` go, and whether a `break` without a label means it.
    Jump { labels: Vec<&'a str>, exit: Target, again: Option<Target>, innermost: bool },
    /// A `switch` that has a value.
    Yield(Merge),
    /// With the handler and the names outside it.
    Protected(Cleanup<'a>, Option<Handler>, Scope),
}

impl<'a> Lowerer<'a> {
    pub(super) fn statement(&mut self, node: Syntax<'a>) {
        self.labelled(node, Vec::new());
    }

    fn labelled(&mut self, node: Syntax<'a>, mut labels: Vec<&'a str>) {
        let first = node.children().next();
        self.at(node, |this| match node.kind() {
            ";" => {}
            "block" => this.scoped(|this| node.children().for_each(|statement| this.statement(statement))),
            "expression_statement" => {
                first.into_iter().for_each(|expression| drop(this.value(expression, None)));
                this.poll();
            }
            "local_variable_declaration" => {
                node.fields("declarator").into_iter().for_each(|declarator| drop(this.variable(node, declarator)))
            }
            "if_statement" => {
                let (yes, no, end) = (this.label(), this.label(), this.label());
                this.condition(node.field("condition"), yes, no);
                this.place(yes);
                this.statement(node.field("consequence"));
                this.goto(end);
                this.place(no);
                node.get("alternative").into_iter().for_each(|otherwise| this.statement(otherwise));
                this.place(end);
            }
            "labeled_statement" => {
                labels.extend(first.map(Syntax::text));
                let exit = this.label();
                this.method().frames.push(Frame::Jump { labels: labels.clone(), exit, again: None, innermost: false });
                node.children().nth(1).into_iter().for_each(|inner| this.labelled(inner, labels.clone()));
                this.method().frames.pop();
                this.place(exit);
            }
            "while_statement" | "do_statement" => this.plain_loop(node, labels),
            "for_statement" => this.scoped(|this| this.plain_loop(node, labels)),
            "enhanced_for_statement" => this.scoped(|this| this.each_loop(node, labels)),
            "break_statement" | "continue_statement" => {
                this.jump(node.is("continue_statement"), first.map(Syntax::text))
            }
            "return_statement" => this.return_value(first),
            "yield_statement" => first.into_iter().for_each(|value| this.yield_value(value)),
            "throw_statement" => first.into_iter().for_each(|exception| {
                let exception = this.value(exception, None).expr;
                let exception = this.not_null(exception);
                this.emit(Instruction::Throw(exception));
            }),
            "assert_statement" => {
                let (fine, failed) = (this.label(), this.label());
                this.condition(first.unwrap_or(node), fine, failed);
                this.place(failed);
                let message = node.children().nth(1).map(|message| this.value(message, None));
                let message = message.map_or(NULL, |message| this.as_text(message));
                this.raise_if(truth(true), "AssertionError", message);
                this.place(fine);
            }
            "synchronized_statement" => {
                let monitor = this.value(first.unwrap_or(node), None);
                this.at(first.unwrap_or(node), |this| this.synchronized(monitor, node.field("body")));
            }
            "switch_expression" => drop(this.switch(node, None, false)),
            "try_statement" | "try_with_resources_statement" => {
                match node.child("finally_clause").and_then(|clause| clause.child("block")) {
                    Some(finally) => this.protect(Cleanup::Finally(finally), |this| this.try_catch(node)),
                    None => this.try_catch(node),
                }
            }
            kind if DECLARATIONS.contains(&kind) => drop(this.local_class(Some(node), node.field("body"), None)),
            kind => drop(this.unsupported(format!("this statement ({})", kind.replace('_', " ")))),
        });
    }

    fn variable(&mut self, declaration: Syntax<'a>, declarator: Syntax<'a>) -> Typed {
        let (name, written) = (declarator.field("name").text(), declaration.field("type"));
        let declared = (written.text() != "var").then(|| self.resolve(written).array(dimensions(declarator)));
        let value = declarator.get("value").map(|value| match &declared {
            Some(of) => typed(self.value_as(value, of), of.clone()),
            None => self.value(value, None),
        });
        let of = declared.or(value.as_ref().map(|value| value.of.clone())).unwrap_or(Type::Error);
        if let Some(Typed { expr: constant @ Expr::Constant(_), .. }) =
            value.clone().filter(|_| declaration.has_modifier("final"))
        {
            self.bind(name, constant.clone(), of.clone());
            return typed(constant, of);
        }
        let local = self.declare(name, of.clone());
        // Even without a value, so that no path finds the variable unset.
        self.emit(Instruction::Assign(local, value.map_or(NULL, |value| value.expr)));
        typed(Expr::Local(local), of)
    }

    /// The parts of any loop: `test` jumps to the body or the exit.
    fn repeat(
        &mut self,
        labels: Vec<&'a str>,
        ends: Termination,
        test: impl FnOnce(&mut Self, Target, Target),
        body: impl FnOnce(&mut Self),
        step: impl FnOnce(&mut Self, Target, Target),
    ) {
        let (head, start, again, exit) = (self.label(), self.label(), self.label(), self.label());
        self.place(head);
        self.emit(Instruction::Loop(ends));
        self.poll();
        test(self, start, exit);
        self.place(start);
        self.method().frames.push(Frame::Jump { labels, exit, again: Some(again), innermost: true });
        body(self);
        self.method().frames.pop();
        self.place(again);
        step(self, head, exit);
        self.place(exit);
    }

    fn plain_loop(&mut self, node: Syntax<'a>, labels: Vec<&'a str>) {
        for start in node.fields("init") {
            if start.is("local_variable_declaration") { self.statement(start) } else { drop(self.value(start, None)) }
        }
        let test = |now: bool| {
            move |this: &mut Self, yes: Target, no: Target| match node.get("condition").filter(|_| now) {
                Some(condition) => this.condition(condition, yes, no),
                None => this.goto(yes),
            }
        };
        let step = |this: &mut Self, head: Target, exit: Target| {
            node.fields("update").into_iter().for_each(|update| drop(this.value(update, None)));
            test(node.is("do_statement"))(this, head, exit);
        };
        let ends = if self.counts_to_a_bound(node) { Termination::Certain } else { Termination::Unknown };
        self.repeat(labels, ends, test(!node.is("do_statement")), |this| this.statement(node.field("body")), step);
    }

    /// Whether a loop is `for (int i = ...; i < n; i++)`, where `n` is an `int` that cannot change, and nothing else changes `i`.
    fn counts_to_a_bound(&mut self, node: Syntax<'a>) -> bool {
        let ([start], [update], Some(test)) =
            (&node.fields("init")[..], &node.fields("update")[..], node.get("condition"))
        else {
            return false;
        };
        let (counter, bound) = (test.field("left").text(), test.field("right"));
        let steps = update.is("update_expression") && update.tokens().filter(|&token| token != "++").eq([counter]);
        let written = |name: &str| {
            let writes = node
                .field("body")
                .descendants(&[])
                .filter(|part| part.is("assignment_expression") || part.is("update_expression"));
            writes.filter_map(|write| write.children().next()).any(|target| target.unbracketed().text() == name)
        };
        let fixed = match bound.kind() {
            "decimal_integer_literal" | "identifier" => self.fixed_int(bound),
            _ => None,
        };
        let reached = |limit: &Expr| {
            test.field("operator").text() == "<"
                || test.field("operator").text() == "<=" && matches!(limit, Expr::Constant(Value::Int(..2_147_483_647)))
        };
        let declared = start.field("type").text() == "int" && start.field("declarator").field("name").text() == counter;
        steps
            && declared
            && fixed.is_some_and(|limit| reached(&limit))
            && bound.text() != counter
            && !written(counter)
            && !written(bound.text())
    }

    /// The value of an `int` that takes no instruction to find.
    fn fixed_int(&mut self, node: Syntax<'a>) -> Option<Expr> {
        let (before, errors) = (self.emitted(), self.body().errors.len());
        let value = self.value(node, None);
        let pure = self.emitted() == before;
        self.body().function.code.truncate(before);
        self.body().errors.truncate(errors);
        (pure && value.of == INT).then_some(value.expr)
    }

    fn each_loop(&mut self, node: Syntax<'a>, labels: Vec<&'a str>) {
        let whole = self.value(node.field("value"), None);
        let body = |this: &mut Self, element: Typed| {
            let of = if node.field("type").text() == "var" {
                element.of.clone()
            } else {
                this.resolve(node.field("type")).array(dimensions(node))
            };
            let (value, local) = (this.convert(element, &of), this.declare(node.field("name").text(), of));
            this.emit(Instruction::Assign(local, value));
            this.statement(node.field("body"));
        };
        let Type::Array(element) = whole.of.upper().clone() else {
            let iterator = self.call_on(whole, "iterator", Vec::new());
            let test = |this: &mut Self, yes: Target, no: Target| {
                let more = this.call_on(iterator.clone(), "hasNext", Vec::new());
                this.branch(more.expr, yes, no);
            };
            let each = |this: &mut Self| {
                let element = this.call_on(iterator.clone(), "next", Vec::new());
                body(this, element);
            };
            return self.repeat(labels, Termination::Unknown, test, each, |this, head, _| this.goto(head));
        };
        let (array, position) = (self.not_null(whole.expr), self.local("position"));
        let (array, index) = (self.copied(array), Expr::Local(position));
        self.emit(Instruction::Assign(position, int(0)));
        let each = |this: &mut Self| {
            let place = this.element_place(array.clone(), index.clone(), &element);
            let value = this.read(place);
            body(this, typed(value, (*element).clone()));
        };
        let step = |this: &mut Self, head: Target, _| {
            this.emit(Instruction::Assign(position, op(Binary::Add, [index.clone(), int(1)])));
            this.goto(head);
        };
        self.repeat(
            labels,
            Termination::Certain,
            |this, yes, no| this.branch(op(Binary::Less, [index.clone(), item(array.clone(), 4)]), yes, no),
            each,
            step,
        );
    }

    /// Runs the cleanups of the frames from a depth on, innermost first, each as it would run outside its own frame.
    pub(super) fn leave(&mut self, depth: usize) {
        let (mut left, inner, scope) = (Vec::new(), self.body().handler, self.method().context.scope.clone());
        while self.method().frames.len() > depth {
            let frame = self.method().frames.pop().expect("not empty");
            if let Frame::Protected(cleanup, handler, scope) = &frame {
                (self.body().handler, self.method().context.scope) = (*handler, scope.clone());
                self.clean_up(cleanup, None);
            }
            left.push(frame);
        }
        self.method().frames.extend(left.into_iter().rev());
        (self.body().handler, self.method().context.scope) = (inner, scope);
    }

    fn jump(&mut self, continues: bool, label: Option<&str>) {
        let found = self.method().frames.iter().enumerate().rev().find_map(|(depth, frame)| match frame {
            Frame::Jump { labels, exit, again, innermost }
                if label.map_or(*innermost, |label| labels.contains(&label)) =>
            {
                Some((depth, if continues { (*again)? } else { *exit }))
            }
            _ => None,
        });
        let Some((depth, target)) = found else {
            return drop(self.fail(JavaError::Invalid("there is nothing here to jump out of".to_owned())));
        };
        self.leave(depth);
        self.goto(target);
    }

    pub(super) fn return_value(&mut self, value: Option<Syntax<'a>>) {
        let result = self.method().result.clone();
        let value = value.map(|value| self.value(value, Some(&result)));
        self.return_typed(value);
    }

    pub(super) fn return_typed(&mut self, value: Option<Typed>) {
        let result = self.method().result.clone();
        let mut expr = NULL;
        if let Some(value) = value.filter(|value| result != Type::Void && value.of != Type::Void) {
            let of = value.of.prim().map_or(value.of.clone(), |prim| self.classes.boxed(prim));
            let joined = self.method().returned.take().map_or(of.clone(), |earlier| self.classes.join(&earlier, &of));
            (self.method().returned, expr) = (Some(joined), self.convert(value, &result));
        }
        if self.method().frames.iter().any(|frame| matches!(frame, Frame::Protected(..))) {
            expr = self.copied(expr);
            self.leave(0);
        }
        match self.method().exit {
            Some((local, exit)) => [Instruction::Assign(local, expr), Instruction::Goto(exit)]
                .into_iter()
                .for_each(|instruction| self.emit(instruction)),
            None => self.emit(Instruction::Return(expr)),
        }
    }

    /// Runs `body` with an exception handler, which `handle` makes. Both go on after it.
    pub(super) fn catching(&mut self, body: impl FnOnce(&mut Self), handle: impl FnOnce(&mut Self, Expr)) {
        let (handler, end, exception) = (self.label(), self.label(), self.local("e"));
        self.body().objects.push(exception);
        let outer = self.body().handler.replace(Handler { target: handler, exception });
        body(self);
        self.body().handler = outer;
        self.goto(end);
        self.place(handler);
        handle(self, Expr::Local(exception));
        self.place(end);
    }

    pub(super) fn protect(&mut self, cleanup: Cleanup<'a>, body: impl FnOnce(&mut Self)) {
        let frame = Frame::Protected(cleanup.clone(), self.body().handler, self.method().context.scope.clone());
        let guarded = |this: &mut Self| {
            this.method().frames.push(frame);
            body(this);
            this.method().frames.pop();
        };
        self.catching(guarded, |this, exception| {
            this.clean_up(&cleanup, Some(&exception));
            this.emit(Instruction::Throw(exception));
        });
        self.clean_up(&cleanup, None);
    }

    fn clean_up(&mut self, cleanup: &Cleanup<'a>, thrown: Option<&Expr>) {
        match cleanup.clone() {
            Cleanup::Finally(block) => self.statement(block),
            Cleanup::Unlock(monitor) => self.emit(Instruction::Unlock(monitor)),
            Cleanup::Close(resource) => self.when(op(Binary::Unequal, [resource.expr.clone(), NULL]), |this| {
                let close = |this: &mut Self| drop(this.call_on(resource, "close", Vec::new()));
                // The first exception wins.
                if thrown.is_some() { this.catching(close, |_, _| {}) } else { close(this) }
            }),
            Cleanup::Initialised(place) => {
                self.emit(Instruction::Write { place, value: truth(thrown.is_none()), mode: WriteMode::Set });
                let other = thrown.map(|thrown| Expr::Is(Box::new(thrown.clone()), self.classes.known("Exception")));
                self.raise_if(other.unwrap_or(truth(false)), "ExceptionInInitializerError", NULL);
            }
        }
    }

    pub(super) fn synchronized(&mut self, monitor: Typed, body: Syntax<'a>) {
        if !self.in_library() {
            self.note_monitor(&monitor.of);
        }
        self.need_identity(&monitor, None);
        let monitor = self.not_null(monitor.expr);
        let monitor =
            if monitor == Expr::Local(0) && self.is_object(&monitor) { monitor } else { self.copied(monitor) };
        self.emit(Instruction::Lock(monitor.clone()));
        self.protect(Cleanup::Unlock(monitor), |this| {
            this.poll();
            this.statement(body);
        });
    }

    /// Records whether a monitor of a type is, or might be, one that the library has to lock too.
    fn note_monitor(&mut self, of: &Type) {
        for (class, feature) in Self::SPECIAL_MONITORS {
            let special = Type::of(self.classes.known(class));
            let is_interface = of.class().is_some_and(|class| self.classes[class].kind == Kind::Interface);
            if of.class().is_some() && self.classes.is_subtype(of, &special) {
                self.found.features.insert(feature);
            } else if is_interface || self.classes.is_subtype(&special, &of.erased()) {
                self.suspects.push((feature, self.span));
            }
        }
    }

    fn try_catch(&mut self, node: Syntax<'a>) {
        let resources: Vec<_> = node.get("resources").into_iter().flat_map(Syntax::children).collect();
        let body = |this: &mut Self| this.scoped(|this| this.with_resources(&resources, node.field("body")));
        self.catching(body, |this, exception| {
            let end = this.label();
            for clause in node.children().filter(|child| child.is("catch_clause")) {
                let parameter = clause.child("catch_formal_parameter").unwrap_or(clause);
                let types: Vec<Type> = parameter
                    .child("catch_type")
                    .into_iter()
                    .flat_map(Syntax::children)
                    .map(|of| this.resolve(of))
                    .collect();
                // No object of a class that is missing can have been thrown.
                let tests =
                    types.iter().filter_map(Type::class).map(|class| Expr::Is(Box::new(exception.clone()), class));
                let of = types
                    .iter()
                    .skip(1)
                    .fold(types.first().cloned().unwrap_or(Type::Error), |one, other| this.classes.join(&one, other));
                this.when(tests.fold(truth(false), |one, other| op(Binary::Or, [one, other])), |this| {
                    this.scoped(|this| {
                        let local = this.declare(parameter.field("name").text(), of);
                        this.emit(Instruction::Assign(local, exception.clone()));
                        if only_prints(clause.field("body")) && !this.in_library() {
                            this.at(clause, |this| {
                                this.call_library("Thread", "$swallowed", vec![typed(exception.clone(), Type::Null)])
                            });
                        }
                        this.statement(clause.field("body"));
                    });
                    this.goto(end);
                });
            }
            this.emit(Instruction::Throw(exception));
            this.place(end);
        });
    }

    fn with_resources(&mut self, resources: &[Syntax<'a>], body: Syntax<'a>) {
        let Some((&first, rest)) = resources.split_first() else { return self.statement(body) };
        let resource = if first.get("type").is_some() {
            self.variable(first, first)
        } else {
            self.value(first.children().next().unwrap_or(first), None)
        };
        self.at(first, |this| this.protect(Cleanup::Close(resource), |this| this.with_resources(rest, body)));
    }
}

fn only_prints(block: Syntax<'_>) -> bool {
    let prints = |statement: Syntax<'_>| {
        statement
            .children()
            .next()
            .is_some_and(|call| call.is("method_invocation") && call.field("name").text().starts_with("print"))
    };
    block.children().count() > 0 && block.children().all(prints)
}
