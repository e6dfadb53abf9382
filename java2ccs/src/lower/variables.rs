//! What names and accesses refer to: locals, captured variables, fields and elements.

use ccs_syntax::{Binary, Unary};
use program::ir::{
    Expr, FieldId, Instruction, NULL, Operator, Place, ReadMode, Region, WriteMode, int, item, op, text,
};

use super::{ERROR, Lowerer, Typed, typed};
use crate::JavaError;
use crate::names::{Binding, Context, Scope};
use crate::syntax::Syntax;
use crate::types::{BOOLEAN, ClassId, INT, Type};

/// Something that has a value, and can perhaps be given one.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) of: Type,
    home: Home,
}

#[derive(Clone)]
enum Home {
    Value(Expr),
    /// A field of an object that may be null, or of null for a class.
    Field(FieldId, Expr),
    Element(Expr, Expr),
    /// A cell that is known to exist, with its array if a store has to check the value's class.
    Cell(Place, Option<Expr>),
}

/// What stands before a dot.
pub(super) enum Qualifier {
    Value(Typed),
    Type(Type),
    /// The start of a package's name, or of nothing known.
    Path(Vec<String>),
}

/// The classes of the library whose accesses can be data races of the program's own.
const EXPOSED: [&str; 7] = ["Arrays", "System", "String", "StringBuilder", "$ArrayView", "$Slot", "IntStream"];

impl<'a> Lowerer<'a> {
    /// A local variable, seen from inside any lambdas that lie between.
    pub(super) fn in_scope(&mut self, name: &str) -> Option<Typed> {
        let found = self
            .method()
            .context
            .scope
            .iter()
            .rev()
            .find(|(known, binding)| **known == *name && matches!(binding, Binding::Variable(..)));
        let Some((_, Binding::Variable(depth, mut expr, of))) = found.cloned() else { return None };
        for inner in depth..if matches!(expr, Expr::Constant(_)) { depth } else { self.bodies.len() } {
            let object = matches!(expr, Expr::Local(local) if self.bodies[inner - 1].objects.contains(&local));
            let body = &mut self.bodies[inner];
            let known = body.captures.iter().find(|(outside, _)| *outside == expr).map(|&(_, local)| local);
            expr = Expr::Local(known.unwrap_or_else(|| {
                body.function.locals.push(name.into());
                body.captures.push((expr, body.function.locals.len() - 1));
                body.objects.extend(object.then_some(body.function.locals.len() - 1));
                body.function.locals.len() - 1
            }));
        }
        Some(typed(expr, of))
    }

    /// What an object of a class carries for that class: its outer object, and then the variables that it copied.
    pub(super) fn environment(&mut self, object: Expr, class: ClassId) -> Expr {
        let above = std::iter::successors(self.classes.superclass(class), |&class| self.classes.superclass(class))
            .collect::<Vec<_>>();
        item(object, 4 + above.into_iter().filter(|&class| self.has_environment(class)).count())
    }

    pub(super) fn has_environment(&self, class: ClassId) -> bool {
        self.classes[class].inner || !self.classes[class].captured.is_empty()
    }

    /// The innermost enclosing class that is `wanted`, with its object if there is one.
    pub(super) fn enclosing(
        &mut self,
        mut wanted: impl FnMut(&mut Self, ClassId) -> bool,
    ) -> Option<(ClassId, Option<Typed>)> {
        let mut chain = vec![self.class()];
        while !wanted(self, chain[chain.len() - 1]) {
            chain.push(self.classes[chain[chain.len() - 1]].outer?);
        }
        let class = chain.pop()?;
        let this = self.in_scope("this").map(|this| this.expr);
        let object = chain.into_iter().fold(this, |object, inner| {
            Some(item(self.environment(object.filter(|_| self.classes[inner].inner)?, inner), 0))
        });
        Some((class, object.map(|object| typed(object, self.this_type(class)))))
    }

    /// The variable of a simple name.
    pub(super) fn lookup(&mut self, name: &str) -> Option<Variable> {
        if let Some(local) = self.in_scope(name) {
            return Some(Variable { of: local.of, home: Home::Value(local.expr) });
        }
        let library = self.in_library();
        let copied =
            |this: &Self, class: ClassId| this.classes[class].captured.iter().position(|(known, _)| known == name);
        let owner = std::iter::successors(Some(self.class()), |&class| self.classes[class].outer).collect::<Vec<_>>();
        let Some(class) = owner
            .into_iter()
            .find(|&class| self.classes.field(class, name, library).is_some() || copied(self, class).is_some())
        else {
            let field = self.imported(name).into_iter().find_map(|class| self.classes.field(class, name, false))?;
            return self.field_variable(field, None);
        };
        let field = self.classes.field(class, name, library);
        if let Some(field) = field.filter(|field| self.classes.fields[field.index()].is_static) {
            return self.field_variable(field, None);
        }
        let object = self.enclosing(|_, other| other == class)?.1;
        match (field, copied(self, class), object) {
            (Some(field), _, object) => self.field_variable(field, object),
            (_, Some(at), Some(object)) => Some(Variable {
                of: self.classes[class].captured[at].1.clone(),
                home: Home::Value(item(self.environment(object.expr, class), at + 1)),
            }),
            _ => None,
        }
    }

    /// The classes from which a static import may bring a name.
    pub(super) fn imported(&mut self, name: &str) -> Vec<ClassId> {
        let class = self.class();
        let imports = self.classes[class].imports.clone();
        imports
            .statics
            .iter()
            .filter(|(_, member)| member == name || member == "*")
            .filter_map(|(class, _)| self.classes.find_qualified(class))
            .collect()
    }

    pub(super) fn field_variable(&mut self, id: FieldId, object: Option<Typed>) -> Option<Variable> {
        let field = self.classes.fields[id.index()].clone();
        if let Some(constant) = self.constant(id) {
            object.filter(|_| !field.is_static).into_iter().for_each(|object| drop(self.not_null(object.expr)));
            return Some(Variable { of: field.of, home: Home::Value(constant) });
        } else if field.is_static {
            return Some(Variable { of: field.of, home: Home::Field(id, NULL) });
        }
        let Some(object) = object else {
            self.fail(JavaError::Invalid(format!("`{}` is not static, and there is no object here", field.name)));
            return Some(Variable { of: Type::Error, home: Home::Value(NULL) });
        };
        let values = self.classes.seen_as(&object.of, field.class).unwrap_or_default();
        Some(Variable { of: field.of.substitute(&values), home: Home::Field(id, object.expr) })
    }

    /// The value of a final field that needs no code to find.
    pub(super) fn constant(&mut self, id: FieldId) -> Option<Expr> {
        if let Some(known) = self.constants.get(&id) {
            return known.clone();
        }
        let field = self.classes.fields[id.index()].clone();
        let (library, written) = (self.classes[field.class].library, self.overrides.get(&id).copied().or(field.value)?);
        let plain = library && field.is_static || field.of.prim().is_some() || field.of == self.classes.string();
        (field.is_final && plain && !written.is("enum_constant")).then_some(())?;
        self.constants.insert(id, None);
        let (outer, watching) = (std::mem::take(&mut self.bodies), std::mem::take(&mut self.watching));
        self.open(String::new(), Context { class: field.class, scope: Scope::new() }, Type::Void);
        let value = self.value_as(written, &field.of);
        let value = (self.emitted() == 0 && (library || matches!(value, Expr::Constant(_)))).then_some(value);
        (self.bodies, self.watching) = (outer, watching);
        self.constants.insert(id, value.clone());
        value
    }

    pub(super) fn qualifier(&mut self, node: Syntax<'a>) -> Qualifier {
        match self.dotted(node, false) {
            Some(Ok(variable)) => Qualifier::Value(self.at(node, |this| this.load(variable))),
            Some(Err(other)) => other,
            None if node.kind().ends_with("type") || node.kind().ends_with("type_identifier") => {
                Qualifier::Type(self.resolve(node))
            }
            None => Qualifier::Value(self.value(node, None)),
        }
    }

    /// What a name, simple or with dots, refers to.
    fn dotted(&mut self, node: Syntax<'a>, copy: bool) -> Option<Result<Variable, Qualifier>> {
        let value = |value: Typed| Some(Ok(Variable { of: value.of, home: Home::Value(value.expr) }));
        let (name, library) = (node.field("field").text(), self.in_library());
        let front = match node.kind() {
            "identifier" => match self.lookup(name) {
                Some(variable) => return Some(Ok(variable)),
                None => Qualifier::Path(Vec::new()),
            },
            "field_access" => ccs_syntax::deeper(|| self.qualifier(node.field("object"))),
            _ => return None,
        };
        let (of, object) = match front {
            Qualifier::Path(mut path) => {
                path.push(name.to_owned());
                let context = &self.bodies.last()?.method.context;
                let found = self.classes.find_path(&path.iter().map(String::as_str).collect::<Vec<_>>(), context);
                return Some(Err(found.map_or(Qualifier::Path(path), Qualifier::Type)));
            }
            Qualifier::Type(of) if name == "this" => {
                return value(
                    self.enclosing(|_, class| Some(class) == of.class()).and_then(|found| found.1).unwrap_or(ERROR),
                );
            }
            Qualifier::Value(Typed { of: Type::Error, .. }) => return value(ERROR),
            Qualifier::Value(array) if matches!(array.of.upper(), Type::Array(_)) && name == "length" => {
                return value(typed(item(self.not_null(array.expr), 4), INT));
            }
            Qualifier::Value(object) => {
                (object.of.clone(), Some(if copy { typed(self.copied(object.expr), object.of) } else { object }))
            }
            Qualifier::Type(of) => (of, None),
        };
        if let Some(field) = of.class().and_then(|class| self.classes.field(class, name, library)) {
            return self.field_variable(field, object).map(Ok);
        }
        match of.class().and_then(|class| self.classes.nested(class, name)) {
            Some(nested) => Some(Err(Qualifier::Type(Type::of(nested)))),
            None => value(self.fail(JavaError::Unresolved(format!("`{}.{name}`", self.classes.describe(&of))))),
        }
    }

    /// The variable that an expression names. With `copy`, its object and index stay as they are now.
    pub(super) fn variable_of(&mut self, node: Syntax<'a>, copy: bool) -> Option<Variable> {
        let node = node.unbracketed();
        if node.is("array_access") {
            let array = self.value(node.field("array"), None);
            let (array, index) = (self.before(array, node.field("index")), self.value_as(node.field("index"), &INT));
            let Type::Array(element) = array.of.upper() else {
                self.mismatch(&array.of, "an array");
                return None;
            };
            let [array, index] =
                [array.expr.clone(), index].map(|expr| if copy { self.copied(expr) } else { self.named(expr) });
            return Some(Variable { of: (**element).clone(), home: Home::Element(array, index) });
        }
        let found = self.dotted(node, copy).and_then(Result::ok);
        if found.is_none() {
            self.fail(JavaError::Unresolved(format!("`{}`", node.text())));
        }
        found
    }

    pub(super) fn field_place(&mut self, id: FieldId, object: Expr) -> Place {
        let field = &self.classes.fields[id.index()];
        let own = !self.classes[field.class].library || EXPOSED.contains(&self.classes[field.class].name.as_str());
        let plain = !field.volatile && !field.is_final && own;
        Place { region: Region::Field(id), key: op(Operator::Tuple, [object, text(&self.field_name(id))]), plain }
    }

    pub(super) fn element_place(&mut self, array: Expr, index: Expr, element: &Type) -> Place {
        let class = self.class();
        let plain = !self.in_library() || EXPOSED.contains(&self.classes[class].name.as_str());
        Place { region: Region::Elements(element.prim()), key: op(Operator::Tuple, [array, index]), plain }
    }

    /// Raises what an access would, or initialises the class.
    pub(super) fn checked(&mut self, Variable { of, home }: Variable) -> Variable {
        let home = match home {
            Home::Field(id, _) if self.classes.fields[id.index()].is_static => {
                let class = self.classes.fields[id.index()].class;
                if self.watching {
                    self.watched_classes.push(class)
                } else {
                    self.initialise(class)
                }
                Home::Cell(self.field_place(id, NULL), None)
            }
            Home::Field(id, object) => {
                let object = self.not_null(object);
                Home::Cell(self.field_place(id, object), None)
            }
            Home::Element(array, index) => {
                let array = self.not_null(array);
                let (length, index_text) =
                    (item(array.clone(), 4), op(Binary::Concat, [text("Index "), index.clone()]));
                let outside = op(
                    Binary::Or,
                    [op(Binary::Less, [index.clone(), int(0)]), op(Binary::AtLeast, [index.clone(), length.clone()])],
                );
                self.raise_if(
                    outside,
                    "ArrayIndexOutOfBoundsException",
                    op(Binary::Concat, [index_text, text(" out of bounds for length "), length]),
                );
                Home::Cell(self.element_place(array.clone(), index, &of), of.prim().is_none().then_some(array))
            }
            other => other,
        };
        Variable { of, home }
    }

    /// The cell of a field or an element.
    pub(super) fn cell(&mut self, node: Syntax<'a>) -> Option<(Place, Type)> {
        let variable = self.variable_of(node, false)?;
        if let Variable { of, home: Home::Cell(place, _) } = self.checked(variable) { Some((place, of)) } else { None }
    }

    pub(super) fn read(&mut self, place: Place) -> Expr {
        if self.watching {
            return Expr::Cell(place.region, Box::new(place.key));
        }
        let into = self.local("");
        self.controlled(Instruction::Read { into, place, mode: ReadMode::Get, until: None, interrupt: None });
        Expr::Local(into)
    }

    pub(super) fn write(&mut self, place: Place, value: Expr) {
        self.controlled(Instruction::Write { place, value, mode: WriteMode::Set });
    }

    pub(super) fn load(&mut self, variable: Variable) -> Typed {
        match self.checked(variable) {
            Variable { of, home: Home::Cell(place, _) } => typed(self.read(place), of),
            Variable { of, home: Home::Value(expr) } => typed(expr, of),
            _ => unreachable!("checked gives a cell or a value"),
        }
    }

    /// Returns the value, in a form that the store has not changed.
    pub(super) fn store(&mut self, variable: Variable, value: Expr) -> Expr {
        match self.checked(variable) {
            Variable { home: Home::Value(Expr::Local(local)), .. } => {
                self.emit(Instruction::Assign(local, value));
                Expr::Local(local)
            }
            Variable { of, home: Home::Cell(place, array) } => {
                let value = self.named(value);
                if let Some((array, class)) =
                    array.filter(|_| !self.in_library()).zip(self.classes.runtime_class(&of.array(1)))
                {
                    self.raise_if(
                        op(Unary::Not, [Expr::Fits(Box::new([array, value.clone()]), class)]),
                        "ArrayStoreException",
                        NULL,
                    );
                }
                self.write(place, value.clone());
                value
            }
            Variable { of, .. } => self.mismatch(&of, "a variable").expr,
        }
    }

    /// A condition is to see the values that the initialisers give.
    pub(super) fn initialise_watched(&mut self) {
        std::mem::take(&mut self.watched_classes).into_iter().for_each(|class| self.initialise(class));
    }

    /// A condition on the state, as one expression.
    pub(super) fn watched(&mut self, condition: Syntax<'a>) -> Expr {
        let start = self.emitted();
        self.watching = true;
        let expr = self.value_as(condition, &BOOLEAN);
        self.watching = false;
        if self.emitted() > start && self.body().errors.is_empty() {
            self.at(condition, |this| this.unsupported("a condition that calls a method or changes something"));
        }
        expr
    }
}
