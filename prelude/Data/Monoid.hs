module Data.Monoid (module Data.Monoid, Monoid) where

newtype All = All { getAll :: Bool } deriving (Eq, Ord, Show, Semigroup, Monoid)
newtype Any = Any { getAny :: Bool } deriving (Eq, Ord, Show, Semigroup, Monoid)
newtype Sum a = Sum { getSum :: a } deriving (Eq, Ord, Show)
newtype Product a = Product { getProduct :: a } deriving (Eq, Ord, Show)
newtype Dual a = Dual { getDual :: a } deriving (Eq, Ord, Show, Semigroup, Monoid)
newtype First a = First { getFirst :: Maybe a } deriving (Eq, Ord, Show)
newtype Last a = Last { getLast :: Maybe a } deriving (Eq, Ord, Show)
newtype Endo a = Endo { appEndo :: a -> a }
newtype Alt f a = Alt { getAlt :: f a }
newtype Ap f a = Ap { getAp :: f a }

instance Num a => Semigroup (Sum a); instance Num a => Monoid (Sum a)
instance Num a => Semigroup (Product a); instance Num a => Monoid (Product a)
instance Semigroup (First a); instance Monoid (First a)
instance Semigroup (Last a); instance Monoid (Last a)
instance Semigroup (Endo a); instance Monoid (Endo a)
