//! Names and their applications: operators, hidden arguments, arity and synonyms.

use super::{Context, Kinder};
use crate::env::{Lookup, Namespace};

use crate::syntax::ast::{TypeExpr, TypeForm};
use crate::syntax::fixity::{self, Chain, Fixity};
use crate::syntax::{Fault, Outcome, Span, deep};
use crate::types::{Head, Sort, Type, Types, Visibility};

/// What a name means, or why it means nothing.
pub(crate) fn lookup(context: Context, namespace: Namespace, name: &str, span: Span) -> Outcome<Head> {
    let Context { store, env, scope, .. } = context;
    match env.lookup(scope, namespace, name) {
        Lookup::Found(head) if store.sort(head) == Sort::Refused => {
            let fault = Fault::new(span, format!("`{name}` cannot be used, as its declaration was refused"));
            Err(fault.label(store.constant(head).span, "it is declared here").consequent())
        }
        Lookup::Found(head) => Ok(head),
        Lookup::Ambiguous(first, second) => {
            let [first, second] = [first, second].map(|head| store.constant(head).module.clone());
            Err(Fault::new(span, format!("`{name}` is ambiguous: both `{first}` and `{second}` declare it"))
                .help("qualify it, or hide one"))
        }
        Lookup::Missing if env.scope(scope).is_riddled => Err(Fault::new(span, format!("`{name}` is not in scope"))),
        Lookup::Missing => {
            let promoted = env
                .names(scope, Namespace::Value)
                .filter(|name| namespace == Namespace::Type && crate::syntax::name::is_constructor(name));
            let fault = Fault::new(span, format!("`{name}` is not in scope"))
                .suggest(name, env.names(scope, namespace).chain(promoted));
            let exports = |module: &&std::rc::Rc<crate::env::Module>| {
                module.exports.iter().any(|&(space, head)| space == namespace && store.name(head) == name)
            };
            let home = env.modules.iter().rfind(|(module, found)| !module.starts_with("GHC.Types") && exports(found));
            let unloaded = || env.home_of.filter(|_| namespace == Namespace::Type)?(name);
            Err(match home.map(|(module, _)| module.as_str()).or_else(unloaded) {
                Some(module) => fault.help(format!("`import {module}` would bring it")),
                None if env.layers(scope).any(|layer| !layer.unread.is_empty()) => {
                    fault.help("an import that was not read may declare it; a type variable can stand in for it")
                }
                None => fault,
            })
        }
    }
}

/// An argument as written, or a side of an operator within a chain.
#[derive(Clone, Copy)]
enum Argument<'e> {
    Written(&'e TypeExpr),
    Chain(&'e Operators<'e>, usize),
}

struct Operators<'e> {
    operands: &'e [TypeExpr],
    operators: &'e [TypeExpr],
    chain: Chain,
}

impl<'e> Operators<'e> {
    fn sides(&'e self, at: usize) -> [Argument<'e>; 2] {
        let side = |inner: Option<usize>, beside| {
            inner.map_or(Argument::Written(&self.operands[beside]), |inner| Argument::Chain(self, inner))
        };
        [side(self.chain.sides[at].0, at), side(self.chain.sides[at].1, at + 1)]
    }
}

impl Argument<'_> {
    /// Where it starts and ends, to within a few operators.
    fn span(self) -> Span {
        let edge = |side: usize| {
            let inward = |argument: &Self| {
                if let Argument::Chain(chain, at) = *argument { Some(chain.sides(at)[side]) } else { None }
            };
            match std::iter::successors(Some(self), inward).take(8).last().unwrap_or(self) {
                Argument::Written(written) => written.span,
                Argument::Chain(chain, at) => chain.operands[at + side].span,
            }
        };
        edge(0).to(edge(1))
    }
}

impl Kinder<'_> {
    /// A name in a type: a type if there is one, and else a promoted constructor.
    pub fn head(&self, written: &TypeExpr) -> Outcome<Option<Head>> {
        let Context { env, scope, .. } = self.context;
        let is_missing = |namespace, name: &str| env.lookup(scope, namespace, name) == Lookup::Missing;
        let find = |namespace, name| lookup(self.context, namespace, name, written.span);
        if let Some(family) = self.associated_family(written) {
            return Ok(Some(family));
        }
        Ok(Some(match &written.form {
            TypeForm::Name(name) if name.starts_with("GHC.Types.") && is_missing(Namespace::Type, name) => {
                let standard = env.standard("GHC.Types", Namespace::Type, crate::syntax::name::unqualified(name));
                standard.map_or_else(|| find(Namespace::Type, name), Ok)?
            }
            TypeForm::Name(name)
                if is_missing(Namespace::Type, name)
                    && crate::syntax::name::is_constructor(name)
                    && !is_missing(Namespace::Value, name) =>
            {
                find(Namespace::Value, name)?
            }
            TypeForm::Name(name) => find(Namespace::Type, name)?,
            TypeForm::Promoted(name) => find(Namespace::Value, name)?,
            TypeForm::List { items, ticked: true } if items.is_empty() => Head::NIL,
            TypeForm::ClassOf(name) => match find(Namespace::Type, name)? {
                family if self.store.sort(family) == Sort::Family => family.generated_class(),
                _ => {
                    return Err(Fault::new(
                        written.span,
                        format!("`{name}` is not a type family, so it has no generated class"),
                    ));
                }
            },
            _ => return Ok(None),
        }))
    }

    /// An instance names its class's families without a qualifier, however they were imported.
    fn associated_family(&self, written: &TypeExpr) -> Option<Head> {
        let (class, _) = self.associated.filter(|(_, left)| left.contains(written.span))?;
        let TypeForm::Name(name) = &written.form else { return None };
        self.context.env.classes.get(&class)?.families.iter().copied().find(|&family| self.store.name(family) == *name)
    }

    pub(super) fn application(&mut self, written: &TypeExpr, expected: Type) -> Outcome<(Type, Type)> {
        let (mut function, mut arguments) = (written, Vec::new());
        while let TypeForm::Apply(inner, own) = &function.form {
            arguments.splice(..0, own.iter().map(Argument::Written));
            function = inner;
        }
        let TypeForm::Infix(operands, operators) = &function.form else {
            return self.applied(function, &arguments, expected, written.span);
        };
        let fixity = |operator: &TypeExpr| {
            Ok((self.head(operator)?.map_or(Fixity::default(), |head| self.store.constant(head).fixity), operator.span))
        };
        let chain = fixity::resolve(&operators.iter().map(fixity).collect::<Outcome<Vec<_>>>()?)?;
        let chain = Operators { operands, operators, chain };
        let all: Vec<_> = chain.sides(chain.chain.root).into_iter().chain(arguments).collect();
        self.applied(&operators[chain.chain.root], &all, expected, written.span)
    }

    fn argument(&mut self, argument: Argument, expected: Type) -> Outcome<Type> {
        let (chain, at) = match argument {
            Argument::Written(written) => return self.check(written, expected),
            Argument::Chain(chain, at) => (chain, at),
        };
        let (ty, kind) = deep(|| self.applied(&chain.operators[at], &chain.sides(at), expected, argument.span()))?;
        self.expect(ty, kind, expected, argument.span()).map(|()| ty)
    }

    fn applied(
        &mut self,
        function: &TypeExpr,
        written: &[Argument],
        expected: Type,
        span: Span,
    ) -> Outcome<(Type, Type)> {
        let head = self.head(function)?;
        let Some(general) = head.and_then(|head| self.more_general(head)) else {
            return self.applied_head(head, function, written, expected, span);
        };
        let before = (self.metas.clone(), self.applications.len());
        self.applied_head(head, function, written, expected, span).or_else(|fault| {
            self.metas = before.0;
            self.applications.truncate(before.1);
            self.applied_head(Some(general), function, written, expected, span).map_err(|_| fault)
        })
    }

    /// `<=?` and `<=` of `GHC.TypeLits` compare numbers, and since GHC 9.2 also symbols and characters.
    fn more_general(&self, head: Head) -> Option<Head> {
        let constant = self.store.constant(head);
        let is_comparison = constant.name.starts_with("<=") && constant.module == "GHC.TypeNats";
        is_comparison.then(|| self.context.env.standard("Data.Type.Ord", Namespace::Type, &constant.name))?
    }

    fn applied_head(
        &mut self,
        head: Option<Head>,
        function: &TypeExpr,
        written: &[Argument],
        expected: Type,
        span: Span,
    ) -> Outcome<(Type, Type)> {
        let store = self.store;
        let (ty, mut kind) = match (head, &function.form) {
            // `~~` is declared as `~` between two kinds.
            (Some(Head::EQUALS), _) if self.context.env.scope(self.context.scope).module != "GHC.Types" => {
                (Type::EQUALS, store.arrows(&[self.unknown_kind(); 2], Type::CONSTRAINT))
            }
            (Some(head), _) => (store.con(head), store.constant(head).kind),
            (_, TypeForm::Variable(name)) => {
                let unbound = || {
                    Fault::new(function.span, format!("the type variable `{name}` is not in scope"))
                        .suggest(name, self.variables.iter().map(|(name, _)| name.as_str()))
                };
                let variable = self.variable(name).ok_or_else(unbound)?;
                (variable, store.kind_of(variable))
            }
            (_, TypeForm::Annotated(inner, kind)) => {
                let kind = self.kind(kind)?;
                (self.check(inner, kind)?, kind)
            }
            _ => self.infer(function)?,
        };
        let is_liberal = head.is_some_and(|head| store.sort(head) == Sort::Synonym) && self.dialect().liberal_synonyms;
        let (mut arguments, allowed) = (Types::new(), self.allows_unsaturated);
        self.allows_unsaturated |= is_liberal;
        let supplied = written.iter().try_fold(kind, |kind, &argument| self.supply(ty, kind, argument, &mut arguments));
        self.allows_unsaturated = allowed;
        kind = supplied?;
        kind = self.instantiate_trailing(kind, expected, &mut arguments);
        let ty = match head {
            Some(head) => self.saturated(head, &arguments, span)?,
            None => store.apply(ty, &arguments),
        };
        Ok((ty, kind))
    }

    /// Fills in hidden arguments up to the written one, checks that, and returns the kind that is left.
    fn supply(&mut self, function: Type, mut kind: Type, argument: Argument, arguments: &mut Types) -> Outcome<Type> {
        let store = self.store;
        let hidden = match argument {
            Argument::Written(TypeExpr { form: TypeForm::KindArgument(inner), .. }) => {
                Some((Visibility::Specified, &**inner))
            }
            Argument::Written(TypeExpr { form: TypeForm::InferredArgument(inner), .. }) => {
                Some((Visibility::Inferred, &**inner))
            }
            _ => None,
        };
        loop {
            kind = self.metas.head_form(kind);
            let ty = match (store.as_forall(kind), hidden) {
                (Some((how, own)), Some((given, written))) if how == given => {
                    let allowed = std::mem::replace(&mut self.allows_wildcards, true);
                    let checked = self.check(written, own);
                    self.allows_wildcards = allowed;
                    checked?
                }
                (Some((Visibility::Required, own)), None) => self.argument(argument, own)?,
                (Some((Visibility::Inferred | Visibility::Specified, own)), _) => {
                    arguments.push(self.metas.fresh(store.binder_name(kind), own));
                    kind = store.specialise(kind, arguments[arguments.len() - 1]);
                    continue;
                }
                (_, Some(_)) if kind == Type::ANY => return Ok(kind),
                (_, Some(_)) => {
                    return Err(Fault::new(
                        argument.span(),
                        format!("`{}` takes no kind argument here", self.shown(function, arguments)),
                    ));
                }
                (None, None) => break,
            };
            arguments.push(ty);
            return Ok(store.specialise(kind, ty));
        }
        let (from, to) = match store.as_arrow(kind) {
            Some(known) => known,
            None if kind == Type::ANY => {
                let from = self.unknown_kind();
                self.unread.push(from);
                (from, kind)
            }
            None => {
                let (from, to) = (self.unknown_kind(), self.unknown_kind());
                self.equate(kind, store.arrow(from, to), argument.span()).map_err(|_| {
                    let message = format!(
                        "`{}` has kind `{}`, so it takes no more arguments",
                        self.shown(function, arguments),
                        self.shown(kind, &[])
                    );
                    Fault::new(argument.span(), message)
                })?;
                (from, to)
            }
        };
        arguments.push(self.argument(argument, from)?);
        Ok(to)
    }

    fn shown(&self, function: Type, arguments: &[Type]) -> String {
        self.context.printer().show(self.metas.zonk(self.store.apply(function, arguments)))
    }

    /// Fills in the hidden arguments that are left, but for as many as the expected kind itself takes.
    pub fn instantiate_trailing(&mut self, mut kind: Type, expected: Type, arguments: &mut Types) -> Type {
        let store = self.store;
        let hidden = |kind| store.visibilities(kind).take_while(|&how| how != Visibility::Required).count();
        kind = self.metas.head_form(kind);
        for _ in hidden(self.metas.head_form(expected))..hidden(kind) {
            arguments.push(
                self.metas.fresh(store.binder_name(kind), store.as_forall(kind).map_or(Type::ANY, |(_, own)| own)),
            );
            kind = store.specialise(kind, arguments[arguments.len() - 1]);
        }
        kind
    }
}
