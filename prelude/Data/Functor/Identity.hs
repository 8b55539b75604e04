module Data.Functor.Identity where

newtype Identity a = Identity { runIdentity :: a } deriving (Eq, Ord, Applicative, Monad, Foldable, Traversable)

instance Show a => Show (Identity a) where
  showsPrec d (Identity x) = showParen (d > 10) (showString "Identity " . showsPrec 11 x)

instance Functor Identity where fmap f (Identity x) = Identity (f x)
