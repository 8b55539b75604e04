{-# LANGUAGE NoImplicitPrelude #-}
-- The names that tyfam itself must know, and the operations that it carries out.
module GHC.Types where

data Type
data Constraint
data Natural
data Symbol
data Int
data Char

data Bool = False | True
data Ordering = LT | EQ | GT
data Maybe a = Nothing | Just a

infixl 7 :%
data Ratio a = !a :% !a

infix 4 ~~
type (a :: k) ~~ (b :: j) = (k ~ j, a ~ b)

class Coercible (a :: k) (b :: k)

-- tyfam has no levity: every representation is the lifted one.
data Levity = Lifted | Unlifted
data RuntimeRep
  = BoxedRep Levity | TupleRep [RuntimeRep] | SumRep [RuntimeRep]
  | IntRep | Int8Rep | Int16Rep | Int32Rep | Int64Rep | WordRep | Word8Rep | Word16Rep | Word32Rep | Word64Rep
  | AddrRep | FloatRep | DoubleRep
data Multiplicity = One | Many
type LiftedRep = 'BoxedRep 'Lifted
type UnliftedRep = 'BoxedRep 'Unlifted
type TYPE (r :: RuntimeRep) = Type
type CONSTRAINT (r :: RuntimeRep) = Constraint
type UnliftedType = Type
type FUN (m :: Multiplicity) = (->)
type List = []
type Nat = Natural

-- (# a, b #), (# a | b #) and ?x :: a
data Tuple# (parts :: [Type])
data Sum# (parts :: [Type])
class IP (name :: Symbol) (a :: Type) | name -> a

type family Any :: k where {}

-- For elaboration: a type that a term does not depend on, and the evidence for a constraint that is no class yet.
data family Unused :: k
class Holds (c :: Constraint)

error :: [Char] -> a
primAdd, primSubtract, primMultiply, primQuotient, primCompare :: Int -> Int -> Int
primIsZero :: Int -> Bool
primShowInt :: Int -> [Char]
primShowChar :: Char -> [Char]
primOrd :: Char -> Int
primChr :: Int -> Char
