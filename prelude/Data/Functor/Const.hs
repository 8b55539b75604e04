module Data.Functor.Const where

newtype Const a b = Const { getConst :: a } deriving (Eq, Ord, Foldable, Traversable)

instance Show a => Show (Const a b) where
  showsPrec d (Const x) = showParen (d > 10) (showString "Const " . showsPrec 11 x)

instance Functor (Const a) where fmap _ (Const x) = Const x
