module Data.Kind (Type, Constraint, FUN) where

import GHC.Types
