//! Whole functions: the start of the program, methods, constructors and the initialisation of classes.

use ccs_syntax::{Binary, Located, did_you_mean, nearest};
use program::ir::{
    Callee, Expr, FieldId, FieldRole, Function, FunctionId, Handler, Instruction, NULL, Operator, ReadMode, WriteMode,
    int, op, text, truth,
};

use super::calls::Argument;
use super::statements::Cleanup;
use super::{Lowerer, Source, Typed, typed};
use crate::classes::Kind;
use crate::features::Feature;
use crate::members::{CONSTRUCTOR, Field, Initialiser, MethodId};
use crate::names::{Context, Scope};
use crate::syntax::parse_expression;
use crate::types::{BOOLEAN, ClassId, INT, Type};
use crate::{JavaError, nowhere};

type Made = (Function, Vec<Located<JavaError>>);

impl<'a> Lowerer<'a> {
    /// Finds `main`, and reads what the command line says about the program.
    pub(crate) fn begin(&mut self) -> Vec<Located<JavaError>> {
        self.function_of(Source::Main);
        let run = self.classes.methods_named(self.classes.known("Thread"), "$begin")[0];
        self.function_of(Source::Method(run));
        let own: Vec<ClassId> =
            (0..self.classes.all.len()).map(ClassId::new).filter(|&class| !self.classes[class].library).collect();
        let is_named = |lowerer: &Self, class: ClassId, name: &str| {
            let full = lowerer.classes[class].tag.replace('$', ".");
            full == name || full.ends_with(&format!(".{name}"))
        };
        let mut mains: Vec<MethodId> =
            own.iter().flat_map(|&class| self.classes.members(class).methods.clone()).collect();
        let strings = self.classes.string().array(1);
        mains.retain(|method| {
            let method = &self.classes.methods[method.index()];
            method.name == "main"
                && method.parameters.len() <= 1
                && method.parameters.iter().all(|(_, of)| *of == strings)
                && self.options.main.as_ref().is_none_or(|name| is_named(self, method.class, name))
        });
        mains.sort_by_key(|method| {
            (self.classes.methods[method.index()].class, self.classes.methods[method.index()].parameters.is_empty())
        });
        mains.dedup_by_key(|method| self.classes.methods[method.index()].class);
        let names: Vec<String> =
            mains.iter().map(|method| self.classes[self.classes.methods[method.index()].class].tag.clone()).collect();
        let mut errors = match (&mains[..], &self.options.main) {
            ([main], _) => {
                self.main = Some(*main);
                Vec::new()
            }
            ([], Some(name)) => vec![nowhere(JavaError::Invalid(format!("no class `{name}` has a `main` method")))],
            ([], None) => vec![nowhere(JavaError::Invalid("no class has a `main` method".to_owned()))],
            _ => vec![nowhere(JavaError::Invalid(format!(
                "several classes have a `main` method: {}\n--main chooses one",
                names.join(", ")
            )))],
        };
        let fields: Vec<FieldId> = own.iter().flat_map(|&class| self.classes.members(class).fields.clone()).collect();
        for (name, value) in &self.options.set {
            let (class, member) =
                name.rsplit_once('.').map_or((None, name.as_str()), |(class, member)| (Some(class), member));
            let fits = |field: &Field<'_>| {
                field.name == member
                    && field.value.is_some()
                    && class.is_none_or(|class| is_named(self, field.class, class))
            };
            match (
                &fields.iter().filter(|field| fits(&self.classes.fields[field.index()])).collect::<Vec<_>>()[..],
                parse_expression(self.classes.units, *value),
            ) {
                (_, Err(error)) => errors.push(error),
                ([field], Ok(value)) => drop(self.overrides.insert(**field, value)),
                _ => {
                    let known: Vec<String> = fields.iter().map(|&field| self.field_name(field)).collect();
                    let hint = did_you_mean(
                        &nearest(name, known.iter().map(String::as_str).filter(|known| known != name))
                            .map(str::to_owned),
                    );
                    errors.push(nowhere(JavaError::Invalid(format!(
                        "--set: `{name}` is not the name of exactly one field with an initialiser{hint}"
                    ))));
                }
            }
        }
        errors.extend(self.conditions(&own));
        errors
    }

    /// Reads the conditions on the state. Each may name any class, and the main class's fields without one.
    fn conditions(&mut self, own: &[ClassId]) -> Vec<Located<JavaError>> {
        let (Some(main), mut errors) = (self.main, Vec::new()) else { return Vec::new() };
        let visible =
            |&class: &ClassId| (self.classes[class].name.as_str().into(), crate::names::Binding::Type(Type::of(class)));
        let context =
            Context { class: self.classes.methods[main.index()].class, scope: own.iter().map(visible).collect() };
        for &written in &self.options.conditions {
            self.open(String::new(), context.clone(), BOOLEAN);
            match parse_expression(self.classes.units, written) {
                Ok(condition) => {
                    let condition = self.watched(condition);
                    self.conditions.push(condition);
                }
                Err(error) => errors.push(error),
            }
            errors.extend(self.close().1);
        }
        errors
    }

    pub(crate) fn function(&mut self, id: FunctionId) -> Made {
        match self.sources[id.index()] {
            Source::Lambda(_) => return self.made.remove(&id).unwrap_or_default(),
            Source::Main => self.main_thread(),
            Source::Initialiser(class) => self.initialiser(class),
            Source::Method(method) => self.method_body(method),
        }
        self.close()
    }

    /// The function that runs when a method is called on an object of a class.
    pub(crate) fn target(&mut self, class: ClassId, method: MethodId) -> Result<FunctionId, Located<JavaError>> {
        if let Kind::Lambda(own, function) = self.classes[class].kind
            && (own == method || self.classes.overrides(own, method, class))
        {
            return Ok(function);
        }
        let found = self.classes.implementation(class, method).map(|found| self.function_of(Source::Method(found)));
        found.ok_or_else(|| {
            let what =
                format!("the method `{}` of `{}`", self.classes.methods[method.index()].name, self.classes[class].tag);
            Located::new(
                JavaError::Unresolved(what),
                self.classes[class].declaration.map_or(ccs_syntax::Span::NONE, |class| class.field("name").span()),
            )
        })
    }

    fn main_thread(&mut self) {
        let thread = self.classes.known("Thread");
        self.open("Main".to_owned(), Context { class: thread, scope: Scope::new() }, Type::Void);
        let Some(main) = self.main else { return };
        // Says that there is such an object.
        self.copied(Expr::Make(thread, Vec::new()));
        self.call_library("Thread", "$beginMain", Vec::new());
        let (method, exception, (handler, end)) =
            (self.classes.methods[main.index()].clone(), self.local("e"), (self.label(), self.label()));
        self.body().handler = Some(Handler { target: handler, exception });
        self.initialise_always(method.class);
        self.initialise_watched();
        self.call_library("Thread", "$enterMain", Vec::new());
        let values = self.options.arguments.iter().map(|argument| text(argument)).collect();
        let arguments = self.array_of(self.classes.string(), values);
        let receiver =
            (!method.is_static).then(|| self.instantiate(Type::of(method.class), None, Vec::new(), None).expr);
        let function = self.function_of(Source::Method(main));
        self.call(
            Callee::Direct(function),
            receiver.into_iter().chain(method.parameters.first().map(|_| arguments.expr)).collect(),
        );
        self.body().handler = None;
        self.goto(end);
        self.place(handler);
        self.call_library(
            "Thread",
            "$uncaught",
            vec![typed(Expr::Local(exception), Type::of(self.classes.known("Throwable")))],
        );
        self.place(end);
        self.call_library("Thread", "$end", Vec::new());
    }

    fn method_body(&mut self, id: MethodId) {
        let method = self.classes.methods[id.index()].clone();
        let name = format!(
            "{}.{}",
            self.classes.describe(&Type::of(method.class)),
            if method.name == CONSTRUCTOR { "new" } else { method.name }
        );
        self.open(
            name.clone(),
            Context { class: method.class, scope: method.variables.clone() },
            method.result.clone(),
        );
        self.method().awaited = method.awaited();
        if !method.is_static {
            let this = self.this_type(method.class);
            let this = self.declare("this", this);
            self.body().objects.push(this);
        }
        for (name, of) in &method.parameters {
            self.declare(name, of.clone());
        }
        self.body().function.parameters = self.body().function.locals.len();
        let Some(declaration) = method.declaration else { return self.constructor(id) };
        self.at(declaration.field("name"), |lowerer| match method.body() {
            None => drop(lowerer.unsupported(format!("the native method `{name}`"))),
            Some(_) if method.name == CONSTRUCTOR => lowerer.constructor(id),
            Some(body) if method.has("synchronized") => {
                let monitor = if method.is_static {
                    typed(lowerer.class_object(method.class), Type::Unknown)
                } else {
                    typed(Expr::Local(0), Type::of(method.class))
                };
                lowerer.synchronized(monitor, body);
            }
            Some(body) => lowerer.statement(body),
        });
    }

    /// A class as its own code sees it.
    pub(super) fn this_type(&mut self, class: ClassId) -> Type {
        let context = Context { class, scope: Scope::new() };
        Type::Class(
            class,
            self.classes.parameters(class).iter().filter_map(|name| self.classes.find_type(name, &context)).collect(),
        )
    }

    fn constructor(&mut self, id: MethodId) {
        let method = self.classes.methods[id.index()].clone();
        let this = typed(Expr::Local(0), self.this_type(method.class));
        let mut statements: Vec<_> = method.body().into_iter().flat_map(|body| body.children()).collect();
        let explicit = statements.iter().position(|statement| statement.is("explicit_constructor_invocation"));
        let explicit = explicit.and_then(|at| {
            statements.drain(..at).collect::<Vec<_>>().into_iter().for_each(|early| self.statement(early));
            statements.drain(..1).next()
        });
        let parameters =
            || method.parameters.iter().enumerate().map(|(at, (_, of))| typed(Expr::Local(at + 1), of.clone()));
        let delegates = explicit.is_some_and(|call| call.field("constructor").is("this"));
        let parent =
            if delegates { Some(this.of.clone()) } else { self.classes.supers(method.class).into_iter().next() };
        match (parent, explicit) {
            (_, Some(call)) if call.get("object").is_some() => {
                drop(self.at(call, |lowerer| lowerer.unsupported("`outer.super(...)`")))
            }
            (Some(parent), Some(call)) => self.at(call, |lowerer| {
                let arguments = lowerer.arguments(call.field("arguments"));
                lowerer.construct(typed(this.expr.clone(), parent), arguments);
            }),
            // An anonymous class hands its arguments on.
            (Some(parent), None) => {
                let handed = parameters().filter(|_| method.declaration.is_none()).map(Argument::Value).collect();
                self.construct(typed(this.expr.clone(), parent), handed);
            }
            (None, _) => {}
        }
        if !delegates {
            // Initialisers do not see the constructor's parameters.
            let scope = self.method().context.scope.clone();
            self.method().context.scope.retain(|(name, _)| &**name == "this");
            self.run_initialisers(method.class, Some(&this));
            self.method().context.scope = scope;
        }
        statements.into_iter().for_each(|statement| self.statement(statement));
        if method.declaration.is_some_and(|declaration| declaration.is("compact_constructor_declaration")) {
            for (value, (name, _)) in parameters().zip(&method.parameters) {
                let place = self
                    .classes
                    .field(method.class, name, true)
                    .map(|field| self.field_place(field, this.expr.clone()));
                place.into_iter().for_each(|place| self.write(place, value.expr.clone()));
            }
        }
    }

    fn run_initialisers(&mut self, class: ClassId, this: Option<&Typed>) {
        let mut ordinal = 0..;
        for &(_, initialiser) in
            self.classes.members(class).initialisers.iter().filter(|(is_static, _)| *is_static == this.is_none())
        {
            let id = match initialiser {
                Initialiser::Field(field) if self.constant(field).is_none() => field,
                Initialiser::Field(_) => continue,
                Initialiser::Block(block) => {
                    self.statement(block);
                    continue;
                }
            };
            let field = self.classes.fields[id.index()].clone();
            let Some(written) = self.overrides.get(&id).copied().or(field.value) else { continue };
            self.at(written, |lowerer| {
                let value = match written.is("enum_constant") {
                    true => lowerer.enum_constant(written, ordinal.next().unwrap_or(0)),
                    false => lowerer.value_as(written, &field.of),
                };
                let place = lowerer.field_place(id, this.map_or(NULL, |this| this.expr.clone()));
                lowerer.write(place, value);
            });
        }
    }

    /// Whether a class or one of its superclasses has code to run before its first use.
    fn has_initialiser(&mut self, class: ClassId) -> bool {
        let own = self.classes.members(class).initialisers.iter().any(|&(is_static, initialiser)| match initialiser {
            Initialiser::Field(field) => is_static && self.constant(field).is_none(),
            Initialiser::Block(_) => is_static,
        });
        own || self.initialised_before(class).into_iter().any(|parent| self.has_initialiser(parent))
    }

    /// Its superclass, and then its interfaces that have a default method.
    fn initialised_before(&mut self, class: ClassId) -> Vec<ClassId> {
        let mut interfaces =
            if self.classes[class].kind == Kind::Interface { Vec::new() } else { self.classes.ancestors(class) };
        let has_default =
            |body: crate::syntax::Syntax<'a>| body.children().any(|member| member.has_modifier("default"));
        interfaces.retain(|&other| {
            self.classes[other].kind == Kind::Interface && self.classes[other].body.is_some_and(has_default)
        });
        self.classes.superclass(class).into_iter().chain(interfaces).collect()
    }

    fn initialise_always(&mut self, class: ClassId) {
        if self.has_initialiser(class) {
            let function = self.function_of(Source::Initialiser(class));
            self.call(Callee::Direct(function), Vec::new());
        }
    }

    /// Makes sure that a class is initialised, unless code that runs here could not have started before that began.
    pub(super) fn initialise(&mut self, class: ClassId) {
        let main = self.main.map(|main| self.classes.methods[main.index()].class);
        let own = Some(self.class()).filter(|_| self.bodies.len() == 1 && self.classes[class].kind != Kind::Interface);
        // A thread that an initialiser starts could come to the class while it is still being initialised.
        let early = self.uses(Feature::ThreadInInitialiser);
        let begun = [main, own].into_iter().flatten().any(|begun| {
            std::iter::successors(Some(begun), |&class| self.classes.superclass(class)).any(|other| other == class)
        });
        if early || !begun {
            self.initialise_always(class);
        }
    }

    /// The class's state is 0 at first, then the thread that initialises it, and then `true`; or `false` if that failed.
    fn initialiser(&mut self, class: ClassId) {
        self.open(
            format!("{}.initialise", self.classes[class].name),
            Context { class, scope: Scope::new() },
            Type::Void,
        );
        let place = self.hidden_cell(class, "$initialised", INT, FieldRole::Initialised);
        let state = self.local("state");
        let is = |value: Expr| op(Binary::Equal, [Expr::Local(state), value]);
        let settled = op(Binary::Or, [is(truth(true)), is(Expr::Thread)]);
        let ready = op(Binary::Or, [settled.clone(), is(int(0)), is(truth(false))]);
        self.emit(Instruction::Read {
            into: state,
            place: place.clone(),
            mode: ReadMode::Get,
            until: None,
            interrupt: None,
        });
        self.when(settled, |lowerer| lowerer.emit(Instruction::Return(NULL)));
        self.emit(Instruction::Read {
            into: state,
            place: place.clone(),
            mode: ReadMode::Take,
            until: Some(ready),
            interrupt: None,
        });
        self.emit(Instruction::Write {
            place: place.clone(),
            value: op(Operator::If, [is(int(0)), Expr::Thread, Expr::Local(state)]),
            mode: WriteMode::Put,
        });
        self.raise_if(is(truth(false)), "NoClassDefFoundError", text(&self.classes[class].tag));
        self.when(is(int(0)), |lowerer| {
            lowerer.protect(Cleanup::Initialised(place), |lowerer| {
                lowerer.initialised_before(class).into_iter().for_each(|parent| lowerer.initialise_always(parent));
                lowerer.run_initialisers(class, None);
            });
        });
    }
}
