-- These instances need the representation types to be declared already, so those have a module of their own.
module GHC.Generics (module GHC.Internal.Generics) where

import Data.Functor.Const
import Data.Functor.Identity
import Data.List.NonEmpty (NonEmpty)
import Data.Monoid
import Data.Proxy
import Data.Void
import GHC.Internal.Generics

deriving instance Generic ()
deriving instance Generic Bool
deriving instance Generic Ordering
deriving instance Generic Void
deriving instance Generic (Maybe a)
deriving instance Generic (Either a b)
deriving instance Generic [a]
deriving instance Generic (NonEmpty a)
deriving instance Generic (Identity a)
deriving instance Generic (Proxy (a :: k))
deriving instance Generic (a, b)
deriving instance Generic (a, b, c)
deriving instance Generic (a, b, c, d)
deriving instance Generic (a, b, c, d, e)
deriving instance Generic (a, b, c, d, e, f)
deriving instance Generic (a, b, c, d, e, f, g)
deriving instance Generic (Const a (b :: k))
deriving instance Generic (Sum a)
deriving instance Generic (Product a)
deriving instance Generic All
deriving instance Generic Any

deriving instance Generic1 Maybe
deriving instance Generic1 (Either a)
deriving instance Generic1 []
deriving instance Generic1 NonEmpty
deriving instance Generic1 Identity
deriving instance Generic1 ((,) a)
