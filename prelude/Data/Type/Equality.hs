module Data.Type.Equality (module Data.Type.Equality, type (~~)) where

import Data.Type.Bool
import GHC.Types

infix 4 :~:, :~~:, ==

data a :~: b where
  Refl :: a :~: a

data (a :: k) :~~: (b :: j) where
  HRefl :: a :~~: a

deriving instance Show (a :~: b)

-- Applications are compared part by part, so `Maybe a == Maybe b` is `a == b`.
type family (a :: k) == (b :: k) :: Bool where
  f a == g b = f == g && a == b
  a == a = 'True
  _ == _ = 'False

class TestEquality f where
  testEquality :: f a -> f b -> Maybe (a :~: b)

sym :: a :~: b -> b :~: a
sym Refl = Refl

trans :: a :~: b -> b :~: c -> a :~: c
trans Refl Refl = Refl

castWith :: a :~: b -> a -> b
castWith Refl x = x

gcastWith :: a :~: b -> (a ~ b => r) -> r
gcastWith Refl x = x
