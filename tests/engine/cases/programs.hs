-- The paper's programs: their types, their elaborations and their values.
module Programs where

import Data.Kind (Type)
import Data.Proxy (Proxy (..))

class Collects c where
  type Elem c :: Type
  empty :: c
  insert :: Elem c -> c -> c

instance Collects [a] where
  type Elem [a] = a
  empty = []
  insert = (:)

class C2 t where
  type F2 t :: Type

instance C2 Int where
  type F2 Int = Bool

g :: C2 a => a -> F2 a
g = undefined

f' x = fst (x, g x)

data HNil = MkHNil
data HCons e l = MkHCons e l

hlst = MkHCons True (MkHCons 'c' (MkHCons False MkHNil))

class HOccurs e l where
  hOccurs :: l -> [e]

  instance HOccurs e HNil where
    hOccurs MkHNil = []

  instance HOccurs e l => HOccurs e (HCons e l) where
    hOccurs (MkHCons e l) = e : hOccurs l

  instance HOccurs e l => HOccurs e (HCons x l) where
    hOccurs (MkHCons _ l) = hOccurs l

class HDelete e l where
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

data (f :+: g) e = Inl (f e) | Inr (g e)

class f :<: g where
  inj :: f e -> g e

  instance f :<: f where
    inj = id

  instance f :<: (f :+: g) where
    inj = Inl

  instance f :<: h => f :<: (g :+: h) where
    inj = Inr . inj

data N = Z | S N

type family Add (m :: N) (n :: N) :: N where
  Add Z n = n
  Add (S m) n = S (Add m n)

class SumC (m :: N) (n :: N) where
  type Sum m n :: N

  instance SumC Z n where
    type Sum Z n = n

  instance SumC m n => SumC (S m) n where
    type Sum (S m) n = S (Sum m n)

data Vec (a :: Type) (n :: N) where
  Nil :: Vec a Z
  Cons :: a -> Vec a n -> Vec a (S n)

append :: Vec a m -> Vec a n -> Vec a (Add m n)
append Nil ys = ys
append (Cons x xs) ys = Cons x (append xs ys)

data Pack a where
  Pack :: C2 a => F2 a -> Pack a

-- >>> load
-- constrained: ok

-- >>> :type insert
-- constrained: ok | Collects c => Elem c -> c -> c
-- >>> :type insert True [False]
-- constrained: ok | [Bool]
-- >>> :type \x y c -> insert x (insert y c)
-- constrained: ok | Collects c => Elem c -> Elem c -> c -> c
-- >>> :type f'
-- constrained: ok | C2 a => a -> a
-- >>> :type \x -> fst (x, undefined :: F2 Bool)
-- constrained: error | C2 Bool
-- ghc: ok | a -> a
-- >>> :type \x -> fst (x, undefined :: F2 Int)
-- constrained: ok | a -> a
-- >>> :type \x -> x : x
-- constrained: error | infinite
-- >>> :type let twice h = h . h in (twice not True, twice id 'c')
-- constrained: ok | (Bool, Char)
-- >>> :type hDelete (Proxy :: Proxy Char) hlst
-- constrained: ok | HCons Bool (HCons Bool HNil)
-- >>> :type append (Cons True Nil) (Cons False Nil)
-- constrained: ok | Vec Bool (S (S Z))
-- >>> :type \xs -> append (Cons True Nil) xs
-- constrained: ok | Vec Bool n -> Vec Bool (S n)
-- >>> :type Pack True :: Pack Int
-- constrained: ok | Pack Int

-- >>> :elab append
-- constrained: ok
-- >>> :elab hDelete (Proxy :: Proxy Char) hlst
-- constrained: ok

-- >>> :eval hOccurs hlst :: [Bool]
-- constrained: ok | [True,False]
-- >>> :eval hOccurs hlst :: [Int]
-- constrained: ok | []
-- >>> :eval hDelete (Proxy :: Proxy Bool) hlst
-- constrained: ok | MkHCons 'c' MkHNil
-- >>> :eval append (Cons True Nil) (Cons False Nil)
-- constrained: ok | Cons True (Cons False Nil)
-- >>> :eval inj (Just True) :: ([] :+: Maybe) Bool
-- constrained: ok | Inr (Just True)
-- >>> :eval f' (1 :: Int)
-- constrained: ok | 1

-- SumC (S k) n does not give SumC k n, so this append is refused.
-- >>> glue :: SumC m n => Vec a m -> Vec a n -> Vec a (Sum m n); glue Nil ys = ys; glue (Cons x xs) ys = Cons x (glue xs ys)
-- constrained: error | SumC
-- >>> data Loose a where Loose :: F2 a -> Loose a
-- constrained: error | C2 a
-- >>> unguarded :: a -> F2 a; unguarded = undefined
-- constrained: error | C2 a
