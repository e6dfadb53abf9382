//! Finds `main`, and reads what the command line says about the program.

use ccs_syntax::{Located, Span, Text, did_you_mean, nearest};
use program::ir::FieldId;
use typed_arena::Arena;

use super::{Resolver, Scope, Typed};
use crate::classes::Context;
use crate::syntax::{Unit, parse_expression};
use crate::tree::{Entry, Form};
use crate::types::{BOOLEAN, ClassId, MethodId, Type};
use crate::{JavaError, Options};

fn invalid(why: String) -> Located<JavaError> {
    Located::new(JavaError::Invalid(why), Span::NONE)
}

impl<'a> Resolver<'a> {
    pub(crate) fn entry(
        &mut self,
        units: &'a Arena<Unit>,
        options: &Options<'_>,
    ) -> Result<Entry<'a>, Vec<Located<JavaError>>> {
        self.replaced.clone_from(&options.replaced);
        let own: Vec<ClassId> = self.classes.all.keys().filter(|&class| !self.classes[class].library).collect();
        let main = self.find_main(&own, options.main.as_deref());
        let mut errors: Vec<_> = main.clone().err().into_iter().collect();
        for (name, value) in &options.set {
            errors.extend(self.set(units, &own, name, *value).err());
        }
        let mut written = Vec::new();
        for &condition in &options.conditions {
            match parse_expression(units, condition) {
                Ok(condition) => written.push(condition),
                Err(error) => errors.push(error),
            }
        }
        let (Ok(main), []) = (main, &errors[..]) else { return Err(errors) };
        // A condition may name any class, and the main class's fields without one.
        let types = own.iter().map(|&class| (self.classes[class].name.as_str().into(), Type::of(class))).collect();
        let context = Context { class: self.classes.methods[main].class, types };
        self.within(Scope::new(context, Type::Void), |this| {
            let conditions = written.into_iter().map(|condition| this.value_as(condition, &BOOLEAN)).collect();
            Ok(Entry { main, arguments: this.main_arguments(main, &options.arguments), conditions })
        })
    }

    fn main_arguments(&mut self, main: MethodId, words: &[String]) -> Vec<Typed<'a>> {
        let method = self.classes.methods[main].clone();
        let mut arguments = Vec::new();
        if !method.is_static {
            arguments.push(self.instantiate(Type::of(method.class), Vec::new()));
        }
        if let Some(parameter) = method.parameters.first() {
            let words = words.iter().map(|word| self.text(word)).collect();
            arguments.push(self.typed(Form::ArrayOf(words), parameter.of.clone()));
        }
        arguments
    }

    /// Whether a name on the command line can mean a class.
    fn is_named(&self, class: ClassId, name: &str) -> bool {
        let full = self.classes[class].tag.replace('$', ".");
        full == name || full.ends_with(&format!(".{name}"))
    }

    /// That of a class. One with a parameter comes before one without.
    fn main_of(&mut self, class: ClassId) -> Option<MethodId> {
        let strings = self.classes.string().array(1);
        let members = self.classes.members(class);
        let mains = members.methods.iter().copied().filter(|&method| {
            let method = &self.classes.methods[method];
            method.name == "main"
                && method.parameters.len() <= 1
                && method.parameters.iter().all(|own| own.of == strings)
        });
        mains.max_by_key(|&method| self.classes.methods[method].parameters.len())
    }

    fn find_main(&mut self, own: &[ClassId], wanted: Option<&str>) -> Result<MethodId, Located<JavaError>> {
        let mut mains = Vec::new();
        for &class in own {
            if wanted.is_none_or(|name| self.is_named(class, name)) {
                mains.extend(self.main_of(class));
            }
        }
        match (&mains[..], wanted) {
            (&[main], _) => Ok(main),
            ([], Some(name)) => Err(invalid(format!("no class `{name}` has a `main` method"))),
            ([], None) => Err(invalid("no class has a `main` method".to_owned())),
            _ => {
                let names: Vec<&str> =
                    mains.iter().map(|&main| self.classes[self.classes.methods[main].class].tag.as_str()).collect();
                Err(invalid(format!("several classes have a `main` method: {}\n--main chooses one", names.join(", "))))
            }
        }
    }

    /// Gives a field another initialiser.
    fn set(
        &mut self,
        units: &'a Arena<Unit>,
        own: &[ClassId],
        name: &str,
        value: Text<'_>,
    ) -> Result<(), Located<JavaError>> {
        let value = parse_expression(units, value)?;
        let fields: Vec<FieldId> = own.iter().flat_map(|&class| self.classes.members(class).fields.clone()).collect();
        let meant: Vec<FieldId> = fields.iter().copied().filter(|&field| self.can_be_set_as(field, name)).collect();
        let [field] = meant[..] else {
            let known: Vec<String> = fields.iter().map(|&field| self.classes.field_name(field)).collect();
            let others = known.iter().map(String::as_str).filter(|&known| known != name);
            let hint = did_you_mean(&nearest(name, others).map(str::to_owned));
            return Err(invalid(format!(
                "--set: `{name}` is not the name of exactly one field with an initialiser{hint}"
            )));
        };
        self.overrides.insert(field, value);
        Ok(())
    }

    fn can_be_set_as(&self, field: FieldId, name: &str) -> bool {
        let field = &self.classes.fields[field];
        field.value.is_some()
            && match name.rsplit_once('.') {
                Some((class, member)) => field.name == member && self.is_named(field.class, class),
                None => field.name == name,
            }
    }
}
