-- A derived Generic or Generic1 instance comes with its Rep or Rep1 equation.
module GHC.Internal.Generics where

import Data.Kind
import GHC.TypeLits

infixr 5 :+:
infixr 6 :*:
infixr 7 :.:

data V1 (p :: k)
data U1 (p :: k) = U1
newtype Par1 p = Par1 { unPar1 :: p }
newtype Rec1 (f :: k -> Type) (p :: k) = Rec1 { unRec1 :: f p }
newtype K1 (i :: Type) c (p :: k) = K1 { unK1 :: c }
newtype M1 (i :: Type) (c :: Meta) (f :: k -> Type) (p :: k) = M1 { unM1 :: f p }
data (:+:) (f :: k -> Type) (g :: k -> Type) (p :: k) = L1 (f p) | R1 (g p)
data (:*:) (f :: k -> Type) (g :: k -> Type) (p :: k) = f p :*: g p
newtype (:.:) (f :: j -> Type) (g :: k -> j) (p :: k) = Comp1 { unComp1 :: f (g p) }
data family URec a (p :: k)

data R
data D
data C
data S

type UChar = URec Char
type UDouble = URec Double
type UFloat = URec Float
type UInt = URec Int
type UWord = URec Word
type Rec0 = K1 R
type D1 = M1 D
type C1 = M1 C
type S1 = M1 S

data Meta
  = MetaData Symbol Symbol Symbol Bool
  | MetaCons Symbol FixityI Bool
  | MetaSel (Maybe Symbol) SourceUnpackedness SourceStrictness DecidedStrictness

data Fixity = Prefix | Infix Associativity Int
data FixityI = PrefixI | InfixI Associativity Nat
data Associativity = LeftAssociative | RightAssociative | NotAssociative
data SourceUnpackedness = NoSourceUnpackedness | SourceNoUnpack | SourceUnpack
data SourceStrictness = NoSourceStrictness | SourceLazy | SourceStrict
data DecidedStrictness = DecidedLazy | DecidedStrict | DecidedUnpack

class Datatype (d :: k)
class Constructor (c :: k)
class Selector (s :: k)

instance Datatype ('MetaData name home package isNewtype)
instance Constructor ('MetaCons name fixity isRecord)
instance Selector ('MetaSel name packing strictness decision)

class Generic a where
  type Rep a :: Type -> Type
  from :: a -> Rep a x
  to :: Rep a x -> a

class Generic1 (f :: k -> Type) where
  type Rep1 f :: k -> Type
  from1 :: f a -> Rep1 f a
  to1 :: Rep1 f a -> f a

newtype Generically a = Generically a
