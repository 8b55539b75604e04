module Collections where

import Data.Kind

type family Element c :: Type
type instance Element [a] = a

type family Leaf t :: Type where
  Leaf (Maybe Int) = Bool
  Leaf (Maybe t) = Element t

type family Both (a :: Bool) (b :: Bool) :: Bool where
  Both True b = b
  Both False b = False

type family Any (a :: Bool) (b :: Bool) :: Bool
type instance Any True b = True
type instance Any a True = True

data Pack c = Pack (Element c)

firstLeaf :: t -> Leaf t
firstLeaf = undefined
