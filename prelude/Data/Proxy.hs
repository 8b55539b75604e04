module Data.Proxy where

import Data.Kind

data Proxy t = Proxy deriving (Eq, Ord, Show)
data KProxy (t :: Type) = KProxy

instance Functor Proxy where fmap _ _ = Proxy

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf = const
