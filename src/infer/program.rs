//! The term-level meaning of an environment. It is worked out on demand and kept for one command.

use super::elaborate::{Elaborator, Flat, Layout, Worker};
use super::free::free_names;
use super::surface::{self, Inferer};
use super::typed::{Binding, Inferred};
use crate::cfc::{Declarations, FamilyDeclaration, Primitive, Term};
use crate::declare::Context;
use crate::declare::order::components;
use crate::env::{Definition, Lookup, Namespace, Scheme, Value};
use crate::syntax::term_ast::{Clause, Expr};
use crate::syntax::{Fault, Outcome, Span, deep};
use crate::types::{Constant, Head, Map, OrderedSet, Sort, Type};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The most nodes that one definition's elaboration may make.
const MAX_NODES: u64 = 2_000_000;

/// A name that elaboration makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Generated {
    Instance(Head, usize),
    Default(Head),
    /// The constructor of `Holds'Dict` for the constraints with this head.
    Holder(Head),
}

type Cache<K, V> = RefCell<Map<K, V>>;

pub(crate) struct Program<'a> {
    pub context: Context<'a>,
    inferred: Cache<Head, Outcome<Rc<Inferred>>>,
    flats: Cache<Head, Outcome<Rc<Flat>>>,
    layouts: Cache<Head, Outcome<Rc<Layout>>>,
    workers: Cache<Head, Option<Rc<Worker>>>,
    definitions: Cache<Head, Outcome<Term>>,
    names: Cache<Generated, Head>,
    generated: Cache<Head, Generated>,
    pub(super) spent: Cell<u64>,
    /// Some term assumes an equality between kinds, so its hidden arguments cannot be inferred from its text.
    pub joins_kinds: Cell<bool>,
}

fn cached<K: std::hash::Hash + Eq + Copy, V: Clone>(cache: &Cache<K, V>, key: K, compute: impl FnOnce() -> V) -> V {
    let known = cache.borrow().get(&key).cloned();
    known.unwrap_or_else(|| {
        let value = deep(compute);
        cache.borrow_mut().insert(key, value.clone());
        value
    })
}

impl<'p> Program<'p> {
    pub fn new(context: Context<'p>) -> Self {
        let (inferred, flats, layouts, workers, definitions, names, generated, spent, joins_kinds) = Default::default();
        Program { context, inferred, flats, layouts, workers, definitions, names, generated, spent, joins_kinds }
    }

    pub(super) fn spend(&self, span: Span) -> Outcome<()> {
        self.spent.set(self.spent.get() + 1);
        match self.spent.get() > MAX_NODES || self.context.budget.is_interrupted() {
            true => Err(Fault::new(span, "the elaboration of this term is too large").at_limit()),
            false => Ok(()),
        }
    }

    fn generate(&self, what: Generated) -> Head {
        cached(&self.names, what, || {
            let mut constant = Constant::new(self.spell(what), Sort::Value);
            if let Generated::Holder(_) = what {
                (constant.sort, constant.parent) = (Sort::Constructor, Some(self.holds()));
            }
            let head = self.context.store.declare(constant);
            self.generated.borrow_mut().insert(head, what);
            head
        })
    }

    fn spell(&self, what: Generated) -> String {
        let Context { store, env, .. } = self.context;
        let stem = |class: Head| store.name(class.dictionary()).trim_end_matches("'Dict").to_string();
        match what {
            Generated::Instance(class, position) => format!("instance'{}'{position}", stem(class)),
            Generated::Default(method) => {
                let class = self.class_of(method).unwrap_or(Head::ANY);
                let position =
                    env.classes.get(&class).and_then(|class| class.methods.iter().position(|&own| own == method));
                format!("default'{}'{}", stem(class), position.unwrap_or(0))
            }
            Generated::Holder(Head::EQUALS) => "Holds'Equality".into(),
            Generated::Holder(head) => {
                format!("Holds'{}", head.as_tuple().map_or_else(|| stem(head), |(_, width)| width.to_string()))
            }
        }
    }

    pub(super) fn instance_name(&self, class: Head, position: usize) -> Head {
        self.generate(Generated::Instance(class, position))
    }

    pub(super) fn holder_name(&self, head: Head) -> Head {
        self.generate(Generated::Holder(head))
    }

    pub(super) fn default_name(&self, method: Head) -> Option<Head> {
        let Definition::Clauses(_) = self.context.env.values.get(&method)?.definition else { return None };
        Some(self.generate(Generated::Default(method)))
    }

    /// The generated name or the primitive that is spelled so.
    pub fn generated_name(&self, name: &str) -> Option<Head> {
        let env = self.context.env;
        if Primitive::named(name).is_some() && env.lookup(self.context.scope, Namespace::Value, name) == Lookup::Missing
        {
            return env.standard("GHC.Types", Namespace::Value, name);
        }
        let (sort, rest) = name.split_once('\'')?;
        if sort == "Holds" {
            let head = self.constraint_heads().into_iter().rfind(|&head| self.spell(Generated::Holder(head)) == name);
            return head.map(|head| self.holder_name(head));
        }
        let (stem, position) = rest.rsplit_once('\'')?;
        let (head, position) = (*env.dictionaries.get(format!("{stem}'Dict").as_str())?, position.parse().ok()?);
        match (sort, env.classes.get(&head)?) {
            ("instance", class) => (position < class.instances.len()).then(|| self.instance_name(head, position)),
            ("default", class) => self.default_name(*class.methods.get(position)?),
            _ => None,
        }
    }

    fn value(&self, head: Head) -> Outcome<&'p Value> {
        let refused =
            || Fault::new(self.context.store.constant(head).span, "this declaration was not read").consequent();
        self.context.env.values.get(&head).map(|value| &**value).ok_or_else(refused)
    }

    fn class_of(&self, method: Head) -> Option<Head> {
        self.context.store.constant(method).parent.filter(|class| self.context.env.classes.contains_key(class))
    }

    pub fn scheme(&'p self, head: Head) -> Outcome<Scheme> {
        match self.context.env.constructors.get(&head) {
            Some(constructor) => Ok(constructor.signature(self.context.store)),
            None => {
                self.value(head)?.signature.clone().map_or_else(|| Ok(self.infer(head)?.binding.scheme.clone()), Ok)
            }
        }
    }

    /// A fault in another definition is not this one's.
    pub fn scheme_for_use(&'p self, head: Head, span: Span) -> Outcome<Scheme> {
        self.scheme(head).map_err(|fault| {
            let message = format!("`{}` has no type that tyfam can use", self.context.store.name(head));
            Fault::new(span, message).label(fault.span(), fault.message()).consequent()
        })
    }

    fn clauses(&self, head: Head) -> Outcome<&'p [Rc<Clause>]> {
        match &self.value(head)?.definition {
            Definition::Clauses(clauses) => Ok(clauses),
            Definition::Unread(fault) => Err(fault.clone().consequent()),
            _ => Err(Fault::new(
                self.context.store.constant(head).span,
                format!("`{}` has a signature but no definition", self.context.store.name(head)),
            )
            .consequent()),
        }
    }

    /// Infers or checks a definition, after all that it needs the types of.
    pub(super) fn infer(&'p self, head: Head) -> Outcome<Rc<Inferred>> {
        let (env, value) = (self.context.env, self.value(head)?);
        if let Some(scheme) = &value.signature {
            return cached(&self.inferred, head, || {
                let (mut inferer, span) = (Inferer::new(self, value.scope), self.context.store.constant(head).span);
                let of_class = self.class_of(head).map_or(0, |class| env.classes[&class].parameters.len());
                let scoped = if value.has_forall { scheme.variables.len() } else { of_class };
                let signature = surface::Signature { scheme: scheme.clone(), scoped, span: Some(span) };
                let body = inferer.signed(&surface::Definition::of(self.clauses(head)?, None), &signature)?;
                Ok(Rc::new(Inferred {
                    binding: Binding { variable: Type::ANY, scheme: scheme.clone(), body },
                    solution: inferer.conclude()?,
                }))
            });
        }
        let is_pending = |head: &Head| {
            env.values.get(head).is_some_and(|value| value.signature.is_none())
                && !self.inferred.borrow().contains_key(head)
        };
        let (mut pending, mut edges, mut next): (OrderedSet<_>, _, _) =
            ([head].into_iter().filter(is_pending).collect(), Vec::new(), 0);
        while let Some(&user) = pending.get_index(next) {
            let names = free_names(self.clauses(user).unwrap_or_default().iter().map(|clause| &clause.alternative));
            let used = names
                .iter()
                .filter_map(|name| env.lookup(env.values[&user].scope, Namespace::Value, name).found())
                .filter(is_pending);
            edges.extend(used.map(|used| (next, pending.insert_full(used).0)));
            next += 1;
        }
        for members in components(pending.len(), &edges, |members| members[0]) {
            let heads: Vec<_> = members.into_iter().map(|member| pending[member]).collect();
            let outcomes = self
                .infer_group(&heads)
                .map_or_else(|fault| vec![Err(fault); heads.len()], |all| all.into_iter().map(Ok).collect());
            self.inferred.borrow_mut().extend(heads.into_iter().zip(outcomes));
        }
        self.inferred.borrow()[&head].clone()
    }

    fn infer_group(&'p self, heads: &[Head]) -> Outcome<Vec<Rc<Inferred>>> {
        let definitions = heads
            .iter()
            .map(|&head| Ok(surface::Definition::of(self.clauses(head)?, Some(head))))
            .collect::<Outcome<Vec<_>>>()?;
        // A qualified mention of a member would come back here for ever.
        let circular = || {
            Err(Fault::new(
                definitions[0].name.span,
                "a definition that uses itself by a qualified name needs a signature",
            )
            .consequent())
        };
        self.inferred.borrow_mut().extend(heads.iter().map(|&head| (head, circular())));
        let mut inferer = Inferer::new(self, self.value(heads[0])?.scope);
        let bindings =
            inferer.group(&definitions.iter().map(|definition| (definition, Type::ANY)).collect::<Vec<_>>())?;
        let solution = inferer.conclude()?;
        Ok(bindings.into_iter().map(|binding| Rc::new(Inferred { binding, solution: solution.clone() })).collect())
    }

    pub(super) fn worker(&self, constructor: Head) -> Option<Rc<Worker>> {
        cached(&self.workers, constructor, || {
            Some(Rc::new(Worker::new(self.context.store, self.context.env.constructors.get(&constructor)?)))
        })
    }

    pub(super) fn layout(&'p self, class: Head) -> Outcome<Rc<Layout>> {
        cached(&self.layouts, class, || {
            let span = self.context.store.constant(class).span;
            self.layouts.borrow_mut().insert(
                class,
                Err(Fault::new(span, "a class that is among its own superclasses has no dictionary in CFC")
                    .consequent()),
            );
            self.lay_out(class).map(Rc::new)
        })
    }

    /// The CFC type of a constructor, a value or a generated name.
    pub(super) fn flat(&'p self, head: Head) -> Outcome<Rc<Flat>> {
        let (store, generated) = (self.context.store, self.generated.borrow().get(&head).copied());
        cached(&self.flats, head, || match (generated, self.worker(head), self.class_of(head)) {
            (Some(Generated::Instance(class, position)), ..) => {
                self.flatten_instance(&self.context.env.classes[&class].instances[position].renamed(store)).map(Rc::new)
            }
            (Some(Generated::Default(method)), ..) => self.flat(method),
            (Some(Generated::Holder(head)), ..) => self.flatten_holder(head).map(Rc::new),
            (_, Some(worker), _) => self
                .flatten(&Scheme { body: store.arrows(&worker.fields, worker.scheme.body), ..worker.scheme.clone() })
                .map(Rc::new),
            (.., Some(class)) if head == class.dictionary_constructor() => self.flatten_class(class).map(Rc::new),
            _ => self.flatten(&self.scheme(head)?).map(Rc::new),
        })
    }

    fn elaborate(&'p self, head: Head, Inferred { binding, solution }: &Inferred) -> Outcome<Term> {
        Elaborator::new(self, solution.clone(), binding.body.span).generalised(
            &*self.flat(head)?,
            &binding.scheme.bound(),
            &binding.body,
        )
    }

    /// The term that a top-level name stands for.
    pub fn term_of(&'p self, head: Head) -> Outcome<Term> {
        let generated = self.generated.borrow().get(&head).copied();
        cached(&self.definitions, head, || match (generated, self.class_of(head)) {
            (Some(Generated::Instance(class, position)), _) => {
                self.dictionary_function(&self.context.env.classes[&class].instances[position], &mut Vec::new())
            }
            (Some(Generated::Default(method)), _) => self.elaborate(method, &*self.infer(method)?),
            (_, Some(class)) => self.selector(class, head),
            _ if matches!(self.value(head)?.definition, Definition::Field) => {
                self.elaborate(head, &self.field_selector(head)?)
            }
            _ => self.elaborate(head, &*self.infer(head)?),
        })
    }

    pub fn cfc_type(&'p self, head: Head) -> Outcome<Type> {
        Ok(self.flat(head)?.ty(self.context.store))
    }

    /// An expression's scheme, and its term unless that is not wanted. With `is_ground`, the term takes no arguments
    /// but its own.
    pub fn expression(
        &'p self,
        expr: &Expr,
        is_ground: bool,
        wants_term: bool,
    ) -> Outcome<(Scheme, Option<(Term, Type)>)> {
        let (store, mut inferer) = (self.context.store, Inferer::new(self, self.context.scope));
        let Binding { scheme, body, .. } = inferer.expression(expr, is_ground)?;
        let solution = inferer.conclude()?;
        let scheme = Scheme { body: store.resolve(scheme.body, &solution), ..scheme };
        let elaborator = Elaborator::new(self, solution, expr.span);
        let elaborate = || {
            let flat = elaborator.flatten(&scheme)?;
            Outcome::Ok((elaborator.generalised(&flat, &scheme.bound(), &body)?, flat.ty(store)))
        };
        let term = wants_term.then(elaborate).transpose()?;
        Ok((scheme, term))
    }

    /// The view of this program that the kernel takes.
    pub fn signature(&'p self) -> impl Declarations + 'p {
        Signature(self)
    }
}

struct Signature<'p>(&'p Program<'p>);

impl Declarations for Signature<'_> {
    fn family(&self, family: Head) -> Option<FamilyDeclaration> {
        let family = self.0.context.env.family(family)?;
        Some(FamilyDeclaration {
            is_total: family.is_total(),
            is_closed: family.is_closed,
            equations: family.equations.iter().map(|equation| equation.axiom.clone()).collect(),
        })
    }

    fn type_of(&self, name: Head) -> Option<Type> {
        self.0.cfc_type(name).ok()
    }

    fn constructors(&self, data: Head) -> Option<Vec<Head>> {
        if data == self.0.holds() {
            return Some(self.0.constraint_heads().into_iter().map(|head| self.0.holder_name(head)).collect());
        }
        let class = self.0.class_of(data).filter(|class| class.dictionary() == data);
        class.map(|class| vec![class.dictionary_constructor()]).or_else(|| {
            Some(self.0.context.env.data_types.get(&data)?.constructors.clone()).filter(|all| !all.is_empty())
        })
    }

    fn definition(&self, name: Head) -> Option<Term> {
        self.0.term_of(name).ok()
    }

    fn primitive(&self, name: Head) -> Option<Primitive> {
        if let Definition::Primitive(primitive) = self.0.context.env.values.get(&name)?.definition {
            Some(primitive)
        } else {
            None
        }
    }
}
