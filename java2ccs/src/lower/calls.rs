//! Calls: which are dispatched, which are direct, and which are inlined.

use ccs_syntax::Binary;
use program::ir::{Callee, Expr, Instruction, NULL, Operator};

use super::{Activation, Binding, Lowerer, Typed};
use crate::library::Hook;
use crate::tree::{Action, Body, Call, Code, Dispatch};
use crate::types::{ClassId, MethodId, Type};

/// The value that a body returns, if it does nothing else.
fn only_value<'a>(body: &Body<'a>) -> Option<Typed<'a>> {
    let Action::Block(statements) = &body.statement.action else { return None };
    if let Action::Return(value) = statements.first()?.action { value } else { None }
}

fn plain(value: Expr) -> Binding {
    Binding { value, narrowed: None }
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn emit_call(&mut self, callee: Callee, arguments: Vec<Expr>) -> Expr {
        let result = self.temporary();
        self.emit(Instruction::Call(result, callee, arguments));
        Expr::Local(result)
    }

    pub(super) fn hook(&mut self, hook: Hook) -> MethodId {
        let (class, name) = hook.method();
        let class = self.known(class);
        self.classes().methods_named(class, name)[0]
    }

    pub(super) fn call_hook<const N: usize>(&mut self, hook: Hook, arguments: [Expr; N]) -> Expr {
        let method = self.hook(hook);
        self.enter(method, arguments.map(plain).into())
    }

    pub(super) fn call_to_string(&mut self, object: Expr, of: &Type) -> Expr {
        let method = self.hook(Hook::ToString);
        self.dispatch(method, of, vec![plain(object)])
    }

    pub(super) fn call(&mut self, call: &'a Call<'a>) -> Expr {
        let receiver = call.receiver.map(|receiver| self.value(receiver));
        let mut given = Vec::new();
        for (position, argument) in call.arguments.iter().enumerate() {
            let value = self.value(argument);
            // An `Object` keeps its argument's type, so that inlined code calls few overriders.
            let is_any = self.classes().methods[call.method].parameters[position].of == Type::object();
            let of = self.type_of(argument);
            given.push(Binding { value, narrowed: (is_any && of.class().is_some()).then_some(of) });
        }
        self.at(call.at, |this| {
            let (Some(object), Some(written)) = (receiver, call.receiver) else {
                let class = this.classes().methods[call.method].class;
                this.initialise(class);
                return this.enter(call.method, given);
            };
            given.insert(0, plain(this.not_null(object)));
            match call.dispatch {
                Dispatch::Virtual => this.dispatch(call.method, &this.type_of(written), given),
                Dispatch::Direct => this.enter(call.method, given),
            }
        })
    }

    /// Calls a method on an object of a type.
    fn dispatch(&mut self, method: MethodId, of: &Type, given: Vec<Binding>) -> Expr {
        let classes = self.classes();
        let class = classes.runtime_class(of).unwrap_or(ClassId::OBJECT);
        let nearest = if classes.methods[method].is_private { None } else { classes.implementation(class, method) };
        match [Some(method), nearest].into_iter().flatten().find(|&own| classes.is_never_overridden(own)) {
            Some(only) => self.enter(only, given),
            None => self.emit_call(Callee::Virtual(method, class), given.into_iter().map(|own| own.value).collect()),
        }
    }

    fn enter(&mut self, id: MethodId, given: Vec<Binding>) -> Expr {
        let method = &self.resolver.classes.methods[id];
        if method.is_native() && self.resolver.classes[method.class].library {
            self.unsupported(format!("`{}` with these arguments", method.name))
        } else if method.is_native() {
            self.unsupported(format!("the native method `{}`", method.name))
        } else if method.is_inlined() && !self.inlining.contains(&id) {
            self.inline(id, given)
        } else {
            let function = self.function_of(Code::Method(id));
            self.emit_call(Callee::Direct(function), given.into_iter().map(|own| own.value).collect())
        }
    }

    /// A parameter that nothing assigns to stands for its argument.
    fn inline(&mut self, id: MethodId, given: Vec<Binding>) -> Expr {
        let body = self.resolver.body(Code::Method(id));
        let only = only_value(&body);
        let method = &self.resolver.classes.methods[id];
        // The caller has made sure of the receiver, but only for now.
        let receiver = match given.first() {
            Some(&Binding { value: Expr::Local(local), .. }) if !method.is_static => Some(local),
            _ => None,
        };
        let mut inner = Activation::new(body.class, Some(Code::Method(id)));
        (inner.within, inner.awaited) = match &self.method.within {
            Some(outermost) => (Some(outermost.clone()), self.method.awaited),
            None => (Some(body.name.as_str().into()), method.awaited()),
        };
        for (&parameter, mut binding) in body.parameters.iter().zip(given) {
            // A text stays in sight, since slicing goes by what is known of it.
            let is_text = matches!(binding.value, Expr::Op(Operator::Binary(Binary::Concat), _));
            if self.resolver.variables[parameter].writes > 0 {
                let local = self.temporary();
                self.emit(Instruction::Assign(local, binding.value));
                binding = plain(Expr::Local(local));
            } else if only.is_none() && !is_text {
                binding.value = self.named(binding.value);
            }
            inner.bindings.insert(parameter, binding);
        }
        let exit = self.new_exit();
        inner.exit = Some(exit);

        let outer = std::mem::replace(&mut self.method, inner);
        let trusted = receiver.filter(|&local| self.assembly.objects.insert(local));
        self.inlining.push(id);
        let value = only.map(|value| self.value(value)).unwrap_or_else(|| {
            self.statement(body.statement);
            self.emit(Instruction::Assign(exit.result, NULL));
            self.arrive(exit)
        });
        self.inlining.pop();
        if let Some(local) = trusted {
            self.assembly.objects.remove(&local);
        }
        self.method = outer;
        value
    }
}
