module Data.List.NonEmpty where

infixr 5 :|

data NonEmpty a = a :| [a] deriving (Eq, Ord, Show, Applicative, Monad, Foldable, Traversable)

instance Functor NonEmpty where fmap f (x :| xs) = f x :| map f xs
instance Semigroup (NonEmpty a) where (x :| xs) <> (y :| ys) = x :| xs ++ y : ys
