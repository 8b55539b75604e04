//! `Rep T`, the equation that comes with a derived `Generic`.

use super::Declarer;
use super::equations::Sides;
use crate::env::{Env, Namespace};
use crate::syntax::ast::Strictness;
use crate::syntax::fixity::Associativity;
use crate::syntax::{Span, name};
use crate::types::{Head, Store, Type, Types};

pub(super) const GENERICS: &str = "GHC.Internal.Generics";

struct Generics<'a> {
    store: &'a Store,
    env: &'a Env,
    is_strict_data: bool,
}

impl Generics<'_> {
    /// A name of `GHC.Generics` at its written arguments. Every hidden one is `Type`.
    fn make(&self, namespace: Namespace, name: &str, written: &[Type]) -> Option<Type> {
        let head = self.env.standard(GENERICS, namespace, name)?;
        let hidden = self
            .store
            .visibilities(self.store.constant(head).kind)
            .take_while(|&how| how != crate::types::Visibility::Required);
        Some(self.store.construct(head, &hidden.map(|_| Type::TYPE).chain(written.iter().copied()).collect::<Types>()))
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
        let (written, decided) = match mark {
            Some(Strictness::Strict) => ("SourceStrict", "DecidedStrict"),
            Some(Strictness::Lazy) => ("SourceLazy", "DecidedLazy"),
            _ if self.is_strict_data => ("NoSourceStrictness", "DecidedStrict"),
            _ => ("NoSourceStrictness", "DecidedLazy"),
        };
        let [packing, strictness, decision] =
            ["NoSourceUnpackedness", written, decided].map(|name| self.value(name, &[]));
        let meta = self.value("MetaSel", &[label, packing?, strictness?, decision?])?;
        self.annotated("S", meta, self.make(Namespace::Type, "K1", &[self.make(Namespace::Type, "R", &[])?, ty])?)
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
        let (store, generics) =
            (self.store, Generics { store: self.store, env: self.env, is_strict_data: self.unit.dialect.strict_data });
        self.env.standard(GENERICS, Namespace::Type, "Generic").filter(|&generic| generic == class)?;
        let data = self.env.data_types.get(&store.as_constructed(target)?.0)?;
        // Those of a data family's other instances do not match.
        let sums: Vec<_> = data.constructors.iter().filter_map(|&head| generics.constructor(head, target)).collect();
        let head = store.as_constructed(target)?.0;
        let constant = store.constant(head);
        let (module, package) = match (constant.name.as_str(), constant.module.as_str()) {
            (_, "") if !self.is_bundled() && head.as_tuple().is_none() => ("Main", "main"),
            (_, module) if !self.env.is_bundled(store, head) => (module, "main"),
            ("Maybe", _) => ("GHC.Maybe", "base"),
            ("Either", _) => ("Data.Either", "base"),
            ("NonEmpty", _) => ("GHC.Base", "base"),
            ("Bool" | "Ordering" | "[]", _) => ("GHC.Types", "ghc-prim"),
            (_, "") => ("GHC.Tuple", "ghc-prim"),
            (_, module) => (module, "base"),
        };
        let names = [&constant.name, module, package].map(|text| store.symbol(text));
        let meta = generics.value("MetaData", &[names[0], names[1], names[2], truth(data.is_newtype)])?;
        let right = generics.annotated("D", meta, generics.tree("V1", ":+:", &sums)?)?;
        Some(Sides {
            family: self.env.standard(GENERICS, Namespace::Type, "Rep")?,
            patterns: [target].into_iter().collect(),
            right,
            span,
        })
    }
}
