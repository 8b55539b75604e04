{-# LANGUAGE DataKinds, NoStarIsType, PolyKinds, TypeFamilies, TypeOperators, UndecidableInstances #-}
-- Trees that are taken apart and rebuilt: the size of the normal form of Church's 2^n.
module Lambda where

import GHC.TypeLits

data Term = Var Nat | Lam Term | App Term Term

type family Shift (from :: Nat) (t :: Term) :: Term where
  Shift from (Var i) = Var (Raise (from <=? i) i)
  Shift from (Lam t) = Lam (Shift (from + 1) t)
  Shift from (App f x) = App (Shift from f) (Shift from x)

type family Raise (free :: Bool) (i :: Nat) :: Nat where
  Raise True i = i + 1
  Raise False i = i

type family Subst (j :: Nat) (s :: Term) (t :: Term) :: Term where
  Subst j s (Var i) = Replace (CmpNat i j) s i
  Subst j s (Lam t) = Lam (Subst (j + 1) (Shift 0 s) t)
  Subst j s (App f x) = App (Subst j s f) (Subst j s x)

type family Replace (o :: Ordering) (s :: Term) (i :: Nat) :: Term where
  Replace LT s i = Var i
  Replace EQ s i = s
  Replace GT s i = Var (i - 1)

type family Normal (t :: Term) :: Term where
  Normal (Var i) = Var i
  Normal (Lam t) = Lam (Normal t)
  Normal (App f x) = Apply (Normal f) (Normal x)

type family Apply (f :: Term) (x :: Term) :: Term where
  Apply (Lam t) x = Normal (Subst 0 x t)
  Apply f x = App f x

type family Iterate (n :: Nat) :: Term where
  Iterate 0 = Var 0
  Iterate n = App (Var 1) (Iterate (n - 1))

type Church n = Lam (Lam (Iterate n))

type family Size (t :: Term) :: Nat where
  Size (Var i) = 1
  Size (Lam t) = 1 + Size t
  Size (App f x) = Size f + Size x

type Run n = Size (Normal (App (Church n) (Church 2)))
