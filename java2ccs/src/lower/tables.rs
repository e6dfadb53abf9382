//! The classes and the fields of a program, as the intermediate form has them.

use program::Program;
use program::ir::{self, ClassKind, Expr, FieldId, FieldRole, Function, NULL, Operator, Place, Region, op, text};

use super::Lowerer;
use crate::classes::Kind;
use crate::features::Feature;
use crate::members::Field;
use crate::types::{ClassId, Prim, Type};

/// The fields of the library that the translation and the search know about, each with its class.
const ROLES: [(&str, &str, FieldRole); 6] = [
    ("Thread", "$alive", FieldRole::ThreadCount),
    ("Thread", "$ended", FieldRole::Ended),
    ("Thread", "$begun", FieldRole::Begun),
    ("Thread", "interrupted", FieldRole::Interrupted),
    ("Thread", "name", FieldRole::ThreadName),
    ("Throwable", "message", FieldRole::Message),
];

impl Lowerer<'_> {
    pub(crate) fn program(&mut self, functions: Vec<Function>) -> Program {
        let classes = (0..self.classes.all.len()).map(|class| self.describe_class(ClassId::new(class))).collect();
        let fields = (0..self.classes.fields.len()).map(|field| self.describe_field(FieldId::new(field))).collect();
        let mut program = Program::new(functions, classes, fields, self.classes.known("Thread"));
        program.halts = self.uses(Feature::Halt);
        program.interrupts = self.uses(Feature::Interrupt);
        program
    }

    fn describe_class(&self, id: ClassId) -> ir::Class {
        let class = &self.classes[id];
        let kind = match (&class.kind, self.classes.unboxed(&Type::of(id))) {
            (Kind::Array(element), _) => ClassKind::Array(element.prim()),
            (_, None | Some(Prim::Boolean)) => ClassKind::Object,
            (_, Some(_)) => ClassKind::NumberBox,
        };
        ir::Class { tag: class.tag.as_str().into(), name: class.name.clone(), kind }
    }

    fn describe_field(&self, id: FieldId) -> ir::Field {
        let field = &self.classes.fields[id.index()];
        let known =
            ROLES.iter().find(|(class, name, _)| *name == field.name && self.classes.known(class) == field.class);
        let role = match (self.hidden_fields.get(&id), known) {
            (Some(&role), _) | (_, Some(&(.., role))) => role,
            _ if field.class == self.classes.known("Thread") => FieldRole::Bookkeeping,
            _ => FieldRole::Data,
        };
        ir::Field {
            key: self.field_name(id).as_str().into(),
            name: field.name.to_owned(),
            primitive: field.of.prim(),
            role,
        }
    }

    /// `Class.field`. Classes of one name are told apart by their full names.
    pub(super) fn field_name(&self, id: FieldId) -> String {
        let field = &self.classes.fields[id.index()];
        let class = &self.classes[field.class];
        let is_first = self.classes.all.iter().position(|other| other.name == class.name) == Some(field.class.index());
        let owner = if is_first && !class.name.is_empty() { class.name.clone() } else { format!("{}'", class.tag) };
        // No field of the source has a blank in its name.
        let number = if self.hidden_fields.contains_key(&id) { format!(" {}", id.index()) } else { String::new() };
        format!("{owner}.{}{number}", field.name)
    }

    /// A new static cell that the source does not have.
    pub(super) fn hidden_cell(&mut self, class: ClassId, name: &'static str, of: Type, role: FieldRole) -> Place {
        let id = FieldId::new(self.classes.fields.len());
        self.classes.fields.push(Field {
            class,
            name,
            of,
            is_static: true,
            is_final: false,
            volatile: true,
            value: None,
        });
        self.hidden_fields.insert(id, role);
        let key: Expr = op(Operator::Tuple, [NULL, text(&self.field_name(id))]);
        Place { region: Region::Field(id), key, plain: false }
    }
}
