{-# LANGUAGE DataKinds, PolyKinds, TypeFamilies, TypeOperators, UndecidableInstances #-}
-- The module that debugging.md asks about.
module Routes where

import Data.Kind (Type)
import Data.Aeson (Value)
import Data.Type.Bool (If)
import Data.Type.Equality (type (==))
import GHC.TypeLits

type family Arguments (handler :: Type) :: [Type] where
  Arguments (a -> rest) = a : Arguments rest
  Arguments result = '[]

type family Has (x :: k) (xs :: [k]) :: Bool where
  Has x '[] = 'False
  Has x (x : xs) = 'True
  Has x (y : xs) = Has x xs

type family Label (a :: k) :: Symbol
type instance Label (a :: Type) = "a type"

type family Halvings (n :: Nat) :: Nat where
  Halvings n = If (n == 1) 0 (1 + Halvings (Div n 2))

type Greeting = Value -> IO Value
