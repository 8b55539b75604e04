module Numeric.Natural (Natural) where

import GHC.Types
