//! What no typed input can reach: the premises that the front end never breaks, put to the kernel directly.

mod premises;
mod size;

use super::{Axiom, AxiomUse, Coercion, Declarations, FamilyDeclaration, Form, Kernel, Primitive, Refusal, Term};
use crate::types::{Constant, Head, Map, Printer, Sort, Store, Type};
use std::rc::Rc;

/// A signature that nothing has checked.
struct Claimed {
    store: Store,
    families: Map<Head, FamilyDeclaration>,
    constants: Map<Head, Type>,
}

impl Claimed {
    fn new() -> Self {
        Claimed { store: Store::new(), families: Map::default(), constants: Map::default() }
    }

    fn variable(&self, name: &str) -> Type {
        self.store.fresh(name, Type::TYPE)
    }

    fn list(&self, item: Type) -> Type {
        self.store.app(Type::LIST, item)
    }

    /// A partial family with no equations yet.
    fn family(&mut self, name: &str, arity: usize, is_closed: bool) -> Head {
        let kind = self.store.arrows(&vec![Type::TYPE; arity], Type::TYPE);
        let head = self.store.declare(Constant { arity, kind, ..Constant::new(name, Sort::Family) });
        self.families.insert(head, FamilyDeclaration { is_total: false, is_closed, equations: Vec::new() });
        head
    }

    /// Adds `family patterns = right`, elaborated as it should be, and returns it so that a test can spoil it.
    fn equation(&mut self, family: Head, patterns: &[Type], right: Type) -> &mut Axiom {
        let (variables, (assumptions, result)) = (self.store.variables(patterns), self.store.flatten(right));
        let (written_variables, variables) = (variables.len(), variables.into_iter().collect());
        let equations = &mut self.families.get_mut(&family).unwrap().equations;
        equations.push(Rc::new(Axiom {
            family,
            variables,
            written_variables,
            assumptions,
            patterns: patterns.into(),
            result,
        }));
        Rc::make_mut(equations.last_mut().unwrap())
    }

    fn judge<T>(&self, judge: impl FnOnce(&mut Kernel) -> Result<T, Box<Refusal>>) -> Result<T, Box<Refusal>> {
        judge(&mut Kernel::new(&Printer::new(&self.store, |head| self.store.name(head)), self))
    }
}

impl Declarations for Claimed {
    fn family(&self, family: Head) -> Option<FamilyDeclaration> {
        self.families
            .get(&family)
            .map(|declared| FamilyDeclaration { equations: declared.equations.clone(), ..*declared })
    }

    fn type_of(&self, name: Head) -> Option<Type> {
        self.constants.get(&name).copied()
    }

    fn constructors(&self, _: Head) -> Option<Vec<Head>> {
        None
    }

    fn definition(&self, _: Head) -> Option<Term> {
        None
    }

    fn primitive(&self, _: Head) -> Option<Primitive> {
        None
    }
}

/// `family#index types resolutions`
fn axiom(family: Head, index: u32, types: &[Type], resolutions: &[(Type, Coercion)]) -> Coercion {
    Form::Axiom(AxiomUse { family, index, types: types.into(), resolutions: resolutions.into() }).into()
}
