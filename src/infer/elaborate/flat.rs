//! Schemes, classes and constructors as CFC types. `Collects c => Elem c -> c` becomes
//! `forall c e. Elem c ~ e => Collects'Dict c e -> e -> c`.

use crate::env::{Constructor, Scheme};
use crate::infer::Program;
use crate::syntax::{Fault, Outcome, deep};
use crate::types::{Head, Map, Node, Shape, Sort, Store, Substitution, Type, Types, Visibility, Visit};

/// `∀ variables. equalities => dictionaries -> body`
#[derive(Clone, Debug)]
pub(in crate::infer) struct Flat {
    /// The scheme's own, then one for each result.
    pub variables: Vec<Type>,
    /// The applications that the last variables stand for.
    pub results: Vec<Type>,
    /// One for each result, then the scheme's own.
    pub equalities: Vec<Type>,
    /// Each class constraint, and the type of its dictionary.
    pub dictionaries: Vec<(Type, Type)>,
    pub body: Type,
}

impl Flat {
    pub fn plain(body: Type) -> Flat {
        Flat { variables: Vec::new(), results: Vec::new(), equalities: Vec::new(), dictionaries: Vec::new(), body }
    }

    pub fn ty(&self, store: &Store) -> Type {
        let dictionaries: Types = self.dictionaries.iter().map(|&(_, ty)| ty).collect();
        store.foralls(&self.variables, store.qualified(&self.equalities, store.arrows(&dictionaries, self.body)))
    }

    /// The scheme with types for some variables that are free in it.
    pub fn specialised(&self, store: &Store, free: &[Type], types: &[Type]) -> Flat {
        let mut theta: Substitution = free.iter().copied().zip(types.iter().copied()).collect();
        let mut variables = Vec::new();
        for &variable in self.variables.iter().filter(|variable| !free.contains(variable)) {
            let copy = store.fresh(store.variable_name(variable), store.substitute(store.kind_of(variable), &theta));
            theta.insert(variable, copy);
            variables.push(copy);
        }
        let apply = |&ty: &Type| store.substitute(ty, &theta);
        Flat {
            results: self.results.iter().map(apply).collect(),
            equalities: self.equalities.iter().map(apply).collect(),
            dictionaries: self.dictionaries.iter().map(|(constraint, ty)| (apply(constraint), apply(ty))).collect(),
            body: apply(&self.body),
            variables,
        }
    }

    /// The parts of the scheme with types for all its variables.
    pub fn specialised_all(&self, store: &Store, types: &[Type]) -> Flat {
        Flat { results: Vec::new(), ..self.specialised(store, &self.variables, types) }
    }

    pub fn result_variables(&self) -> &[Type] {
        &self.variables[self.variables.len() - self.results.len()..]
    }
}

/// A class as a data type. Its parameters are `own.variables`, and its constructor holds `own`'s equalities, the
/// dictionaries of its superclasses, and its methods.
pub(in crate::infer) struct Layout {
    pub own: Flat,
    pub parameters: usize,
}

/// A constructor with a result that is its data type at distinct variables, and equalities for the rest.
pub(in crate::infer) struct Worker {
    pub scheme: Scheme,
    pub universals: usize,
    pub fields: Vec<Type>,
    /// The types for the worker's variables, over the constructor's own.
    pub arguments: Types,
}

impl Worker {
    pub fn new(store: &Store, constructor: &Constructor) -> Worker {
        let (data, indices) = store.as_constructed(constructor.scheme.body).unwrap_or((Head::ANY, Types::new()));
        let (mut universals, mut context) = (Types::new(), Vec::new());
        for &index in &indices {
            let kind = store.applied_kind(store.kind_of(store.con(data)), &universals);
            let kind = store
                .as_forall(kind)
                .map(|(_, own)| own)
                .or(store.as_arrow(kind).map(|(own, _)| own))
                .unwrap_or(Type::ANY);
            let is_plain = store.is_variable(index) && !universals.contains(&index) && store.kind_of(index) == kind;
            let universal = if is_plain { index } else { store.fresh("t", kind) };
            context.extend((!is_plain).then(|| store.equality(universal, index)));
            universals.push(universal);
        }
        let existentials: Types =
            constructor.scheme.bound().into_iter().filter(|variable| !universals.contains(variable)).collect();
        context.extend(&constructor.scheme.context);
        let variables =
            universals.iter().chain(&existentials).map(|&variable| (variable, Visibility::Specified)).collect();
        let scheme = Scheme { variables, context, body: store.construct(data, &universals) };
        Worker {
            scheme,
            universals: universals.len(),
            fields: constructor.fields.clone(),
            arguments: indices.into_iter().chain(existentials).collect(),
        }
    }
}

pub(in crate::infer) struct Flattener<'p> {
    program: &'p Program<'p>,
    flat: Flat,
    named: Map<Type, Type>,
    own_equalities: Vec<Type>,
}

impl<'p> Flattener<'p> {
    pub fn new(program: &'p Program<'p>, variables: &[Type]) -> Self {
        Flattener {
            program,
            flat: Flat { variables: variables.to_vec(), ..Flat::plain(Type::ANY) },
            named: Map::default(),
            own_equalities: Vec::new(),
        }
    }

    /// Uses the names that an outer scheme has given.
    pub fn inside(mut self, outer: &Flat) -> Self {
        self.named.extend(outer.results.iter().copied().zip(outer.result_variables().iter().copied()));
        self
    }

    /// The value of an application with proper arguments, if it has one outright, and else a variable.
    fn name(&mut self, application: Type) -> Type {
        let store = self.program.context.store;
        *self.named.entry(application).or_insert_with(|| {
            let mut solver = self.program.context.solver().tolerant();
            solver.value(application).ok().filter(|_| solver.names.is_empty()).unwrap_or_else(|| {
                let initial = store
                    .as_family(application)
                    .and_then(|(family, _)| store.name(family).chars().next())
                    .filter(char::is_ascii_alphabetic);
                let variable =
                    store.fresh(initial.unwrap_or('r').to_ascii_lowercase().to_string(), store.kind_of(application));
                self.flat.variables.push(variable);
                self.flat.results.push(application);
                self.flat.equalities.push(store.equality(application, variable));
                variable
            })
        })
    }

    pub fn ty(&mut self, ty: Type) -> Type {
        let store = self.program.context.store;
        store.map(ty, |part, _| match store.node(part) {
            Node::Pair(Shape::Family, family, arguments) => {
                let arguments = deep(|| self.ty(arguments));
                Visit::Done(self.name(store.pair(Shape::Family, family, arguments)))
            }
            _ if store.has_family(part) => Visit::Parts,
            _ => Visit::Done(part),
        })
    }

    /// The type of a dictionary for a class at proper arguments.
    pub fn dictionary(&mut self, class: Head, arguments: &[Type]) -> Outcome<Type> {
        let (store, layout) = (self.program.context.store, self.program.layout(class)?);
        let mut all = Types::from_slice(arguments);
        for &application in &layout.own.results {
            all.push(self.name(store.instantiate(application, &layout.own.variables[..all.len()], &all)));
        }
        Ok(store.construct(class.dictionary(), &all))
    }

    pub fn constraint(&mut self, constraint: Type) -> Outcome<()> {
        let (store, context) = (self.program.context.store, self.program.context);
        let constraint = self.ty(constraint);
        let unsupported = || {
            Fault::unplaced(format!("the constraint `{}` has no dictionary in CFC", context.printer().show(constraint)))
                .consequent()
        };
        let (head, arguments) = store.as_constructed(constraint).unwrap_or((Head::ANY, Types::new()));
        match store.sort(head) {
            _ if store.has_polytype(constraint) => return Err(unsupported()),
            _ if head == Head::ANY => {
                self.flat.dictionaries.push((constraint, store.construct(self.program.holds(), &[constraint])));
            }
            _ if head == Head::EQUALS => self.own_equalities.push(constraint),
            _ if head.as_tuple().is_some() => arguments.iter().try_for_each(|&part| self.constraint(part))?,
            Sort::ClassOf(family) => _ = self.name(store.family(family, &arguments)),
            Sort::Class => {
                let ty = self.dictionary(head, &arguments)?;
                self.flat.dictionaries.push((constraint, ty));
                // The equalities among its superclasses are assumed beside it, so that using one takes no `case`.
                let own = &self.program.layout(head)?.own;
                let implied = own.equalities[own.results.len()..].iter();
                self.own_equalities
                    .extend(implied.map(|&equality| store.instantiate(equality, &own.variables, &store.spine(ty).1)));
            }
            _ => return Err(unsupported()),
        }
        Ok(())
    }

    pub fn finish(mut self, body: Type) -> Flat {
        self.flat.body = self.ty(self.program.lowered(body));
        self.flat.equalities.append(&mut self.own_equalities);
        self.flat
    }

    pub fn scheme(mut self, context: &[Type], body: Type) -> Outcome<Flat> {
        context.iter().try_for_each(|&constraint| self.constraint(constraint))?;
        Ok(self.finish(body))
    }
}

impl<'p> Program<'p> {
    pub(in crate::infer) fn flatten(&'p self, scheme: &Scheme) -> Outcome<Flat> {
        Flattener::new(self, &scheme.bound()).scheme(&scheme.context, scheme.body)
    }

    pub(in crate::infer) fn lay_out(&'p self, head: Head) -> Outcome<Layout> {
        let (store, env) = (self.context.store, self.context.env);
        let class = env.classes.get(&head).cloned().unwrap_or_default();
        let mut flattener = Flattener::new(self, &class.parameters);
        for family in
            class.families.iter().filter_map(|&family| env.family(family)).filter(|family| family.class_suffices)
        {
            flattener.ty(store.family(
                family.head,
                &family.shared.iter().map(|&(_, theirs)| class.parameters[theirs]).collect::<Types>(),
            ));
        }
        let mut own = flattener.scheme(&class.superclasses, Type::ANY)?;
        own.body = store.construct(head.dictionary(), &own.variables);
        Ok(Layout { own, parameters: class.parameters.len() })
    }

    /// A method's type as a field of its class's dictionary.
    pub(in crate::infer) fn method_field(&'p self, layout: &Layout, method: Head) -> Outcome<Flat> {
        let scheme = self.scheme(method)?;
        Flattener::new(self, &scheme.bound()[layout.parameters..])
            .inside(&layout.own)
            .scheme(&scheme.context[1..], scheme.body)
    }
}
