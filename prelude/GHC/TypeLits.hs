module GHC.TypeLits (module GHC.TypeLits, module GHC.TypeNats, Symbol, TypeError, ErrorMessage (..)) where

import Data.Proxy
import GHC.TypeError
import GHC.TypeNats
import GHC.Types

type family AppendSymbol (a :: Symbol) (b :: Symbol) :: Symbol
type family CmpSymbol (a :: Symbol) (b :: Symbol) :: Ordering
type family CmpChar (a :: Char) (b :: Char) :: Ordering
type family ConsSymbol (a :: Char) (b :: Symbol) :: Symbol
type family UnconsSymbol (a :: Symbol) :: Maybe (Char, Symbol)
type family CharToNat (c :: Char) :: Natural
type family NatToChar (n :: Natural) :: Char

class KnownSymbol (s :: Symbol) where
  symbolVal :: proxy s -> String

class KnownChar (c :: Char)

data SSymbol (s :: Symbol)
data SChar (c :: Char)
data SomeSymbol = forall s. KnownSymbol s => SomeSymbol (Proxy s)
data SomeChar = forall c. KnownChar c => SomeChar (Proxy c)
