module GHC.TypeError where

import GHC.Types

infixl 5 :$$:
infixl 6 :<>:

data ErrorMessage
  = Text Symbol
  | forall t. ShowType t
  | ErrorMessage :<>: ErrorMessage
  | ErrorMessage :$$: ErrorMessage

-- It has no equations. Where it is reached, tyfam prints its message.
type family TypeError (message :: ErrorMessage) :: k

type family Assert (check :: Bool) (otherwise :: Constraint) :: Constraint where
  Assert 'True _ = ()
  Assert _ otherwise = otherwise

class Unsatisfiable (message :: ErrorMessage)
