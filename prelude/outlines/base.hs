-- Outlines of modules: their types, kinds and commonest instances, with no terms. Any other name is opaque.
module Control.Applicative (Applicative, Alternative, Const (..), ZipList (..)) where
import Data.Functor.Const
class Applicative f => Alternative f
newtype ZipList a = ZipList [a]
instance Alternative []; instance Alternative Maybe; instance Alternative IO

module Control.Monad (Functor, Monad, MonadFail, MonadPlus) where
import Control.Applicative
class (Alternative m, Monad m) => MonadPlus m
instance MonadPlus []; instance MonadPlus Maybe; instance MonadPlus IO

module Control.Monad.ST where
import Data.Kind
data ST (s :: Type) (a :: Type) deriving (Functor, Applicative, Monad)
data RealWorld

module Data.Bool (Bool (..)) where

module Data.Char (Char) where

module Data.Complex where
infix 6 :+
data Complex a = !a :+ !a deriving (Eq, Show)

module Data.Either (Either (..)) where

module Data.Foldable (Foldable) where

module Data.Function where

module Data.Functor (Functor) where

module Data.IORef where
import Data.Kind
data IORef (a :: Type) deriving Eq

module Data.Int (module Data.Int, Int) where
data Int8 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Int16 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Int32 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Int64 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)

module Data.List (List) where
import GHC.Types

module Data.Maybe (Maybe (..)) where

module Data.Ord (Ord, Ordering (..), Down (..)) where
newtype Down a = Down a deriving (Eq, Ord, Show)

module Data.Ratio (Ratio, Rational) where
import GHC.Types

module Data.Semigroup (module Data.Semigroup, Semigroup, All (..), Any (..), Dual (..), Endo (..), Product (..), Sum (..), NonEmpty (..)) where
import Data.List.NonEmpty
import Data.Monoid hiding (First, Last)
newtype Min a = Min a deriving (Eq, Ord, Show)
newtype Max a = Max a deriving (Eq, Ord, Show)
newtype First a = First a deriving (Eq, Ord, Show)
newtype Last a = Last a deriving (Eq, Ord, Show)
data Arg a b = Arg a b

module Data.String (String, IsString) where
import GHC.Exts

module Data.Traversable (Traversable) where

module Data.Tuple (Solo (..)) where
import GHC.Tuple

module Data.Tuple.Experimental (module GHC.Tuple) where
import GHC.Tuple

module Data.Type.Coercion where
import Data.Coerce
data Coercion a b where Coercion :: Coercible a b => Coercion a b

module Data.Word (module Data.Word, Word) where
data Word8 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Word16 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Word32 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Word64 deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)

module GHC.Base (module GHC.Exts, NonEmpty (..), Void, Type, Bool (..), Maybe (..), Ordering (..)) where
import Data.Kind
import Data.List.NonEmpty
import Data.Void
import GHC.Exts hiding (IsList (..), Item)

module GHC.IsList (IsList (..)) where
import GHC.Exts

module GHC.Natural (Natural) where
import Numeric.Natural

module GHC.OverloadedLabels where
import Data.Kind
import GHC.TypeLits
class IsLabel (label :: Symbol) (a :: Type)

module GHC.Real (Ratio (..), Rational, Real, Integral, Fractional, RealFrac) where
import GHC.Types

module GHC.Tuple where
data Solo a = MkSolo a deriving (Eq, Ord, Show)
type Unit = ()
type Tuple2 = (,)
type Tuple3 = (,,)
type Tuple4 = (,,,)
type Tuple5 = (,,,,)
type Tuple6 = (,,,,,)
type Tuple7 = (,,,,,,)

module Unsafe.Coerce where
