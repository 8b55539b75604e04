module Data.Typeable (module Data.Typeable, Proxy (..), (:~:) (..), (:~~:) (..)) where

import Data.Proxy
import Data.Type.Equality

class Typeable (a :: k)

data TypeRep
data TyCon
