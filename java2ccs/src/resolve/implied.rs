//! The bodies of the methods that no text spells out.

use ccs_syntax::{Binary, Value};
use program::ir::FieldId;

use super::calls::{Argument, Receiver};
use super::operators::Operation;
use super::{Resolver, Typed};
use crate::arithmetic::Arithmetic;
use crate::classes::Implied;
use crate::library::Known;
use crate::tree::{Action, Connective, Form, Pattern, Statement, Storage, VariableId};
use crate::types::{BOOLEAN, ClassId, INT, Type};

impl<'a> Resolver<'a> {
    pub(super) fn implied(&mut self, implied: Implied, parameters: &[VariableId]) -> &'a Statement<'a> {
        let class = self.class();
        let parts = self.classes.members(class).parts.clone();
        let statements = match implied {
            Implied::Constructor(None) => self.construct_superclass(Vec::new()),
            Implied::Constructor(Some(inherited)) => {
                let arguments = parameters.iter().map(|&parameter| self.variable(parameter)).collect();
                let call = self.call_on_this(inherited, arguments);
                vec![self.act(Action::Evaluate(call)), self.prelude(class)]
            }
            Implied::Values => {
                let constants = parts.iter().map(|&part| self.load_field(part, None)).collect();
                vec![
                    self.all_constants_made(class),
                    self.give(self.typed(Form::ArrayOf(constants), Type::of(class).array(1))),
                ]
            }
            Implied::ValueOf => self.value_of(&parts, parameters[0]),
            Implied::Canonical => self.store_components(parameters),
            Implied::Accessor(component) => {
                let value = self.own_component(component);
                vec![self.give(value)]
            }
            Implied::ToString => vec![self.record_text(&parts)],
            Implied::HashCode => vec![self.record_hash(&parts)],
            Implied::Equals => vec![self.record_equality(&parts, parameters[0])],
        };
        self.act(Action::Block(statements))
    }

    /// The JVM has the array of an enum's constants only once the last is made. Until then, a use of it throws.
    pub(super) fn all_constants_made(&mut self, class: ClassId) -> &'a Statement<'a> {
        let Some(&last) = self.classes.members(class).parts.last() else { return self.act(Action::Block(Vec::new())) };
        let last = self.load_field(last, None);
        self.act(Action::Evaluate(self.not_null(last)))
    }

    fn give(&self, value: Typed<'a>) -> &'a Statement<'a> {
        self.act(Action::Return(Some(value)))
    }

    fn value_of(&mut self, constants: &[FieldId], name: VariableId) -> Vec<&'a Statement<'a>> {
        let name = self.variable(name);
        let mut statements =
            vec![self.act(Action::Evaluate(self.not_null(name))), self.all_constants_made(self.class())];
        for &constant in constants {
            let is_meant = self.typed(Form::Equal([name, self.text(self.classes.fields[constant].name)]), BOOLEAN);
            let constant = self.load_field(constant, None);
            statements.push(self.act(Action::If(is_meant, self.give(constant), None)));
        }
        let full = self.classes[self.class()].tag.replace('$', ".");
        let message = self.concat(self.text(&format!("No enum constant {full}.")), name);
        self.discard(message);
        let class = Type::of(self.classes.known(Known::IllegalArgumentException));
        let exception = self.instantiate(class, vec![Argument::Value(message)]);
        statements.push(self.act(Action::Throw(exception)));
        statements
    }

    /// Gives each component of a record the value of its parameter.
    pub(super) fn store_components(&mut self, parameters: &[VariableId]) -> Vec<&'a Statement<'a>> {
        let mut statements = Vec::new();
        for (&component, &parameter) in self.classes.members(self.class()).parts.iter().zip(parameters) {
            let Some(this) = self.this() else { continue };
            let value = self.variable(parameter);
            statements.push(self.act(Action::Initialise(Storage::Field(this, component), value)));
        }
        statements
    }

    fn own_component(&mut self, component: FieldId) -> Typed<'a> {
        let this = self.this();
        self.load_field(component, this)
    }

    fn call_objects(&mut self, name: &str, arguments: &[Typed<'a>]) -> Typed<'a> {
        let class = Type::of(self.classes.known(Known::Objects));
        self.call(Receiver::Class(class), name, arguments.iter().copied().map(Argument::Value).collect(), None)
    }

    fn record_text(&mut self, components: &[FieldId]) -> &'a Statement<'a> {
        let mut text = self.text(&format!("{}[", self.classes[self.class()].name));
        for (position, &component) in components.iter().enumerate() {
            let name = self.classes.fields[component].name;
            text = self.concat(text, self.text(&format!("{}{name}=", if position == 0 { "" } else { ", " })));
            let value = self.own_component(component);
            text = self.concat(text, value);
        }
        let text = self.concat(text, self.text("]"));
        self.give(text)
    }

    fn record_hash(&mut self, components: &[FieldId]) -> &'a Statement<'a> {
        let factor = self.typed(Form::Constant(Value::Int(31)), INT);
        let mut hash = self.typed(Form::Constant(Value::Int(0)), INT);
        for &component in components {
            let value = self.own_component(component);
            let own = self.call_objects("hashCode", &[value]);
            let shifted = self.operate(Operation::Arithmetic(Arithmetic::Multiply), hash, factor);
            hash = self.operate(Operation::Arithmetic(Arithmetic::Add), shifted, own);
        }
        self.give(hash)
    }

    fn record_equality(&mut self, components: &[FieldId], other: VariableId) -> &'a Statement<'a> {
        let class = self.class();
        let record = self.object_variable("record", Type::of(class));
        let pattern = Pattern { class: Some(class), variable: record, components: Vec::new() };
        let other = self.variable(other);
        let mut are_equal = self.typed(Form::Matches(other, pattern), BOOLEAN);
        for &component in components {
            let own = self.own_component(component);
            let record = self.variable(record);
            let others = self.load_field(component, Some(record));
            let agree = match own.of.prim() {
                Some(prim) if !prim.is_real() => self.operate(Operation::Compare(Binary::Equal), own, others),
                _ => self.call_objects("equals", &[own, others]),
            };
            are_equal = self.typed(Form::Lazy(Connective::And, [are_equal, agree]), BOOLEAN);
        }
        self.give(are_equal)
    }
}
