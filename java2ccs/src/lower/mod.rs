//! From Java's syntax to the control-flow form, with names resolved and types worked out on the way.

mod bodies;
mod calls;
mod convert;
mod doubts;
mod expressions;
mod identity;
mod intrinsics;
mod lambdas;
mod literals;
mod objects;
mod operators;
mod promises;
mod statements;
mod switches;
mod tables;
mod variables;

use std::collections::BTreeSet;
use std::rc::Rc;

use ccs_syntax::{Binary, Interner, Located, Span, Value};
use program::ir::{
    Awaited, Expr, FieldId, FieldRole, Function, FunctionId, Handler, Instruction, Local, NULL, Node, Target, int, op,
    text, truth,
};
use rustc_hash::FxHashMap;
use statements::Frame;

use crate::classes::Classes;
use crate::features::Feature;
use crate::members::MethodId;
use crate::names::{Binding, Context};
use crate::syntax::Syntax;
use crate::types::{ClassId, Type};
use crate::{Facts, JavaError, LINES_PER_FILE, Options};

/// An expression with its type.
#[derive(Clone)]
struct Typed {
    expr: Expr,
    of: Type,
}

fn typed(expr: Expr, of: Type) -> Typed {
    Typed { expr, of }
}

const ERROR: Typed = Typed { expr: NULL, of: Type::Error };

/// What a function is the code of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Main,
    Method(MethodId),
    /// Makes sure that a class has been initialised.
    Initialiser(ClassId),
    /// The lambda with this number.
    Lambda(usize),
}

/// A function being made.
struct Body<'a> {
    function: Function,
    /// The position of each label.
    labels: Vec<usize>,
    /// Each error, with the position that must be reachable for it to count.
    errors: Vec<(usize, Located<JavaError>)>,
    handler: Option<Handler>,
    /// For a lambda: the variables that it copies, each as its value outside and its local inside.
    captures: Vec<(Expr, Local)>,
    /// The locals that are never null.
    objects: Vec<Local>,
    method: Activation<'a>,
}

/// The method whose text is being read. It differs from the function while a method of the library is inlined.
struct Activation<'a> {
    context: Context,
    frames: Vec<Frame<'a>>,
    result: Type,
    /// The type that its `return` statements have, where the result was not known.
    returned: Option<Type>,
    /// Where an inlined method leaves its result, and goes on.
    exit: Option<(Local, Target)>,
    /// The outermost method of the library that this is part of, and what that waits for.
    within: Option<Rc<str>>,
    awaited: Awaited,
}

pub(crate) struct Lowerer<'a> {
    pub(crate) classes: Classes<'a>,
    options: &'a Options<'a>,
    /// What the program is taken to use, and what has been found in it so far.
    features: &'a BTreeSet<Feature>,
    pub(crate) found: Facts,
    pub(crate) conditions: Vec<Expr>,
    /// The fields that the source does not have.
    hidden_fields: FxHashMap<FieldId, FieldRole>,
    /// Each monitor that its type allows to be of a class that the library locks too.
    suspects: Vec<(Feature, Span)>,
    sources: Interner<Source>,
    /// The functions of lambdas, which are made where they are written.
    made: FxHashMap<FunctionId, (Function, Vec<Located<JavaError>>)>,
    /// The value of each field that is a constant.
    constants: FxHashMap<FieldId, Option<Expr>>,
    overrides: FxHashMap<FieldId, Syntax<'a>>,
    main: Option<MethodId>,
    /// The function being made, after those of the lambdas and the method that it is inside.
    bodies: Vec<Body<'a>>,
    inlining: Vec<MethodId>,
    /// The name and the number of the enum constant that is about to be made.
    constant_names: Option<[Expr; 2]>,
    /// Whether a condition on the state is being read, in which a read is part of the expression.
    watching: bool,
    /// The classes whose static fields a condition has read, and that have yet to be initialised for it.
    watched_classes: Vec<ClassId>,
    /// The user's code being read.
    span: Span,
    line: usize,
}

impl<'a> Lowerer<'a> {
    /// The classes whose monitors the library uses only if the program does.
    pub(crate) const SPECIAL_MONITORS: [(&'static str, Feature); 2] =
        [("Thread", Feature::ThreadMonitor), ("PrintStream", Feature::PrintMonitor)];

    pub(crate) fn new(classes: Classes<'a>, options: &'a Options<'a>, features: &'a BTreeSet<Feature>) -> Self {
        Lowerer {
            classes,
            options,
            features,
            found: Facts::default(),
            conditions: Vec::new(),
            hidden_fields: FxHashMap::default(),
            suspects: Vec::new(),
            sources: Interner::default(),
            made: FxHashMap::default(),
            constants: FxHashMap::default(),
            overrides: FxHashMap::default(),
            main: None,
            bodies: Vec::new(),
            inlining: Vec::new(),
            constant_names: None,
            watching: false,
            watched_classes: Vec::new(),
            span: Span::NONE,
            line: 0,
        }
    }

    pub(crate) fn functions(&self) -> usize {
        self.sources.len()
    }

    /// The functions that initialise classes.
    pub(crate) fn initialisers(&self) -> impl Iterator<Item = FunctionId> {
        (0..self.sources.len()).filter(|&at| matches!(self.sources[at], Source::Initialiser(_))).map(FunctionId::new)
    }

    /// The places of the monitors that would need a feature, if they were of its class.
    pub(crate) fn suspect_monitors(&self, feature: Feature) -> Vec<Span> {
        self.suspects.iter().filter(|(own, _)| *own == feature).map(|&(_, span)| span).collect()
    }

    fn function_of(&mut self, source: Source) -> FunctionId {
        FunctionId::new(self.sources.insert_full(source).0)
    }

    fn body(&mut self) -> &mut Body<'a> {
        self.bodies.last_mut().expect("a function is being made")
    }

    fn method(&mut self) -> &mut Activation<'a> {
        &mut self.body().method
    }

    fn class(&mut self) -> ClassId {
        self.method().context.class
    }

    fn in_library(&mut self) -> bool {
        let class = self.class();
        self.classes[class].library
    }

    fn uses(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn open(&mut self, name: String, context: Context, result: Type) {
        let within = self.classes[context.class].library.then(|| name.as_str().into());
        let method = Activation {
            context,
            frames: Vec::new(),
            result,
            returned: None,
            exit: None,
            within,
            awaited: Awaited::Progress,
        };
        let (labels, errors, captures, objects) = Default::default();
        self.bodies.push(Body {
            function: Function { name, ..Function::default() },
            labels,
            errors,
            handler: None,
            captures,
            objects,
            method,
        });
    }

    /// Ends a function: resolves its labels, and empties the code that cannot be reached.
    fn close(&mut self) -> (Function, Vec<Located<JavaError>>) {
        self.emit(Instruction::Return(NULL));
        let Body { mut function, labels, errors, .. } = self.bodies.pop().expect("a function is being made");
        for node in &mut function.code {
            let handler = node.handler.as_mut().map(|handler| &mut handler.target);
            for target in node.instruction.targets_mut().into_iter().chain(handler) {
                *target = labels[*target];
            }
        }
        let (mut reached, mut pending) = (vec![false; function.code.len()], vec![0]);
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut reached[at], true) {
                pending.extend(function.code[at].successors(at));
            }
        }
        for (node, _) in function.code.iter_mut().zip(&reached).filter(|(_, reached)| !**reached) {
            node.instruction = Instruction::Stop;
        }
        (function, errors.into_iter().filter(|&(at, _)| reached[at]).map(|(_, error)| error).collect())
    }

    fn emit(&mut self, instruction: Instruction) {
        let (span, line, body) = (self.span, self.line, self.body());
        body.function.code.push(Node {
            instruction,
            handler: body.handler,
            span,
            line,
            within: body.method.within.clone(),
            awaited: body.method.awaited,
        });
    }

    fn emitted(&mut self) -> usize {
        self.body().function.code.len()
    }

    /// Runs `lower` with a node as the place that instructions stand for.
    fn at<T>(&mut self, node: Syntax<'a>, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.span, self.line);
        if node.span() != Span::NONE {
            (self.span, self.line) = (node.span(), node.unit.file * LINES_PER_FILE + node.line());
        }
        let result = ccs_syntax::deeper(|| lower(self));
        (self.span, self.line) = outer;
        result
    }

    fn fail(&mut self, error: JavaError) -> Typed {
        let (at, span, within) = (self.emitted(), self.span, self.method().within.clone());
        let error = Located::new(error, span);
        self.body()
            .errors
            .push((at, if let Some(within) = within { error.with(Span::NONE, format!("in {within}")) } else { error }));
        // An instruction for the error to be at.
        self.emit(Instruction::Hold(Expr::Held));
        ERROR
    }

    fn unsupported(&mut self, what: impl Into<String>) -> Typed {
        self.fail(JavaError::Unsupported(what.into()))
    }

    fn label(&mut self) -> Target {
        self.body().labels.push(0);
        self.body().labels.len() - 1
    }

    fn place(&mut self, label: Target) {
        self.body().labels[label] = self.emitted();
    }

    fn goto(&mut self, label: Target) {
        self.emit(Instruction::Goto(label));
    }

    fn branch(&mut self, condition: Expr, yes: Target, no: Target) {
        match condition {
            Expr::Constant(Value::Bool(known)) => self.goto(if known { yes } else { no }),
            _ => self.emit(Instruction::Branch(condition, yes, no)),
        }
    }

    /// Makes code that runs only if a condition holds.
    fn when(&mut self, condition: Expr, then: impl FnOnce(&mut Self)) {
        if condition != truth(false) {
            let (yes, no) = (self.label(), self.label());
            self.branch(condition, yes, no);
            self.place(yes);
            then(self);
            self.place(no);
        }
    }

    fn local(&mut self, name: &str) -> Local {
        self.body().function.locals.push(name.into());
        self.body().function.locals.len() - 1
    }

    fn bind(&mut self, name: &str, expr: Expr, of: Type) {
        let depth = self.bodies.len();
        self.method().context.scope.push((name.into(), Binding::Variable(depth, expr, of)));
    }

    fn declare(&mut self, name: &str, of: Type) -> Local {
        let local = self.local(name);
        self.bind(name, Expr::Local(local), of);
        local
    }

    /// Runs `lower`, and forgets the names that it declares.
    fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.method().context.scope.len();
        let result = lower(self);
        self.method().context.scope.truncate(outer);
        result
    }

    /// A value that later assignments cannot change.
    fn copied(&mut self, expr: Expr) -> Expr {
        if matches!(expr, Expr::Constant(_) | Expr::Thread) {
            return expr;
        }
        let local = self.local("");
        if self.is_object(&expr) {
            self.body().objects.push(local);
        }
        self.emit(Instruction::Assign(local, expr));
        Expr::Local(local)
    }

    /// A value that is cheap to mention twice.
    fn named(&mut self, expr: Expr) -> Expr {
        if expr.size() <= 4 || self.watching { expr } else { self.copied(expr) }
    }

    fn resolve(&mut self, written: Syntax<'a>) -> Type {
        let context = &self.bodies.last().expect("a function is being made").method.context;
        let of = self.classes.resolve(written, context);
        self.note_unchecked(written, &of);
        of
    }

    fn is_object(&mut self, expr: &Expr) -> bool {
        match expr {
            Expr::Local(local) => self.body().objects.contains(local),
            Expr::Op(operator, _) => *operator == Binary::Concat.into(),
            other => matches!(other, Expr::Thread | Expr::Make(..) | Expr::Constant(Value::Str(_))),
        }
    }

    /// Throws one of the exceptions that the language itself raises, if a condition holds.
    fn raise_if(&mut self, condition: Expr, class: &str, message: Expr) {
        let exception = Expr::Make(self.classes.known(class), vec![int(self.line as i64), message]);
        if !self.watching {
            self.when(condition, |lowerer| lowerer.emit(Instruction::Throw(exception)));
        }
    }

    /// The value, once it is known not to be null.
    fn not_null(&mut self, expr: Expr) -> Expr {
        if self.is_object(&expr) || self.watching {
            return expr;
        }
        let expr = self.named(expr);
        self.raise_if(op(Binary::Equal, [expr.clone(), NULL]), "NullPointerException", NULL);
        expr
    }

    /// The object of a class, on which static methods synchronise.
    fn class_object(&self, class: ClassId) -> Expr {
        Expr::Make(self.classes.known("Class"), vec![text(&self.classes[class].tag)])
    }
}
