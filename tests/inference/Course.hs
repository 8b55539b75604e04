{-# LANGUAGE AllowAmbiguousTypes, BangPatterns, ConstraintKinds, DataKinds, DeriveFunctor, FlexibleContexts, FlexibleInstances,
             FunctionalDependencies, GADTs, InstanceSigs, NamedFieldPuns, PolyKinds, RankNTypes, ScopedTypeVariables,
             StandaloneDeriving, TypeApplications, TypeFamilyDependencies, TypeOperators, UndecidableInstances #-}
module Course where

import Data.Kind
import Data.Proxy
import Data.Type.Bool
import Data.Type.Equality
import GHC.TypeLits

-- Vectors

data N = Zero | Succ N

data SN (n :: N) where
  SZ :: SN Zero
  SS :: SN n -> SN (Succ n)

infixr 5 :>, :&

data Vec a (n :: N) where
  VNil :: Vec a Zero
  (:>) :: a -> Vec a n -> Vec a (Succ n)

deriving instance Show (SN n)
deriving instance Show a => Show (Vec a n)
deriving instance Eq a => Eq (Vec a n)

data SomeVec a = forall n. SomeVec (Vec a n)

type family Add (m :: N) (n :: N) :: N where
  Add Zero n = n
  Add (Succ m) n = Succ (Add m n)

type family Mul (m :: N) (n :: N) :: N where
  Mul Zero n = Zero
  Mul (Succ m) n = Add n (Mul m n)

type family Pred (n :: N) :: N where
  Pred (Succ n) = n

plus :: SN m -> SN n -> SN (Add m n)
plus SZ n = n
plus (SS m) n = SS (plus m n)

vappend :: Vec a m -> Vec a n -> Vec a (Add m n)
vappend VNil ys = ys
vappend (x :> xs) ys = x :> vappend xs ys

vconcat :: Vec (Vec a n) m -> Vec a (Mul m n)
vconcat VNil = VNil
vconcat (x :> xs) = vappend x (vconcat xs)

vhead :: Vec a (Succ n) -> a
vhead (x :> _) = x

vtail :: Vec a n -> Vec a (Pred n)
vtail (_ :> xs) = xs

vzip :: Vec a n -> Vec b n -> Vec (a, b) n
vzip VNil VNil = VNil
vzip (x :> xs) (y :> ys) = (x, y) :> vzip xs ys

vreplicate :: SN n -> a -> Vec a n
vreplicate SZ _ = VNil
vreplicate (SS n) x = x :> vreplicate n x

vlength :: Vec a n -> SN n
vlength VNil = SZ
vlength (_ :> xs) = SS (vlength xs)

vsplit :: SN m -> Vec a (Add m n) -> (Vec a m, Vec a n)
vsplit SZ xs = (VNil, xs)
vsplit (SS m) (x :> xs) = let (front, back) = vsplit m xs in (x :> front, back)

plusZero :: SN n -> Add n Zero :~: n
plusZero SZ = Refl
plusZero (SS n) = gcastWith (plusZero n) Refl

plusSucc :: SN m -> Proxy n -> Add m (Succ n) :~: Succ (Add m n)
plusSucc SZ _ = Refl
plusSucc (SS m) p = case plusSucc m p of Refl -> Refl

commute :: forall m n. SN m -> SN n -> Add m n :~: Add n m
commute SZ n = case plusZero n of Refl -> Refl
commute (SS (m :: SN k)) n = case (commute m n, plusSucc n (Proxy :: Proxy k)) of (Refl, Refl) -> Refl

vreverse :: forall a n. Vec a n -> Vec a n
vreverse xs = gcastWith (plusZero (vlength xs)) $ go xs VNil
  where
    go :: forall p q. Vec a p -> Vec a q -> Vec a (Add p q)
    go VNil done = done
    go (y :> ys) done | Refl <- plusSucc (vlength ys) (Proxy @q) = go ys (y :> done)

fromList :: [a] -> SomeVec a
fromList [] = SomeVec VNil
fromList (x : xs) = case fromList xs of SomeVec rest -> SomeVec (x :> rest)

withVec :: [a] -> (forall n. Vec a n -> r) -> r
withVec [] k = k VNil
withVec (x : xs) k = withVec xs $ \rest -> k (x :> rest)

class Known (n :: N) where
  number :: Int

instance Known Zero where number = 0

instance Known n => Known (Succ n) where
  number :: Int
  number = 1 + number @n

successor :: forall n. KnownNat (n + 1) => Proxy n -> Int
successor _ = fromIntegral (natVal (Proxy @(n + 1)))

-- Lists of mixed types

data HList (ts :: [Type]) where
  HEnd :: HList '[]
  (:&) :: t -> HList ts -> HList (t ': ts)

type family (xs :: [k]) ++ (ys :: [k]) :: [k] where
  '[] ++ ys = ys
  (x ': xs) ++ ys = x ': (xs ++ ys)

type family All (c :: k -> Constraint) (ts :: [k]) :: Constraint where
  All c '[] = ()
  All c (t ': ts) = (c t, All c ts)

type family Function (as :: [Type]) r where
  Function '[] r = r
  Function (a ': as) r = a -> Function as r

happend :: HList as -> HList bs -> HList (as ++ bs)
happend HEnd ys = ys
happend (x :& xs) ys = x :& happend xs ys

hmap :: forall c ts r. All c ts => (forall a. c a => a -> r) -> HList ts -> [r]
hmap _ HEnd = []
hmap f (x :& xs) = f x : hmap @c f xs

hshow :: All Show ts => HList ts -> [String]
hshow = hmap @Show show

huncurry :: Function as r -> HList as -> r
huncurry f HEnd = f
huncurry f (x :& xs) = huncurry (f x) xs

instance All Eq ts => Eq (HList ts) where
  HEnd == HEnd = True
  (x :& xs) == (y :& ys) = x == y && xs == ys

data Dict c = c => Dict

withDict :: Dict c -> (c => r) -> r
withDict Dict r = r

-- A typed language

data Term a where
  Number :: Int -> Term Int
  Equal :: Eq a => Term a -> Term a -> Term Bool
  Pair :: Term a -> Term b -> Term (a, b)
  First :: Term (a, b) -> Term a
  Lambda :: (a -> Term b) -> Term (a -> b)
  Apply :: Term (a -> b) -> Term a -> Term b

eval :: Term a -> a
eval (Number n) = n
eval (Equal a b) = eval a == eval b
eval (Pair a b) = (eval a, eval b)
eval (First p) = fst (eval p)
eval (Lambda f) = eval . f
eval (Apply f x) = eval f (eval x)

data Choice (b :: Bool) where
  Yes :: Choice True
  No :: Choice False

choose :: Choice c -> a -> b -> If c a b
choose Yes a _ = a
choose No _ b = b

-- Classes

class (Eq (Key a), Show a) => Keyed a where
  type Key a
  key :: a -> Key a
  same :: a -> a -> Bool
  same x y = key x == key y

instance Keyed Int where { type Key Int = Bool; key = even }
instance Keyed Char where { type Key Char = Int; key = fromEnum }

instance (Keyed a, Keyed b) => Keyed (a, b) where
  type Key (a, b) = (Key a, Key b)
  key (a, b) = (key a, key b)

data Pack a where
  Pack :: Keyed a => Key a -> Pack a

class Addable a b where
  type Total a b
  add :: a -> b -> Total a b

instance Addable Int Int where { type Total Int Int = Int; add = (+) }
instance Addable a b => Addable a [b] where { type Total a [b] = [Total a b]; add = map . add }

type family Item c
type instance Item [a] = a
type instance Item (Maybe a) = a

class Container c where first :: c -> Item c
instance Container [a] where first = head
instance Container (Maybe a) where first (Just x) = x

class Stack s e | s -> e where push :: e -> s -> s
instance Stack [a] a where push = (:)

class Restricted f where
  type Allowed f a :: Constraint
  type Allowed f a = ()
  rmap :: Allowed f b => (a -> b) -> f a -> f b

newtype Greatest a = Greatest [a] deriving Show

instance Restricted [] where rmap = map

instance Restricted Greatest where
  type Allowed Greatest a = Ord a
  rmap f (Greatest xs) = Greatest [maximum (map f xs)]

class Trie k where
  data Table k :: Type -> Type
  blank :: Table k v
  find :: k -> Table k v -> Maybe v
  store :: k -> v -> Table k v -> Table k v

instance Trie () where
  newtype Table () v = One (Maybe v)
  blank = One Nothing
  find () (One v) = v
  store () v _ = One (Just v)

instance (Trie a, Trie b) => Trie (Either a b) where
  data Table (Either a b) v = Two (Table a v) (Table b v)
  blank = Two blank blank
  find k (Two l r) = either (`find` l) (`find` r) k
  store (Left k) v (Two l r) = Two (store k v l) r
  store (Right k) v (Two l r) = Two l (store k v r)

data Done = Done
data Out a s = Out a s
data In (a :: Type) s = In s

class Session s where
  type Other s = r | r -> s
  dual :: s -> Other s

instance Session Done where { type Other Done = Done; dual = id }
instance Session s => Session (Out a s) where { type Other (Out a s) = In a (Other s); dual (Out _ s) = In (dual s) }

-- Data

data Shown = forall a. Show a => Shown a

instance Show Shown where show (Shown x) = "<" ++ show x ++ ">"

data Nested a = Flat a | Nest (Nested [a]) deriving Show

depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest inner) = 1 + depth inner

data Colour = Red | Green | Blue deriving (Show, Eq, Ord, Enum, Bounded)
data Shape = Box { width :: Int, height :: Int } | Line { width :: Int } deriving (Show, Eq, Ord)
data Rose a = Rose a [Rose a] (Maybe (a, Int)) deriving (Show, Functor)

area Box { width, height = h } = width * h
area Line {} = 0

type f ~> g = forall a. f a -> g a

newtype Transformation f g = Transformation { transform :: f ~> g }

after :: (g ~> h) -> (f ~> g) -> f ~> h
after outer inner x = outer (inner x)

data family Sing (a :: k)

data instance Sing (a :: [k]) where
  SNil :: Sing '[]
  SCons :: Sing a -> Sing as -> Sing (a ': as)

slength :: Sing (a :: [k]) -> Int
slength SNil = 0
slength (SCons _ rest) = 1 + slength rest

-- Scope

class (Item c ~ Int, Container c) => Numbers c
class Numbers c => MoreNumbers c
instance Numbers [Int]
instance MoreNumbers [Int]

following :: MoreNumbers c => c -> Int
following c = first c + 1

class (n ~ Add m m) => Twice m n where twice :: SN m -> SN n
instance n ~ Add m m => Twice m n where twice m = plus m m

-- The `a` of `own` is its own, as the outer signature has no `forall`.
unscoped :: a -> (a, Bool)
unscoped x = (own x, own True)
  where
    own :: a -> a
    own !y = y

proxies :: forall k (a :: k). Proxy a -> [Proxy a]
proxies p = go p
  where
    go :: forall (b :: k). Proxy b -> [Proxy b]
    go q = [q]

newtype Tagged t a = Tagged a

instance Functor (Tagged t) where
  fmap :: forall a b. (a -> b) -> Tagged t a -> Tagged t b
  fmap f (Tagged x) = Tagged (f x :: b)
