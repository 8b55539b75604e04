-- Outlines of the libraries that come with GHC: bytestring, containers, text, transformers and mtl.
module Data.ByteString where
data ByteString deriving (Eq, Ord, Show, Semigroup, Monoid)
type StrictByteString = ByteString

module Data.ByteString.Char8 (ByteString) where
import Data.ByteString

module Data.ByteString.Lazy where
data ByteString deriving (Eq, Ord, Show, Semigroup, Monoid)
type LazyByteString = ByteString

module Data.ByteString.Lazy.Char8 (ByteString) where
import Data.ByteString.Lazy

module Data.IntMap where
import Data.Kind
data IntMap (a :: Type) deriving (Functor, Foldable, Traversable)

module Data.IntMap.Lazy (IntMap) where
import Data.IntMap

module Data.IntMap.Strict (IntMap) where
import Data.IntMap

module Data.IntSet where
data IntSet deriving (Eq, Ord, Show, Semigroup, Monoid)

module Data.Map where
import Data.Kind
import GHC.Exts
data Map (k :: Type) (a :: Type) deriving (Functor, Foldable, Traversable)
instance (Eq k, Eq a) => Eq (Map k a); instance (Ord k, Ord a) => Ord (Map k a); instance (Show k, Show a) => Show (Map k a)
instance Ord k => IsList (Map k a) where type Item (Map k a) = (k, a)

module Data.Map.Lazy (Map) where
import Data.Map

module Data.Map.Strict (Map) where
import Data.Map

module Data.Sequence where
import Data.Kind
import GHC.Exts
data Seq (a :: Type) deriving (Functor, Applicative, Monad, Foldable, Traversable)
instance Eq a => Eq (Seq a); instance Ord a => Ord (Seq a); instance Show a => Show (Seq a)
instance IsList (Seq a) where type Item (Seq a) = a

module Data.Set where
import Data.Kind
import GHC.Exts
data Set (a :: Type) deriving Foldable
instance Eq a => Eq (Set a); instance Ord a => Ord (Set a); instance Show a => Show (Set a)
instance Ord a => IsList (Set a) where type Item (Set a) = a

module Data.Text where
import GHC.Exts
data Text deriving (Eq, Ord, Show, Read, Semigroup, Monoid, IsString)
type StrictText = Text
instance IsList Text where type Item Text = Char

module Data.Text.Lazy where
import GHC.Exts
data Text deriving (Eq, Ord, Show, Read, Semigroup, Monoid, IsString)
type LazyText = Text
instance IsList Text where type Item Text = Char

module Control.Monad.Trans.Except where
import Data.Functor.Identity
newtype ExceptT e m a = ExceptT (m (Either e a))
type Except e = ExceptT e Identity
instance Functor m => Functor (ExceptT e m); instance Monad m => Applicative (ExceptT e m); instance Monad m => Monad (ExceptT e m)

module Control.Monad.Trans.Maybe where
newtype MaybeT m a = MaybeT (m (Maybe a))
instance Functor m => Functor (MaybeT m); instance Monad m => Applicative (MaybeT m); instance Monad m => Monad (MaybeT m)

module Control.Monad.Trans.Reader where
import Data.Functor.Identity
import Data.Kind
newtype ReaderT r (m :: Type -> Type) a = ReaderT (r -> m a)
type Reader r = ReaderT r Identity
instance Functor m => Functor (ReaderT r m); instance Applicative m => Applicative (ReaderT r m); instance Monad m => Monad (ReaderT r m)

module Control.Monad.Trans.State.Lazy where
import Data.Functor.Identity
newtype StateT s m a = StateT (s -> m (a, s))
type State s = StateT s Identity
instance Functor m => Functor (StateT s m); instance Monad m => Applicative (StateT s m); instance Monad m => Monad (StateT s m)

module Control.Monad.Trans.State.Strict where
import Data.Functor.Identity
newtype StateT s m a = StateT (s -> m (a, s))
type State s = StateT s Identity
instance Functor m => Functor (StateT s m); instance Monad m => Applicative (StateT s m); instance Monad m => Monad (StateT s m)

module Control.Monad.Trans.Writer.Lazy where
import Data.Functor.Identity
newtype WriterT w m a = WriterT (m (a, w))
type Writer w = WriterT w Identity

module Control.Monad.Trans.Writer.Strict where
import Data.Functor.Identity
newtype WriterT w m a = WriterT (m (a, w))
type Writer w = WriterT w Identity

module Control.Monad.Trans.State (module Same) where
import Control.Monad.Trans.State.Lazy as Same

module Control.Monad.Trans.Writer (module Same) where
import Control.Monad.Trans.Writer.Lazy as Same

module Control.Monad.Except (module Same) where
import Control.Monad.Trans.Except as Same

module Control.Monad.Reader (module Same) where
import Control.Monad.Trans.Reader as Same

module Control.Monad.State (module Same) where
import Control.Monad.Trans.State.Lazy as Same

module Control.Monad.State.Lazy (module Same) where
import Control.Monad.Trans.State.Lazy as Same

module Control.Monad.State.Strict (module Same) where
import Control.Monad.Trans.State.Strict as Same

module Control.Monad.Writer (module Same) where
import Control.Monad.Trans.Writer.Lazy as Same

module Control.Monad.Writer.Lazy (module Same) where
import Control.Monad.Trans.Writer.Lazy as Same

module Control.Monad.Writer.Strict (module Same) where
import Control.Monad.Trans.Writer.Strict as Same

module Control.Monad.Identity (module Same) where
import Data.Functor.Identity as Same
