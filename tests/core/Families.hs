import Data.Kind (Constraint, Type)
import Data.Proxy (Proxy (..))
import Examples
import GHC.TypeLits (Natural, Symbol, type (+), type (-))

-- Open and partial.
type family F a
type instance F Int = Bool
type instance F [a] = Maybe (F a)

type family Id (a :: Type) :: Type where
  Id a = a

-- The second resolution depends on the first.
type family Twice (a :: Type) :: Type where
  Twice a = Id (Id [a])

type family And (a :: Bool) (b :: Bool) :: Bool where
  And True b = b
  And a True = a

-- The equations overlap. Those of Agrees then have the same application on the right, and those of Differs do not.
type family Agrees (a :: Type) (b :: Type) :: Type where
  Agrees Int b = Id b
  Agrees a Int = Id Int

type family Differs (a :: Type) (b :: Type) :: Type where
  Differs Int b = Id b
  Differs a Int = Id Bool

-- Higher kinds.
type family Container a :: Type -> Type
type instance Container Int = Maybe

-- Hidden kinds.
type family KindName (a :: k) :: Symbol where
  KindName (a :: Type) = "type"
  KindName (a :: [Type]) = "types"
  KindName (a :: k) = "other"

type family Length (xs :: [k]) :: Natural where
  Length '[] = 0
  Length (x : xs) = 1 + Length xs

type family (m :: Nat) < (n :: Nat) :: Bool where
  m < Z = False
  Z < S n = True
  S m < S n = m < n

type family AllShow (xs :: [Type]) :: Constraint where
  AllShow '[] = ()
  AllShow (x : xs) = (Show x, AllShow xs)

class F a ~ Bool => Boolish a

data Some (f :: k -> Type) = forall a. Some (f a)

-- A lie.
{-# TOTAL Lying #-}
type family Lying (a :: Type) :: Type where
  Lying Int = Int
