//! Interned types: substitution, matching, and finite and infinitary unification.

mod builtin;
mod flatten;
mod head;
mod index;
mod kind;
mod nodes;
mod print;
mod store;
mod traverse;
mod unify;

pub(crate) use builtin::{Builtin, Computed, MAX_NUMBER_BITS};
pub(crate) use flatten::Assumption;
pub(crate) use head::{Constant, Head, MAX_TUPLE, Sort, Tuple};
pub(crate) use index::Index;
pub(crate) use nodes::{Node, Shape, Type, Visibility};
pub(crate) use print::{MAX_PRINTED, Printer, TooLarge};
pub(crate) use store::Store;
pub(crate) use traverse::{Substitution, Visit};
pub(crate) use unify::{Unification, Unifier, UnifyStep};

/// The arguments of an application.
pub(crate) type Types = smallvec::SmallVec<[Type; 6]>;
pub(crate) type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub(crate) type Set<T> = rustc_hash::FxHashSet<T>;
pub(crate) type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
pub(crate) type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
