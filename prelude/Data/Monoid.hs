module Data.Monoid (module Data.Monoid, Monoid) where

newtype All = All { getAll :: Bool } deriving (Eq, Ord, Show)
newtype Any = Any { getAny :: Bool } deriving (Eq, Ord, Show)
newtype Sum a = Sum { getSum :: a } deriving (Eq, Ord, Show)
newtype Product a = Product { getProduct :: a } deriving (Eq, Ord, Show)
newtype Dual a = Dual { getDual :: a } deriving (Eq, Ord, Show)
newtype First a = First { getFirst :: Maybe a } deriving (Eq, Ord, Show)
newtype Last a = Last { getLast :: Maybe a } deriving (Eq, Ord, Show)
newtype Endo a = Endo { appEndo :: a -> a }
newtype Alt f a = Alt { getAlt :: f a }
newtype Ap f a = Ap { getAp :: f a }

instance Num a => Semigroup (Sum a); instance Num a => Monoid (Sum a)
instance Num a => Semigroup (Product a); instance Num a => Monoid (Product a)
instance Semigroup All where All p <> All q = All (p && q)
instance Semigroup Any where Any p <> Any q = Any (p || q)
instance Semigroup a => Semigroup (Dual a) where Dual x <> Dual y = Dual (y <> x)
instance Semigroup (First a) where first <> second = maybe second (const first) (getFirst first)
instance Semigroup (Last a) where first <> second = maybe first (const second) (getLast second)
instance Semigroup (Endo a) where Endo f <> Endo g = Endo (f . g)
instance Monoid All where mempty = All True
instance Monoid Any where mempty = Any False
instance Monoid a => Monoid (Dual a) where mempty = Dual mempty
instance Monoid (First a) where mempty = First Nothing
instance Monoid (Last a) where mempty = Last Nothing
instance Monoid (Endo a) where mempty = Endo id
