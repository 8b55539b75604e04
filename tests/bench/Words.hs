{-# LANGUAGE DataKinds, NoStarIsType, PolyKinds, TypeFamilies, TypeOperators, UndecidableInstances #-}
-- Symbols, a wide closed family and a search tree: how many distinct words do the first n squares spell?
module Words where

import GHC.TypeLits

data Tree a = Leaf | Node (Tree a) a (Tree a)

type family Digit (n :: Nat) :: Symbol where
  Digit 0 = "q"
  Digit 1 = "w"
  Digit 2 = "e"
  Digit 3 = "r"
  Digit 4 = "t"
  Digit 5 = "y"
  Digit 6 = "u"
  Digit 7 = "i"
  Digit 8 = "o"
  Digit 9 = "p"
  Digit 10 = "a"
  Digit 11 = "s"
  Digit 12 = "d"
  Digit 13 = "f"
  Digit 14 = "g"
  Digit 15 = "h"

type family Spell (n :: Nat) :: Symbol where
  Spell 0 = ""
  Spell n = AppendSymbol (Digit (Mod n 16)) (Spell (Div n 16))

type family Add (w :: Symbol) (t :: Tree Symbol) :: Tree Symbol where
  Add w Leaf = Node Leaf w Leaf
  Add w (Node l x r) = Descend (CmpSymbol w x) w l x r

type family Descend (o :: Ordering) (w :: Symbol) (l :: Tree Symbol) (x :: Symbol) (r :: Tree Symbol) :: Tree Symbol where
  Descend LT w l x r = Node (Add w l) x r
  Descend EQ w l x r = Node l x r
  Descend GT w l x r = Node l x (Add w r)

type family Squares (n :: Nat) :: Tree Symbol where
  Squares 0 = Leaf
  Squares n = Add (Spell (Mod (n * n) 4096)) (Squares (n - 1))

type family Count (t :: Tree k) :: Nat where
  Count Leaf = 0
  Count (Node l x r) = Count l + 1 + Count r

type Run n = Count (Squares n)
