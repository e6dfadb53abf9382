//! What names and accesses refer to: locals, copied variables, fields and elements.

use program::ir::FieldId;

use super::{Resolver, Typed};
use crate::JavaError;
use crate::classes::Visibility;
use crate::syntax::Syntax;
use crate::tree::{Form, Storage, Variable, VariableId};
use crate::types::{ClassId, INT, Type};

/// What stands before a dot.
pub(super) enum Qualifier<'a> {
    Value(Typed<'a>),
    Type(Type),
    /// The start of a package's name, or of nothing known.
    Path(Vec<&'a str>),
}

impl<'a> Resolver<'a> {
    /// A variable that no name means.
    pub(super) fn new_variable(&mut self, name: &str, of: Type) -> VariableId {
        self.variables.push_and_get_key(Variable { name: name.into(), of, is_object: false, writes: 0 })
    }

    /// The same, for a value that is never null.
    pub(super) fn object_variable(&mut self, name: &str, of: Type) -> VariableId {
        self.variables.push_and_get_key(Variable { name: name.into(), of, is_object: true, writes: 0 })
    }

    pub(super) fn declare(&mut self, name: &str, of: Type) -> VariableId {
        let variable = self.new_variable(name, of);
        self.scope.names.push(variable);
        variable
    }

    pub(super) fn find_variable(&self, among: &[VariableId], name: &str) -> Option<VariableId> {
        among.iter().copied().rfind(|&variable| *self.variables[variable].name == *name)
    }

    /// The value of a variable of this body. Each lambda that lies between copies it.
    pub(super) fn variable(&mut self, variable: VariableId) -> Typed<'a> {
        let of = self.variables[variable].of.clone();
        if let Some(constant) = self.constants.get(&variable) {
            return self.typed(Form::Constant(constant.clone()), of);
        }
        for lambda in &mut self.scope.lambdas {
            lambda.note(variable);
        }
        self.typed(Form::Load(Storage::Local(variable)), of)
    }

    pub(super) fn this(&mut self) -> Option<Typed<'a>> {
        self.scope.this.map(|this| self.variable(this))
    }

    /// The object of this class or of one around it, if there is one here.
    pub(super) fn enclosing(&mut self, class: ClassId) -> Option<Typed<'a>> {
        let outwards = self.classes.outwards(self.class());
        let between = &outwards[..outwards.iter().position(|&other| other == class)?];
        if !between.iter().all(|&inner| self.classes[inner].inner) {
            return None;
        }
        let mut object = self.this()?;
        for (&inner, &outer) in between.iter().zip(&outwards[1..]) {
            let of = self.classes.own_type(outer);
            object = self.typed(Form::Carried(object, inner, 0), of);
        }
        Some(object)
    }

    /// The value of a variable that belongs to this body, or that an enclosing object has copied.
    pub(super) fn reach_variable(&mut self, variable: VariableId) -> Option<Typed<'a>> {
        if self.scope.names.contains(&variable) || self.constants.contains_key(&variable) {
            return Some(self.variable(variable));
        }
        let (class, position) = self.classes.outwards(self.class()).into_iter().find_map(|class| {
            Some((class, self.classes[class].captured.iter().position(|&copied| copied == variable)?))
        })?;
        let object = self.enclosing(class)?;
        Some(self.typed(Form::Carried(object, class, position + 1), self.variables[variable].of.clone()))
    }

    fn visibility(&self) -> Visibility {
        if self.in_library() { Visibility::All } else { Visibility::Program }
    }

    /// The variable of a simple name.
    fn lookup(&mut self, name: &str) -> Option<Typed<'a>> {
        if let Some(local) = self.find_variable(&self.scope.names, name) {
            return Some(self.variable(local));
        }
        for class in self.classes.outwards(self.class()) {
            if let Some(field) = self.classes.field(class, name, self.visibility()) {
                let object = if self.classes.fields[field].is_static { None } else { self.enclosing(class) };
                return Some(self.load_field(field, object));
            } else if let Some(variable) = self.find_variable(&self.classes[class].variables, name) {
                return self.reach_variable(variable);
            }
        }
        let mut imported = self.classes.static_imports(self.class(), name).into_iter();
        let field = imported.find_map(|class| self.classes.field(class, name, Visibility::Program))?;
        Some(self.load_field(field, None))
    }

    pub(super) fn load_field(&mut self, id: FieldId, object: Option<Typed<'a>>) -> Typed<'a> {
        let field = self.classes.fields[id].clone();
        let constant = self.constant_field(id).map(|constant| match constant.constant() {
            // It is to stand where it is used.
            Some(value) => self.typed(Form::Constant(value.clone()), field.of.clone()),
            None => self.retyped(constant, &field.of),
        });
        if field.is_static {
            let value = constant.unwrap_or_else(|| self.typed(Form::Load(Storage::Static(id)), field.of));
            return object.map_or(value, |object| self.after(object, value));
        }
        match (object, constant) {
            (None, _) => self.invalid(format!("`{}` is not static, and there is no object here", field.name)),
            (Some(object), Some(constant)) if self.is_this(object) => constant,
            (Some(object), Some(constant)) => self.after(self.not_null(object), constant),
            (Some(object), None) => {
                let values = self.classes.seen_as(&object.of, field.class).unwrap_or_default();
                self.typed(Form::Load(Storage::Field(object, id)), field.of.substitute(&values))
            }
        }
    }

    fn is_this(&self, object: Typed<'a>) -> bool {
        match object.form {
            Form::Load(Storage::Local(variable)) => Some(variable) == self.scope.this,
            Form::Carried(_, _, 0) => true,
            _ => false,
        }
    }

    pub(super) fn qualifier(&mut self, node: Syntax<'a>) -> Qualifier<'a> {
        if node.is("identifier") || node.is("field_access") {
            self.at(node, |this| this.dotted(node))
        } else if node.kind().ends_with("type") || node.kind().ends_with("type_identifier") {
            Qualifier::Type(self.written_type(node))
        } else {
            Qualifier::Value(self.value(node, None))
        }
    }

    /// The value of a name, simple or with dots.
    pub(super) fn named_value(&mut self, node: Syntax<'a>) -> Typed<'a> {
        match self.dotted(node) {
            Qualifier::Value(value) => value,
            _ => self.unresolved(format!("`{}`", node.text())),
        }
    }

    fn dotted(&mut self, node: Syntax<'a>) -> Qualifier<'a> {
        if node.is("identifier") {
            return self.lookup(node.text()).map_or_else(|| self.path(vec![node.text()]), Qualifier::Value);
        }
        let name = node.field("field").text();
        match self.qualifier(node.field("object")) {
            Qualifier::Path(front) => self.path([front, vec![name]].concat()),
            Qualifier::Type(of) if node.field("field").is("this") => {
                let object = of.class().and_then(|class| self.enclosing(class));
                Qualifier::Value(object.unwrap_or_else(|| self.invalid("there is no such `this` here")))
            }
            Qualifier::Type(of) => self.member(&of, None, name),
            Qualifier::Value(object) if object.is_broken() => Qualifier::Value(object),
            Qualifier::Value(array) if array.of.element().is_some() && name == "length" => {
                Qualifier::Value(self.typed(Form::Length(array), INT))
            }
            Qualifier::Value(object) => self.member(&object.of, Some(object), name),
        }
    }

    fn path(&mut self, path: Vec<&'a str>) -> Qualifier<'a> {
        self.classes.find_path(&path, &self.scope.context).map_or(Qualifier::Path(path), Qualifier::Type)
    }

    fn member(&mut self, of: &Type, object: Option<Typed<'a>>, name: &str) -> Qualifier<'a> {
        if let Some(class) = of.class() {
            if let Some(field) = self.classes.field(class, name, self.visibility()) {
                return Qualifier::Value(self.load_field(field, object));
            } else if let Some(nested) = self.classes.nested(class, name) {
                return Qualifier::Type(Type::of(nested));
            }
        }
        let error = JavaError::Unresolved(format!("`{}.{name}`", self.classes.describe(of)));
        Qualifier::Value(self.refuse(error, Vec::from_iter(object)))
    }

    pub(super) fn element(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let array = self.value(node.field("array"), None);
        let (array, index) = self.before(array, |this| this.value_as(node.field("index"), &INT));
        match array.of.element() {
            Some(of) => self.typed(Form::Load(Storage::Element(array, index)), of.clone()),
            None => self.broken([self.mismatch(array, "an array"), index]),
        }
    }
}
