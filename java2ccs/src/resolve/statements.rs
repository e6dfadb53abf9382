//! Statements other than loops and `switch`.

use super::patterns::Branch;
use super::{Resolver, Typed};
use crate::classes::{DECLARATIONS, dimensions};
use crate::library::Mark;
use crate::syntax::Syntax;
use crate::tree::{Action, Catch, Form, LabelId, Statement, VariableId};
use crate::types::{BOOLEAN, Type};

/// A statement that a jump can leave.
pub(super) struct Jump<'a> {
    pub(super) label: LabelId,
    pub(super) names: Vec<&'a str>,
    pub(super) kind: Enclosure,
    /// Whether a `break` has left it.
    pub(super) is_left: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    Loop,
    Switch,
    /// Any other, which only its name can mean.
    Named,
}

impl<'a> Resolver<'a> {
    pub(super) fn statement(&mut self, node: Syntax<'a>) -> &'a Statement<'a> {
        self.labelled(node, Vec::new())
    }

    /// A statement whose declarations end with it.
    pub(super) fn nested(&mut self, node: Syntax<'a>) -> &'a Statement<'a> {
        self.scoped(|this| this.statement(node))
    }

    fn labelled(&mut self, node: Syntax<'a>, names: Vec<&'a str>) -> &'a Statement<'a> {
        self.at(node, |this| {
            let action = this.action(node, names);
            this.act(action)
        })
    }

    fn action(&mut self, node: Syntax<'a>, mut names: Vec<&'a str>) -> Action<'a> {
        let first = node.children().next();
        match node.kind() {
            ";" => Action::Block(Vec::new()),
            "block" => self.scoped(|this| Action::Block(node.children().map(|inner| this.statement(inner)).collect())),
            "expression_statement" => {
                self.promise(node.first()).unwrap_or_else(|| Action::Evaluate(self.effect(node.first())))
            }
            "local_variable_declaration" => {
                let declarators = node.fields("declarator").into_iter();
                Action::Block(declarators.map(|declarator| self.declaration(node, declarator).statement).collect())
            }
            "if_statement" => self.branch(node),
            "labeled_statement" => {
                names.extend(first.map(|name| name.text()));
                let Some(inner) = node.children().nth(1) else { return Action::Block(Vec::new()) };
                let (jump, body) = self.enclosed(Enclosure::Named, names.clone(), |this| this.labelled(inner, names));
                Action::Labelled(jump.label, body)
            }
            "while_statement" => self.while_loop(node, names),
            "do_statement" => self.do_loop(node, names),
            "for_statement" => self.scoped(|this| this.for_loop(node, names)),
            "enhanced_for_statement" => self.scoped(|this| this.each_loop(node, names)),
            "break_statement" => self.leave(first.map(|name| name.text())),
            "continue_statement" => self.repeat(first.map(|name| name.text())),
            "return_statement" => {
                let result = self.scope.exits.result.clone();
                let value = first.map(|value| self.value(value, Some(&result)));
                self.returning(value)
            }
            "yield_statement" => self.yielding(node.first()),
            "throw_statement" => Action::Throw(self.value(node.first(), None)),
            "assert_statement" => {
                let condition = self.value_as(node.first(), &BOOLEAN);
                Action::Assert(condition, node.children().nth(1).map(|message| self.effect(message)))
            }
            "synchronized_statement" => {
                let monitor = self.value(node.first(), None);
                let body = self.statement(node.field("body"));
                Action::Block(vec![self.at(node.first(), |this| this.act(Action::Synchronized(monitor, body)))])
            }
            "switch_expression" => self.switch_statement(node),
            "try_statement" | "try_with_resources_statement" => self.attempt(node),
            kind if DECLARATIONS.contains(&kind) => {
                self.local_class(node);
                Action::Block(Vec::new())
            }
            kind => Action::Evaluate(self.unsupported(format!("this statement ({})", kind.replace('_', " ")))),
        }
    }

    /// An expression whose value the program does not keep.
    pub(super) fn effect(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let value = self.value(node, None);
        self.discard(value);
        if let Form::Doubted(inner) = value.form { inner } else { value }
    }

    fn declaration(&mut self, declaration: Syntax<'a>, declarator: Syntax<'a>) -> Declared<'a> {
        let name = declarator.field("name").text();
        let written = declarator.get("value");
        let (variable, value) = match self.declared_type(declaration.field("type")) {
            Some(of) => {
                let of = of.array(dimensions(declarator));
                (self.declare(name, of.clone()), written.map(|value| self.value_as(value, &of)))
            }
            None => {
                let value = written.map(|value| self.value(value, None));
                (self.declare(name, value.map_or(Type::Error, |value| value.of.clone())), value)
            }
        };
        if let Some(value) = value
            && declaration.has_modifier("final")
            && self.is_constant(value)
            && value.of == self.variables[variable].of
        {
            self.constants.extend(value.constant().map(|constant| (variable, constant.clone())));
            return Declared { variable, statement: self.act(Action::Block(Vec::new())) };
        }
        Declared { variable, statement: self.act(Action::Declare(variable, value)) }
    }

    fn branch(&mut self, node: Syntax<'a>) -> Action<'a> {
        let condition = self.value_as(node.field("condition"), &BOOLEAN);
        let then = self.knowing(condition, Branch::True, |this| this.statement(node.field("consequence")));
        let otherwise =
            node.get("alternative").map(|other| self.knowing(condition, Branch::False, |this| this.statement(other)));
        match (completes(then), otherwise.is_none_or(completes)) {
            (true, false) => self.know(condition, Branch::True),
            (false, true) => self.know(condition, Branch::False),
            _ => {}
        }
        Action::If(condition, then, otherwise)
    }

    /// Resolves something that jumps can leave.
    pub(super) fn enclosed<T>(
        &mut self,
        kind: Enclosure,
        names: Vec<&'a str>,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> (Jump<'a>, T) {
        let label = self.label();
        self.scope.exits.jumps.push(Jump { label, names, kind, is_left: false });
        let inner = resolve(self);
        (self.scope.exits.jumps.pop().expect("it was pushed"), inner)
    }

    fn leave(&mut self, name: Option<&str>) -> Action<'a> {
        let mut jumps = self.scope.exits.jumps.iter_mut();
        match jumps.rfind(|jump| name.map_or(jump.kind != Enclosure::Named, |name| jump.names.contains(&name))) {
            Some(jump) => {
                jump.is_left = true;
                Action::Break(jump.label)
            }
            None => self.stray_jump(),
        }
    }

    fn repeat(&mut self, name: Option<&str>) -> Action<'a> {
        let mut loops = self.scope.exits.jumps.iter().filter(|jump| jump.kind == Enclosure::Loop);
        match loops.rfind(|jump| name.is_none_or(|name| jump.names.contains(&name))) {
            Some(jump) => Action::Continue(jump.label),
            None => self.stray_jump(),
        }
    }

    fn stray_jump(&self) -> Action<'a> {
        Action::Evaluate(self.invalid("there is nothing here to jump out of"))
    }

    /// Returns a value. A lambda may also have one that it does not return.
    pub(super) fn returning(&mut self, value: Option<Typed<'a>>) -> Action<'a> {
        let result = self.scope.exits.result.clone();
        let Some(value) = value else { return Action::Return(None) };
        if result == Type::Void || value.of == Type::Void {
            return Action::Return(Some(self.after(value, self.null())));
        }
        let own = self.classes.boxed(&value.of);
        let earlier = self.scope.exits.returned.take();
        self.scope.exits.returned = Some(earlier.map_or(own.clone(), |earlier| self.classes.join(&earlier, &own)));
        Action::Return(Some(self.convert(value, &result)))
    }

    fn attempt(&mut self, node: Syntax<'a>) -> Action<'a> {
        let resources: Vec<_> = node.get("resources").into_iter().flat_map(Syntax::children).collect();
        let body = self.scoped(|this| this.with_resources(&resources, node.field("body")));
        let clauses = node.children().filter(|child| child.is("catch_clause"));
        let caught = Action::Try(body, clauses.map(|clause| self.scoped(|this| this.catch(clause))).collect());
        match node.child("finally_clause") {
            Some(clause) => Action::Finally(self.act(caught), self.statement(clause.first())),
            None => caught,
        }
    }

    fn catch(&mut self, clause: Syntax<'a>) -> Catch<'a> {
        let parameter = clause.child("catch_formal_parameter").unwrap_or(clause);
        let written = parameter.child("catch_type").into_iter().flat_map(Syntax::children);
        let types: Vec<Type> = written.map(|of| self.written_type(of)).collect();
        // No object of a class that is missing can have been thrown.
        let classes = types.iter().filter_map(Type::class).collect();
        let of = types.into_iter().reduce(|one, other| self.classes.join(&one, &other)).unwrap_or(Type::Error);
        let variable = self.declare(parameter.field("name").text(), of);
        let body = self.statement(clause.field("body"));
        Catch { classes, variable, body, only_prints: self.only_prints(body), at: clause.location() }
    }

    fn only_prints(&self, block: &Statement<'a>) -> bool {
        let Action::Block(statements) = &block.action else { return false };
        !statements.is_empty()
            && statements.iter().all(|statement| match statement.action {
                Action::Evaluate(value) => {
                    matches!(&value.form, Form::Call(call) if self.classes.is_marked(call.method, Mark::Prints))
                }
                _ => false,
            })
    }

    fn with_resources(&mut self, resources: &[Syntax<'a>], body: Syntax<'a>) -> &'a Statement<'a> {
        let Some((&first, rest)) = resources.split_first() else { return self.statement(body) };
        let Declared { variable, statement } = if first.get("type").is_some() {
            self.declaration(first, first)
        } else {
            let value = self.value(first.first(), None);
            let variable = self.new_variable("", value.of.clone());
            Declared { variable, statement: self.act(Action::Declare(variable, Some(value))) }
        };
        self.at(first, |this| {
            let resource = this.variable(variable);
            let close = this.call_on(resource, "close");
            let inner = this.with_resources(rest, body);
            this.act(Action::Block(vec![statement, this.act(Action::Closing(inner, variable, close))]))
        })
    }
}

struct Declared<'a> {
    variable: VariableId,
    statement: &'a Statement<'a>,
}

/// Whether control can come to the end of a statement. It only decides where a pattern's variables are in scope, so a
/// loop or a `switch` is taken to complete.
fn completes(statement: &Statement<'_>) -> bool {
    ccs_syntax::deeper(|| match &statement.action {
        Action::Break(_) | Action::Continue(_) | Action::Return(_) | Action::Yield(_) | Action::Throw(_) => false,
        Action::Block(statements) => statements.last().is_none_or(|last| completes(last)),
        Action::If(_, then, Some(otherwise)) => completes(then) || completes(otherwise),
        Action::Synchronized(_, body) | Action::Closing(body, ..) => completes(body),
        Action::Try(body, catches) => completes(body) || catches.iter().any(|catch| completes(catch.body)),
        Action::Finally(body, last) => completes(body) && completes(last),
        _ => true,
    })
}
