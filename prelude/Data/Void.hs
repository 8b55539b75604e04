module Data.Void where

data Void deriving (Eq, Ord, Show)

absurd :: Void -> a
absurd _ = error "absurd"
