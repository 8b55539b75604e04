{-# LANGUAGE NoStarIsType #-}
-- The families here are computed by tyfam, on numbers of any size.
module GHC.TypeNats (module GHC.TypeNats, Nat, Natural) where

import Data.Proxy
import GHC.Types

infix 4 <=?, <=
infixl 6 +, -
infixl 7 *, `Div`, `Mod`
infixr 8 ^

type family (a :: Natural) + (b :: Natural) :: Natural
type family (a :: Natural) - (b :: Natural) :: Natural
type family (a :: Natural) * (b :: Natural) :: Natural
type family (a :: Natural) ^ (b :: Natural) :: Natural
type family Div (a :: Natural) (b :: Natural) :: Natural
type family Mod (a :: Natural) (b :: Natural) :: Natural
type family Log2 (a :: Natural) :: Natural
type family CmpNat (a :: Natural) (b :: Natural) :: Ordering
type family (a :: Natural) <=? (b :: Natural) :: Bool

type a <= b = (a <=? b) ~ 'True

-- Its result is an Int, the one number type that tyfam's terms have.
class KnownNat (n :: Natural) where
  natVal :: proxy n -> Int

data SNat (n :: Natural)
data SomeNat = forall n. KnownNat n => SomeNat (Proxy n)
