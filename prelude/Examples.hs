-- The examples of "Constrained Type Families" (Morris and Eisenberg, ICFP 2017), by section.
module Examples where

import Data.Kind
import Data.Proxy

-- §2: a container decides its element type.
class Collects c where
  type Elem c :: Type
  empty :: c
  insert :: Elem c -> c -> c

instance Collects [a] where
  type Elem [a] = a
  empty = []
  insert = (:)

-- §2: the second equation fires only where the first never can.
type family Equ (a :: Type) (b :: Type) :: Bool where
  Equ a a = True
  Equ a b = False

-- §2: a family with one point in its domain.
type family OnlyInt a :: Bool where
  OnlyInt Int = True

-- §4.1: the only proof of Loopy needs Loopy, so Loop is never a type.
class Loopy where
  type Loop :: Type

instance Loopy => Loopy where
  type Loop = [Loop]

-- §4.1: F2 is defined at Int alone, and its class says so.
class C2 (t :: Type) where
  type F2 t :: Type

instance C2 Int where
  type F2 Int = Bool

-- §4.1: injective on its domain, though GHC must refuse it.
class Listy (t :: Type) where
  type ListElems t = u | u -> t

instance Listy [t] where
  type ListElems [t] = t

-- §3.3: session types. One end sends what the other receives.
data Send (a :: Type) (s :: Type)
data Recv (a :: Type) (s :: Type)
data End

type family Dual s = r | r -> s
type instance Dual End = End
type instance Dual (Send a s) = Recv a (Dual s)
type instance Dual (Recv a s) = Send a (Dual s)

-- §5.1: lists of mixed types, searched by closed classes.
data HNil = MkHNil deriving Show
data HCons e l = MkHCons e l deriving Show

class HOccurs e l where
  hOccurs :: l -> [e]

  instance HOccurs e HNil where
    hOccurs MkHNil = []

  instance HOccurs e l => HOccurs e (HCons e l) where
    hOccurs (MkHCons e l) = e : hOccurs l

  instance HOccurs e l => HOccurs e (HCons x l) where
    hOccurs (MkHCons _ l) = hOccurs l

-- §5.2: a closed class with an associated family is a constrained closed family.
class HDelete (e :: Type) (l :: Type) where
  type HWithout e l :: Type
  hDelete :: Proxy e -> l -> HWithout e l

  instance HDelete e HNil where
    type HWithout e HNil = HNil
    hDelete _ MkHNil = MkHNil

  instance HDelete e l => HDelete e (HCons e l) where
    type HWithout e (HCons e l) = HWithout e l
    hDelete p (MkHCons _ l) = hDelete p l

  instance HDelete e l => HDelete e (HCons x l) where
    type HWithout e (HCons x l) = HCons x (HWithout e l)
    hDelete p (MkHCons x l) = MkHCons x (hDelete p l)

-- §5.1: injection into a coproduct takes the leftmost place that fits.
infixr 5 :+:

data (f :+: g) (e :: Type) = Inl (f e) | Inr (g e) deriving Show

class (f :: Type -> Type) :<: (g :: Type -> Type) where
  inj :: f e -> g e

  instance f :<: f where
    inj = id

  instance f :<: (f :+: g) where
    inj = Inl

  instance f :<: h => f :<: (g :+: h) where
    inj = Inr . inj

-- §5.3: Plus is total, so append needs no constraint.
data Nat = Z | S Nat deriving (Eq, Ord, Show)

type family total Plus (m :: Nat) (n :: Nat) :: Nat where
  Plus Z n = n
  Plus (S m) n = S (Plus m n)

data Vec (a :: Type) (n :: Nat) where
  Nil :: Vec a Z
  Cons :: a -> Vec a n -> Vec a (S n)

deriving instance Show a => Show (Vec a n)

append :: Vec a m -> Vec a n -> Vec a (Plus m n)
append Nil ys = ys
append (Cons x xs) ys = Cons x (append xs ys)
