//! The initialisation of classes (JLS 12.4).

use ccs_syntax::Binary;
use program::ir::{Access, Callee, Expr, Instruction, NULL, Operator, int, op, text, truth};

use super::Lowerer;
use super::cleanups::Cleanup;
use crate::classes::{Hidden, Kind};
use crate::features::Feature;
use crate::library::Known;
use crate::tree::{Code, Statement};
use crate::types::ClassId;

impl<'a> Lowerer<'_, 'a> {
    /// Whether a class or one of its superclasses has code to run before its first use.
    fn has_initialiser(&mut self, class: ClassId) -> bool {
        self.resolver.has_statics(class)
            || self.initialised_before(class).into_iter().any(|parent| self.has_initialiser(parent))
    }

    /// Its superclass, and then its interfaces that have a default method.
    pub(super) fn initialised_before(&mut self, class: ClassId) -> Vec<ClassId> {
        let classes = self.classes();
        let mut before = Vec::from_iter(classes.superclass(class));
        if classes[class].kind != Kind::Interface {
            for other in classes.ancestors(class) {
                if classes[other].kind == Kind::Interface
                    && classes.members(other).methods.iter().any(|&method| classes.methods[method].is_default())
                {
                    before.push(other);
                }
            }
        }
        before
    }

    pub(super) fn initialise_always(&mut self, class: ClassId) {
        if self.has_initialiser(class) {
            let function = self.function_of(Code::Statics(class));
            self.emit_call(Callee::Direct(function), Vec::new());
        }
    }

    /// Makes sure that a class is initialised.
    ///
    /// That is idle in the class's own code and in its subclasses', and anywhere for the main class: such code can begin
    /// only in the initialiser or after it, unless that lets something out too early.
    pub(super) fn initialise(&mut self, class: ClassId) {
        let has_begun = [self.main_class(), self.method.class]
            .into_iter()
            .any(|begun| self.classes().lineage(begun).contains(&class));
        let is_own_initialiser = self.method.code == Some(Code::Statics(class));
        if !is_own_initialiser && (!has_begun || self.uses(Feature::Premature(class))) {
            self.initialise_always(class);
        }
    }

    /// The class's state is 0 at first, then the thread that initialises it, and then `true`; or `false` if that failed.
    pub(super) fn initialiser(&mut self, class: ClassId, statics: &'a Statement<'a>) {
        let place = self.hidden_cell(Hidden::Initialised(class));
        let state = self.assembly.code.local("state");
        let [is_new, is_mine, is_done, has_failed] = [int(0), Expr::Thread, truth(true), truth(false)]
            .map(|value| op(Binary::Equal, [Expr::Local(state), value]));
        let is_settled = op(Binary::Or, [is_done, is_mine]);
        self.emit(Instruction::Read(Access::at_once(state, place.clone())));
        self.when(is_settled.clone(), |this| this.emit(Instruction::Return(NULL)));
        let until = Some(op(Binary::Or, [is_settled, is_new.clone(), has_failed.clone()]));
        let claimed = op(Operator::If, [is_new.clone(), Expr::Thread, Expr::Local(state)]);
        self.emit(Instruction::Update(Access { until, ..Access::at_once(state, place.clone()) }, claimed));
        let name = text(&format!("Could not initialize class {}", self.classes()[class].tag));
        self.raise_if(has_failed, Known::NoClassDefFoundError, name);
        self.when(is_new, |this| {
            this.protect(Cleanup::Initialised(place), |this| {
                for parent in this.initialised_before(class) {
                    this.initialise_always(parent);
                }
                this.statement(statics);
            });
        });
    }
}
