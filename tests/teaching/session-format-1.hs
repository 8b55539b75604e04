-- tyfam session 1
-- tyfam: file Main.hs
module Main where

import Lib

#if SIZE > 2
type Big = Wrap Int
#endif
-- tyfam: | -- tyfam: a comment that looks like a directive
-- tyfam: file lib/Lib.hs
module Lib where

type family Wrap a where
  Wrap a = [a]
-- tyfam: set semantics constrained
-- tyfam: set infer-constraints off
-- tyfam: set trace steps
-- tyfam: set trace-length 20
-- tyfam: set depth 6
-- tyfam: set limit 1000000
-- tyfam: set print-kinds off
-- tyfam: set unicode on
-- tyfam: set -ilib
-- tyfam: set -XCPP
-- tyfam: set -DSIZE=3
-- tyfam: load Main.hs
-- tyfam: set infer-constraints on
-- tyfam: entry
keep :: c -> Elem c -> c
keep c _ = c
-- tyfam: set infer-constraints off
-- tyfam: entry
import Data.Type.Bool
-- tyfam: entry
type family Choice a where
  Choice a = If True Big a
-- tyfam: entry
let three = 3
-- tyfam: set semantics ghc
-- tyfam: set trace tree
-- tyfam: set limit 500
