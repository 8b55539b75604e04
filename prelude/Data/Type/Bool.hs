module Data.Type.Bool where

infixr 3 &&
infixr 2 ||

type family If (condition :: Bool) (yes :: k) (no :: k) :: k where
  If 'True yes no = yes
  If 'False yes no = no

-- The later equations are compatible with the earlier ones, so they fire when only one side is known.
type family (a :: Bool) && (b :: Bool) :: Bool where
  'False && b = 'False
  'True && b = b
  a && 'False = 'False
  a && 'True = a
  a && a = a

type family (a :: Bool) || (b :: Bool) :: Bool where
  'False || b = b
  'True || b = 'True
  a || 'False = a
  a || 'True = 'True
  a || a = a

type family Not (a :: Bool) = (result :: Bool) | result -> a where
  Not 'False = 'True
  Not 'True = 'False
