//! The types, coercions and dictionaries that the use of a name needs.

use super::{Dictionary, Elaborator, Flat};
use crate::cfc::{Binding, Branch, Term, TermForm};
use crate::syntax::{Fault, Outcome, deep};
use crate::types::{Head, Substitution, Type, Types};

/// Dictionaries nest no deeper, and superclasses number no more.
const MAX_DEPTH: usize = 5000;
const MAX_DICTIONARIES: usize = 500;

impl Elaborator<'_> {
    /// Applies a term of a flat scheme to these types for the scheme's own variables, and to all the rest.
    pub(super) fn instantiate(
        &mut self,
        term: Term,
        flat: &Flat,
        types: &[Type],
        depth: usize,
    ) -> Outcome<(Term, Type)> {
        let store = self.store;
        let mut theta: Substitution = flat.variables.iter().copied().zip(types.iter().copied()).collect();
        let (mut term, mut proofs) = (term.at(types), Vec::new());
        for (&variable, &application) in flat.result_variables().iter().zip(&flat.results) {
            let (value, proof) = self.reduce(store.substitute(application, &theta))?;
            theta.insert(variable, value);
            term = term.at(&[value]);
            proofs.push(proof);
        }
        for (left, right) in flat.equalities[flat.results.len()..]
            .iter()
            .filter_map(|&equality| store.as_equality(store.substitute(equality, &theta)))
        {
            proofs.push(self.equal(left, right)?);
        }
        term = proofs.into_iter().fold(term, Term::given);
        for &(constraint, ty) in &flat.dictionaries {
            let find = if self.program.as_held(ty).is_some() { Self::hold } else { Self::dictionary };
            let found = deep(|| find(self, store.substitute(constraint, &theta), depth + 1))?;
            term = term.apply(self.convert(found, store.substitute(ty, &theta))?);
        }
        Ok((term, store.substitute(flat.body, &theta)))
    }

    pub(super) fn dictionary(&mut self, constraint: Type, depth: usize) -> Outcome<(Term, Type)> {
        let (store, goal) = (self.store, self.reduce(constraint)?.0);
        let (class, arguments) = store.as_constructed(goal).unwrap_or((Head::ANY, Types::new()));
        for given in self
            .dictionaries
            .clone()
            .into_iter()
            .rev()
            .filter(|given| store.spine(given.constraint).0 == store.con(class))
        {
            if self.reduce(given.constraint)?.0 == goal {
                return Ok((given.term, given.ty));
            }
        }
        if let Some(found) = self.built_in_dictionary(class, &arguments)? {
            return Ok(found);
        }
        let chosen = self.solver.choose_instance(class, &arguments).ok().filter(|_| depth < MAX_DEPTH);
        let (position, mut found) = chosen.ok_or_else(|| self.no_dictionary(goal))?;
        self.program.spend(self.span)?;
        let instance = self.program.context.env.classes[&class].instances[position].clone();
        // The context may determine variables that the head does not.
        let loose: Types =
            instance.variables.iter().copied().filter(|variable| !found.contains_key(variable)).collect();
        if !loose.is_empty() {
            let (mut trial, copies) = (self.solver.clone(), store.freshen(&loose));
            copies.values().for_each(|&copy| store.set_kind(copy, store.substitute(store.kind_of(copy), &found)));
            trial.flexible.extend(copies.values());
            found.extend(&copies);
            trial.solve(&instance.context.iter().map(|&premise| store.substitute(premise, &found)).collect::<Vec<_>>());
            for (variable, copy) in copies {
                found.insert(variable, self.reduce(store.resolve(copy, &trial.bindings))?.0);
            }
        }
        let name = self.program.instance_name(class, position);
        let types: Types = instance.variables.iter().map(|variable| found[variable]).collect();
        self.instantiate(TermForm::Global(name).into(), &*self.program.flat(name)?, &types, depth)
    }

    /// GHC makes the dictionaries of `KnownNat` and its like from the literal itself.
    fn built_in_dictionary(&mut self, class: Head, arguments: &[Type]) -> Outcome<Option<(Term, Type)>> {
        use crate::syntax::term_ast::Literal;
        let store = self.store;
        let (Some(true), Some(&last)) = (self.solver.built_in_instance(class, arguments), arguments.last()) else {
            return Ok(None);
        };
        let literal = match store.name(class).as_str() {
            "KnownNat" => store.as_natural(last).and_then(|number| i64::try_from(number).ok()).map(Literal::Int),
            "KnownSymbol" => store.as_symbol(last).map(Literal::String),
            _ => None,
        };
        let mut dictionary = Term::from(TermForm::Constructor(class.dictionary_constructor())).at(arguments);
        for &method in self.program.context.env.classes.get(&class).iter().flat_map(|class| &class.methods) {
            let too_large = || Fault::new(self.span, "this number does not fit an `Int`");
            let (layout, value) =
                (self.program.layout(class)?, TermForm::Literal(literal.clone().ok_or_else(too_large)?));
            let field =
                self.program.method_field(&layout, method)?.specialised(store, &layout.own.variables, arguments);
            let (_, mut bindings, theta) = self.open(&field, &[], &[])?;
            bindings.extend(
                store
                    .as_arrow(store.substitute(field.body, &theta))
                    .map(|(proxy, _)| Binding::Term(store.fresh("proxy", Type::ANY), proxy)),
            );
            dictionary = dictionary.apply(Term::from(value).under(&bindings));
        }
        Ok(Some((dictionary, store.construct(class.dictionary(), arguments))))
    }

    /// Brings a dictionary into scope, with those of its superclasses.
    pub(super) fn add_dictionary(&mut self, dictionary: Dictionary) -> Outcome<()> {
        let (store, mut next) = (self.store, self.dictionaries.len());
        self.dictionaries.push(dictionary);
        while let Some(Dictionary { constraint, term, ty }) =
            self.dictionaries.get(next).filter(|_| next < MAX_DICTIONARIES).cloned()
        {
            if self.program.as_held(ty).is_some() {
                self.held.push((self.dictionaries.remove(next), false));
                continue;
            }
            let (class, arguments) =
                (store.as_constructed(constraint).map_or(Head::ANY, |(class, _)| class), store.spine(ty).1);
            let own = self.program.layout(class)?.own.specialised_all(store, &arguments);
            for (position, &(constraint, superclass)) in own.dictionaries.iter().enumerate() {
                let term = self.field(class, (term.clone(), ty), position)?.0;
                self.dictionaries.push(Dictionary { constraint, term, ty: superclass });
            }
            next += 1;
        }
        Ok(())
    }

    /// Selects from a dictionary. Superclasses come first, then methods.
    pub(super) fn field(&self, class: Head, (dictionary, ty): (Term, Type), position: usize) -> Outcome<(Term, Type)> {
        let (store, constructor) = (self.store, class.dictionary_constructor());
        let flat = self.program.flat(constructor)?.specialised_all(store, &store.spine(ty).1);
        let methods =
            std::iter::successors(store.as_arrow(flat.body), |&(_, rest)| store.as_arrow(rest)).map(|(field, _)| field);
        let names = self
            .program
            .context
            .env
            .classes
            .get(&class)
            .into_iter()
            .flat_map(|class| &class.methods)
            .map(|&method| store.name(method));
        let names = flat
            .dictionaries
            .iter()
            .map(|_| "super".into())
            .chain(names.map(|name| if crate::syntax::name::is_operator(&name) { "op".into() } else { name }));
        let fields: Vec<_> = flat
            .dictionaries
            .iter()
            .map(|&(_, ty)| ty)
            .chain(methods)
            .zip(names)
            .map(|(ty, name): (Type, crate::syntax::Name)| (store.fresh(name, Type::ANY), ty))
            .collect();
        let equalities =
            flat.equalities.iter().map(|&equality| Binding::Coercion(store.fresh("w", Type::ANY), equality));
        let bindings: Vec<_> =
            equalities.chain(fields.iter().map(|&(variable, ty)| Binding::Term(variable, ty))).collect();
        let (variable, result) = fields[position];
        let branch = Branch { constructor: Some(constructor), body: Term::variable(variable).under(&bindings) };
        Ok((TermForm::Case { scrutinee: dictionary, result, branches: vec![branch] }.into(), result))
    }
}
