//! Import and export lists. Where a module was not read, the names asked of it become opaque.

use super::{Declarer, Origin};
use crate::env::{Env, Lookup, Module, Namespace};
use crate::syntax::ast::{Ident, Import, Item};
use crate::syntax::{Fault, Name, Span, name};
use crate::types::{Constant, Head, OrderedSet, Sort};

type Entry = (Namespace, Head);

impl Declarer<'_> {
    pub(super) fn import_all(&mut self) {
        let unit = self.unit;
        let sees_prelude = unit.parent.is_none() && unit.dialect.implicit_prelude;
        if sees_prelude && unit.module.imports().all(|import| import.module.name != "Prelude") {
            let module = Ident { name: "Prelude".into(), span: Span::default() };
            self.import(&Import { module, qualified: false, alias: None, hiding: false, items: None, is_boot: false });
        }
        unit.module.imports().for_each(|import| self.import(import));
        self.stand_in_for_prelude();
        // An unread name that clashes with a read one is that one, re-exported. So is `<=` of `GHC.TypeLits`
        // beside the more general one of `Data.Type.Ord`.
        let store = self.store;
        self.scope().disambiguate(|heads| {
            heads.retain(|head| store.sort(*head) != Sort::Opaque);
            if heads.iter().any(|&head| store.constant(head).module == "Data.Type.Ord") {
                heads.retain(|head| store.constant(*head).module != "GHC.TypeNats");
            }
        });
    }

    /// A prelude of one's own gives the standard one's types, and most give `Type` and `Proxy` too.
    fn stand_in_for_prelude(&mut self) {
        let (store, scope) = (self.store, self.declared.scope);
        let is_missing = |env: &Env, namespace, name: &str| env.lookup(scope, namespace, name) == Lookup::Missing;
        self.declared.assumes_prelude = self.unit.origin == Origin::File
            && self.env.scope(scope).unread.contains(&Name::default())
            && ["Bool", "Int", "Maybe", "Show"].iter().all(|name| is_missing(self.env, Namespace::Type, name));
        if !self.declared.assumes_prelude {
            return;
        }
        for module in ["Prelude", "Data.Kind", "Data.Proxy"] {
            let exports = self.env.modules.get(module).map(|module| module.exports.clone()).unwrap_or_default();
            for (namespace, head) in exports {
                if store.sort(head) != Sort::Value && is_missing(self.env, namespace, &store.name(head)) {
                    self.scope().add(namespace, store.name(head), head);
                }
            }
        }
    }

    /// The head for a name that nothing declares. Modules re-export each other, so a name has one head wherever it
    /// comes from, unless one module imports it from two: it does that to tell them apart.
    pub(super) fn opaque(&mut self, written: &str, home: Option<&str>) -> Head {
        let (store, (qualifier, base)) = (self.store, name::split(written));
        let imports = || self.unit.module.imports();
        let is_behind =
            |import: &&Import| Some(import.alias.as_ref().unwrap_or(&import.module.name).as_str()) == qualifier;
        let behind: Vec<_> = imports().filter(is_behind).map(|import| import.module.name.as_str()).collect();
        let declare =
            |module: &str| store.declare(Constant { module: module.into(), ..Constant::new(base, Sort::Opaque) });
        let common = *self.env.opaque.entry(base.into()).or_insert_with(|| declare(""));
        let Some(home) = home.or(behind.first().copied().filter(|_| behind.len() == 1)) else { return common };
        let gives_common =
            |import: &Import| self.env.opaque.get(&name::qualified(&import.module.name, base)) == Some(&common);
        let is_taken = imports().any(|import| import.module.name != home && gives_common(import));
        *self
            .env
            .opaque
            .entry(name::qualified(home, base))
            .or_insert_with(|| if is_taken { declare(home) } else { common })
    }

    fn import(&mut self, import: &Import) {
        let module = self.env.modules.get(&import.module.name).cloned();
        if module.is_none() && !self.declared.missing_modules.contains(&import.module.name) {
            self.declared.missing_modules.push(import.module.name.clone());
        }
        let exports = module.as_ref().map_or(&[][..], |module| &module.exports);
        let is_incomplete = module.as_ref().is_none_or(|module| module.is_incomplete);
        let mut is_open = is_incomplete;
        let entries: Vec<Entry> = match &import.items {
            None => exports.to_vec(),
            Some(items) if import.hiding => {
                let names =
                    |item: &Item, head| matches!(item, Item::Type { name, .. } if name.name == self.store.name(head));
                let hidden: Vec<_> = items.iter().flat_map(|item| self.select(item, exports)).collect();
                exports
                    .iter()
                    .copied()
                    .filter(|entry| !hidden.contains(entry) && !items.iter().any(|item| names(item, entry.1)))
                    .collect()
            }
            Some(items) => {
                let is_unknown = |item: &Item| {
                    self.select(item, exports).first().is_none_or(|&(_, head)| self.store.sort(head) == Sort::Opaque)
                };
                is_open =
                    items.iter().any(|item| matches!(item, Item::Type { all_children: true, .. }) && is_unknown(item));
                items.iter().flat_map(|item| self.import_item(item, module.as_deref(), &import.module.name)).collect()
            }
        };
        let (store, qualifier) = (self.store, import.alias.clone().unwrap_or_else(|| import.module.name.clone()));
        let is_sketchy = module.as_ref().is_some_and(|module| module.is_bundled)
            && !["Prelude", "Data.Kind", "Data.Proxy"].contains(&import.module.name.as_str());
        let scope = self.scope();
        scope.lacks_values |= is_incomplete || is_sketchy;
        for (namespace, head) in entries {
            let name = store.name(head);
            scope.add(namespace, name::qualified(&qualifier, &name), head);
            if !import.qualified {
                scope.add(namespace, name, head);
            }
        }
        scope.unread.extend(
            [Some(qualifier), (!import.qualified).then(Name::default)].into_iter().flatten().filter(|_| is_open),
        );
    }

    /// The entries that an item names, its own first.
    fn select(&self, item: &Item, available: &[Entry]) -> Vec<Entry> {
        let store = self.store;
        let named = |namespace, wanted: &Ident| {
            let wanted = Name::from(name::unqualified(&wanted.name));
            available
                .iter()
                .copied()
                .filter(move |&(space, head)| space == namespace && store.constant(head).name == wanted)
        };
        match item {
            Item::Value(wanted) => named(Namespace::Value, wanted).collect(),
            Item::Type { name, all_children, children } => {
                let own: Vec<_> = named(Namespace::Type, name).collect();
                let is_child = |&(_, head): &Entry| {
                    let constant = store.constant(head);
                    own.iter().any(|&(_, parent)| constant.parent == Some(parent))
                        && (*all_children || children.iter().any(|child| child.name == constant.name))
                };
                own.iter().copied().chain(available.iter().copied().filter(is_child)).collect()
            }
            Item::Module(_) => Vec::new(),
        }
    }

    fn import_item(&mut self, item: &Item, module: Option<&Module>, from: &str) -> Vec<Entry> {
        let found = self.select(item, module.map_or(&[], |module| &module.exports));
        let Item::Type { name, children, .. } = item else { return found };
        if !found.is_empty() || name.name == "~" {
            return found;
        }
        // Many modules of `base` that tyfam lacks re-export the Prelude's types.
        let is_of_base =
            ["Data.", "Control.", "GHC.", "Text.", "System.IO"].iter().any(|prefix| from.starts_with(prefix));
        let in_prelude =
            self.env.modules.get("Prelude").map(|prelude| self.select(item, &prelude.exports)).unwrap_or_default();
        if (is_of_base || from.ends_with("Prelude"))
            && module.is_none_or(|module| module.is_bundled)
            && !in_prelude.is_empty()
        {
            return in_prelude;
        }
        if let Some(module) =
            module.filter(|module| !module.is_incomplete && (!module.is_bundled || self.unit.origin == Origin::Prompt))
        {
            let exported: Vec<_> = module.exports.iter().map(|&(_, head)| self.store.name(head)).collect();
            let fault = Fault::new(name.span, format!("`{from}` does not export `{}`", name.name));
            self.declared.faults.push(fault.suggest(&name.name, exported.iter().map(Name::as_str)));
            return found;
        }
        let children =
            children.iter().filter(|child| name::is_constructor(&child.name)).map(|child| (Namespace::Value, child));
        [(Namespace::Type, name)]
            .into_iter()
            .chain(children)
            .map(|(namespace, name)| (namespace, self.opaque(&name.name, Some(from))))
            .collect()
    }

    /// What the module exports, and whether it may export more than tyfam knows.
    pub(super) fn exports(&mut self) -> (Vec<Entry>, bool) {
        let scope = self.env.scope(self.declared.scope).clone();
        let has_splices = scope.unread.contains(&self.unit.name);
        let mut is_incomplete = self.unit.origin == Origin::Bundled { is_incomplete: true };
        let Some(items) = &self.unit.module.exports else { return (scope.own, is_incomplete || has_splices) };
        let mut visible: Vec<Entry> = scope.entries().map(|(namespace, _, head)| (namespace, head)).collect();
        visible.sort_by_key(|&(namespace, head)| (head, namespace == Namespace::Value));
        visible.dedup();
        let mut exports = OrderedSet::default();
        for item in items {
            let (namespace, name) = match item {
                Item::Module(module) => {
                    let is_from = |&(namespace, head): &Entry| {
                        let name = self.store.name(head);
                        let means = |name: &str| match self.env.lookup(self.declared.scope, namespace, name) {
                            Lookup::Ambiguous(first, second) => first == head || second == head,
                            found => found == Lookup::Found(head),
                        };
                        means(&name::qualified(&module.name, &name)) && means(&name)
                    };
                    exports.extend(visible.iter().copied().filter(is_from));
                    is_incomplete |= scope.unread.contains(&module.name);
                    continue;
                }
                Item::Value(name) => (Namespace::Value, name),
                Item::Type { name, .. } => (Namespace::Type, name),
            };
            match self.env.lookup(self.declared.scope, namespace, &name.name) {
                Lookup::Found(head) | Lookup::Ambiguous(head, _) => {
                    let related =
                        visible.iter().copied().filter(|&(_, other)| self.store.constant(other).parent == Some(head));
                    exports
                        .extend(self.select(item, &[(namespace, head)].into_iter().chain(related).collect::<Vec<_>>()));
                    is_incomplete |=
                        self.store.sort(head) == Sort::Opaque && matches!(item, Item::Type { all_children: true, .. });
                }
                Lookup::Missing if namespace == Namespace::Value => {}
                Lookup::Missing if !scope.unread.is_empty() => {
                    exports.insert((namespace, self.opaque(&name.name, None)));
                    is_incomplete |= matches!(item, Item::Type { all_children: true, .. });
                }
                Lookup::Missing => self
                    .declared
                    .faults
                    .extend(super::kinds::lookup(self.context(), namespace, &name.name, name.span).err()),
            }
        }
        (exports.into_iter().collect(), is_incomplete)
    }
}
