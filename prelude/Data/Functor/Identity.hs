module Data.Functor.Identity where

newtype Identity a = Identity { runIdentity :: a } deriving (Eq, Ord, Foldable, Traversable)

instance Show a => Show (Identity a) where
  showsPrec d (Identity x) = showParen (d > 10) (showString "Identity " . showsPrec 11 x)

instance Functor Identity where fmap f (Identity x) = Identity (f x)
instance Applicative Identity where { pure = Identity; (<*>) = fmap . runIdentity }
instance Monad Identity where x >>= next = next (runIdentity x)
