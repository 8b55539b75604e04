{-# LANGUAGE MagicHash #-}
module GHC.Exts
  ( module GHC.Exts, Constraint, Symbol, Any, Coercible, type (~~), Int, Char, Word, Float, Double
  , TYPE, CONSTRAINT, RuntimeRep (..), Levity (..), Multiplicity (..), LiftedRep, UnliftedRep, UnliftedType, FUN, List
  ) where

import Data.List.NonEmpty (NonEmpty)
import GHC.Types

data Proxy# (a :: k)

class IsString (a :: Type)

class IsList l where
  type Item l :: Type

instance IsList [a] where
  type Item [a] = a

instance IsList (NonEmpty a) where
  type Item (NonEmpty a) = a
