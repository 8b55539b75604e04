//! Checking the terms of a module or an entry as it is declared.

use super::Program;
use crate::cfc::{Kernel, Refusal, Term};
use crate::declare::{Context, Declared};
use crate::env::Definition;
use crate::syntax::ast::UnreadSort;
use crate::syntax::{Fault, Outcome, Span};
use crate::types::{Constant, Head, Sort, Type};

/// The kernel has refused what tyfam itself made.
pub(crate) fn kernel_fault(span: Span, refusal: &Refusal) -> Fault {
    Fault::new(
        span,
        format!("a fault of tyfam: the kernel refused its own evidence, by {}: {}", refusal.rule, refusal.premise),
    )
}

impl<'p> Program<'p> {
    /// Has the kernel check a term that elaboration made. Returns the families that the term assumes total.
    pub fn certify(&'p self, term: &Term, ty: Type, span: Span) -> Outcome<Vec<Head>> {
        let (printer, signature) = (self.context.printer(), self.signature());
        let mut kernel = Kernel::new(&printer, &signature);
        match kernel.expect("E_Global", "the definition", term, ty) {
            Ok(()) => Ok(kernel.assumed_total),
            Err(refusal) if self.context.env.opaque.is_empty() => Err(kernel_fault(span, &refusal)),
            // Inference lets an unread name agree with every type and kind, and the kernel does not.
            Err(refusal) => {
                let message =
                    format!("the kernel cannot check this among names that were not read: {}", refusal.premise);
                Err(Fault::new(span, message).consequent())
            }
        }
    }

    fn check_value(&'p self, head: Head) -> Outcome<()> {
        if !self.context.env.is_constrained() {
            return self.infer(head).map(drop);
        }
        let Constant { parent, span, .. } = *self.context.store.constant(head);
        let name = parent.and_then(|_| self.default_name(head)).unwrap_or(head);
        self.certify(&self.term_of(name)?, self.cfc_type(name)?, span).map(drop)
    }

    /// Whether a type rests on the parts of `base` that tyfam knows by name alone, such as `Double` and `Monad`.
    fn is_outside_subset(&self, types: &[Type]) -> bool {
        let Context { store, env, .. } = self.context;
        let is_bare = |head: Head| match store.sort(head) {
            Sort::Class => env.classes.get(&head).is_some_and(|class| class.methods.is_empty()),
            _ if env.modules.get(&store.constant(head).module).is_some_and(|module| module.is_incomplete) => true,
            _ => ["Integer", "Double", "Float", "Word", "Natural", "IO"].contains(&store.name(head).as_str()),
        };
        types.iter().any(|&ty| {
            store.has_opaque(ty) || store.heads(ty).into_iter().any(|head| env.is_bundled(store, head) && is_bare(head))
        })
    }
}

/// The faults of a unit's definitions and methods. One that is `consequent` lies outside tyfam's subset, or rests
/// on another fault.
pub(crate) fn check_unit(context: Context, declared: &Declared) -> Vec<Fault> {
    let (Context { store, env, .. }, mut faults) = (context, Vec::new());
    let program = Program::new(context);
    // A splice may declare anything.
    let has_splices = declared.skipped.contains_key(&UnreadSort::Splice);
    let excuse = |fault: Fault, types: &[Type]| {
        if has_splices || program.is_outside_subset(types) { fault.consequent() } else { fault }
    };
    for (head, value) in
        env.scope(declared.scope).own.iter().filter_map(|&(_, head)| Some((head, env.values.get(&head)?)))
    {
        program.spent.set(0);
        if matches!(value.definition, Definition::Clauses(_)) && store.sort(head) == Sort::Value {
            faults.extend(program.check_value(head).err().map(|fault| {
                excuse(fault, &Vec::from_iter(value.signature.as_ref().map(|scheme| scheme.qualified(store))))
            }));
        }
    }
    for &(class, position) in &declared.instances {
        let (instance, mut own) = (&env.classes[&class].instances[position], Vec::new());
        if instance.members.as_ref().is_some_and(|members| !members.is_empty()) && store.sort(class) == Sort::Class {
            program.spent.set(0);
            let certify = |term| {
                if env.is_constrained() {
                    program
                        .certify(&term, program.cfc_type(program.instance_name(class, position))?, instance.span)
                        .map(drop)
                } else {
                    Ok(())
                }
            };
            let whole = program.dictionary_function(instance, &mut own).and_then(certify);
            faults.extend(own.into_iter().chain(whole.err()).map(|fault| excuse(fault, &[instance.scheme(store)])));
        }
    }
    faults
}
