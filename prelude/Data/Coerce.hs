module Data.Coerce (Coercible) where

import GHC.Types
