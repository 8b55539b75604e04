//! `Rep T` and `Rep1 T`, the equations that come with a derived `Generic` and `Generic1`.

use super::Declarer;
use super::equations::Sides;
use crate::env::{Env, Namespace};
use crate::syntax::ast::Strictness;
use crate::syntax::fixity::Associativity;
use crate::syntax::{Span, deep, name};
use crate::types::{Head, Store, Type, Types, Visibility};

pub(super) const GENERICS: &str = "GHC.Internal.Generics";

struct Generics<'a> {
    store: &'a Store,
    env: &'a Env,
    is_strict_data: bool,
    /// The variable that `Rep1` abstracts over.
    parameter: Option<Type>,
}

impl Generics<'_> {
    /// A name of `GHC.Generics` at its written arguments. The last hidden one is the parameter's kind.
    fn make(&self, namespace: Namespace, name: &str, written: &[Type]) -> Option<Type> {
        let head = self.env.standard(GENERICS, namespace, name)?;
        let visibilities = self.store.visibilities(self.store.constant(head).kind);
        let mut arguments: Types =
            visibilities.take_while(|&how| how != Visibility::Required).map(|_| Type::TYPE).collect();
        arguments
            .last_mut()
            .zip(self.parameter)
            .into_iter()
            .for_each(|(last, parameter)| *last = self.store.kind_of(parameter));
        arguments.extend(written.iter().copied());
        Some(self.store.construct(head, &arguments))
    }

    /// What stands for a field's type.
    fn contents(&self, ty: Type) -> Option<Type> {
        let make = |name, written: &[Type]| self.make(Namespace::Type, name, written);
        match self.parameter.filter(|&parameter| self.store.mentions(ty, parameter)) {
            None => make("K1", &[make("R", &[])?, ty]),
            Some(parameter) if parameter == ty => make("Par1", &[]),
            Some(parameter) => {
                match self.store.as_app(ty).filter(|&(outer, _)| !self.store.mentions(outer, parameter))? {
                    (outer, inner) if inner == parameter => make("Rec1", &[outer]),
                    (outer, inner) => make(":.:", &[outer, deep(|| self.contents(inner))?]),
                }
            }
        }
    }

    fn value(&self, name: &str, written: &[Type]) -> Option<Type> {
        self.make(Namespace::Value, name, written)
    }

    /// `M1 tag meta inner`
    fn annotated(&self, tag: &str, meta: Type, inner: Type) -> Option<Type> {
        self.make(Namespace::Type, "M1", &[self.make(Namespace::Type, tag, &[])?, meta, inner])
    }

    /// A balanced tree, as GHC builds it.
    fn tree(&self, empty: &str, operator: &str, parts: &[Type]) -> Option<Type> {
        let (left, right) = match parts {
            [] => return self.make(Namespace::Type, empty, &[]),
            [only] => return Some(*only),
            _ => parts.split_at(parts.len() / 2),
        };
        self.make(Namespace::Type, operator, &[self.tree(empty, operator, left)?, self.tree(empty, operator, right)?])
    }

    fn field(&self, label: Option<Head>, mark: Option<&Strictness>, ty: Type) -> Option<Type> {
        let store = self.store;
        let label = label.map_or(store.app(Type::NOTHING, Type::SYMBOL), |label| {
            store.apply(Type::JUST, &[Type::SYMBOL, store.symbol(&store.name(label))])
        });
        let Strictness { is_unpacked, is_strict } = mark.copied().unwrap_or_default();
        // Without optimisation, GHC decides to unpack nothing.
        let [packing, strictness, decision] = [
            is_unpacked.map_or("NoSourceUnpackedness", |yes| if yes { "SourceUnpack" } else { "SourceNoUnpack" }),
            is_strict.map_or("NoSourceStrictness", |yes| if yes { "SourceStrict" } else { "SourceLazy" }),
            if is_strict.unwrap_or(self.is_strict_data) { "DecidedStrict" } else { "DecidedLazy" },
        ]
        .map(|name| self.value(name, &[]));
        let meta = self.value("MetaSel", &[label, packing?, strictness?, decision?])?;
        self.annotated("S", meta, self.contents(ty)?)
    }

    fn constructor(&self, head: Head, target: Type) -> Option<Type> {
        let (store, constructor, constant) = (self.store, self.env.constructors.get(&head)?, self.store.constant(head));
        let found = store.matching(&[constructor.scheme.body], &[target])?;
        let field = |(position, &ty): (usize, &Type)| {
            self.field(
                constructor.labels.get(position).copied(),
                constructor.strictness.get(position),
                store.substitute(ty, &found),
            )
        };
        let fields = constructor.fields.iter().enumerate().map(field).collect::<Option<Types>>()?;
        // GHC's own `Rep [a]` has the default fixity for `:`.
        let fixity = if head == Head::CONS { Default::default() } else { constant.fixity };
        let side = match fixity.associativity {
            Associativity::Left => "LeftAssociative",
            Associativity::Right => "RightAssociative",
            Associativity::None => "NotAssociative",
        };
        let fixity = match name::is_operator(&constant.name) && constructor.labels.is_empty() {
            true => self.value("InfixI", &[self.value(side, &[])?, Type::small(fixity.precedence.into())?])?,
            false => self.value("PrefixI", &[])?,
        };
        let meta =
            self.value("MetaCons", &[store.symbol(&constant.name), fixity, truth(!constructor.labels.is_empty())])?;
        self.annotated("C", meta, self.tree("U1", ":*:", &fields)?)
    }
}

fn truth(holds: bool) -> Type {
    if holds { Type::TRUE } else { Type::FALSE }
}

impl Declarer<'_> {
    pub(super) fn representation(&self, class: Head, target: Type, span: Span) -> Option<Sides> {
        let (store, class) = (self.store, self.store.constant(class));
        let parameter = match (class.module == GENERICS, class.name.as_str()) {
            (true, "Generic") => None,
            (true, "Generic1") => Some(store.fresh("p", store.as_arrow(store.kind_of(target))?.0)),
            _ => return None,
        };
        let generics = Generics { store, env: self.env, is_strict_data: self.unit.dialect.strict_data, parameter };
        let (data, whole) =
            (self.env.data_types.get(&store.as_constructed(target)?.0)?, store.apply(target, parameter.as_slice()));
        // Those of a data family's other instances do not match.
        let is_own = |head: &&Head| {
            self.env
                .constructors
                .get(head)
                .is_some_and(|found| store.matching(&[found.scheme.body], &[whole]).is_some())
        };
        let sums = data
            .constructors
            .iter()
            .filter(is_own)
            .map(|&head| generics.constructor(head, whole))
            .collect::<Option<Types>>()?;
        let head = store.as_constructed(target)?.0;
        let constant = store.constant(head);
        let (module, package) = match (constant.name.as_str(), constant.module.as_str()) {
            (_, "") if !self.is_bundled() && head.as_tuple().is_none() => ("Main", "main"),
            (_, module) if !self.env.is_bundled(store, head) => (module, "main"),
            ("Maybe", _) => ("GHC.Maybe", "base"),
            ("Either", _) => ("Data.Either", "base"),
            ("NonEmpty", _) => ("GHC.Base", "base"),
            ("Bool" | "Ordering" | "[]", _) => ("GHC.Types", "ghc-prim"),
            (_, "Data.Monoid") if !matches!(constant.name.as_str(), "First" | "Last" | "Ap") => {
                ("Data.Semigroup.Internal", "base")
            }
            (_, "") => ("GHC.Tuple", "ghc-prim"),
            (_, module) => (module, "base"),
        };
        let names = [&constant.name, module, package].map(|text| store.symbol(text));
        let meta = generics.value("MetaData", &[names[0], names[1], names[2], truth(data.is_newtype)])?;
        let right = generics.annotated("D", meta, generics.tree("V1", ":+:", &sums)?)?;
        Some(Sides {
            family: self.env.standard(GENERICS, Namespace::Type, if parameter.is_some() { "Rep1" } else { "Rep" })?,
            patterns: parameter.map(|parameter| store.kind_of(parameter)).into_iter().chain([target]).collect(),
            right,
            span,
        })
    }
}
