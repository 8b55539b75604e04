{-# LANGUAGE NoImplicitPrelude #-}
-- What a lecture needs. Arithmetic is on Int, and folds are on lists.
module Prelude (module Prelude, Int, Char, Bool (..), Ordering (..), Maybe (..), error) where

import GHC.Types

infixr 9 .
infixl 9 !!
infixr 8 ^
infixl 7 *, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 6 <>
infixr 5 ++
infix 4 ==, /=, <, <=, >, >=, `elem`, `notElem`
infixl 4 <$>, <$, <*>, *>, <*
infixr 3 &&
infixr 2 ||
infixl 1 >>=, >>
infixr 1 =<<
infixr 0 $

type String = [Char]
type ShowS = String -> String

data Either a b = Left a | Right b deriving (Eq, Ord, Show)

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = y < x
  x >= y = y <= x
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x ""
  showList [] rest = "[]" ++ rest
  showList (x : xs) rest = '[' : shows x (foldr (\y more -> ',' : shows y more) (']' : rest) xs)

class Functor f where
  fmap :: (a -> b) -> f a -> f b

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

class Bounded a where
  minBound, maxBound :: a

class Semigroup a where
  (<>) :: a -> a -> a

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mappend = (<>)

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  return :: a -> m a
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

instance Eq Int where x == y = primIsZero (primCompare x y)
instance Eq Char where x == y = primOrd x == primOrd y
instance Ord Char where compare x y = compare (primOrd x) (primOrd y)
instance Ord Int where
  compare x y = case primCompare x y of { 0 -> EQ; 1 -> GT; _ -> LT }
  x < y = primIsZero (primCompare x y + 1)
  x > y = primIsZero (primCompare y x + 1)
  x <= y = not (primIsZero (primCompare y x + 1))
instance Show Int where showsPrec d n = showParen (n < 0 && d > 6) (showString (primShowInt n))
instance Show a => Show [a] where showsPrec _ = showList
instance Show Char where
  show = primShowChar
  showList text rest = '"' : escape text
    where
      escape [] = '"' : rest
      escape ('"' : more) = "\\\"" ++ escape more
      escape ('\'' : more) = '\'' : escape more
      escape ('\SO' : more@('H' : _)) = "\\SO\\&" ++ escape more
      escape (c : more@(d : _)) | c > '\DEL' && d >= '0' && d <= '9' = bare c ++ "\\&" ++ escape more
      escape (c : more) = bare c ++ escape more
      bare = init . tail . primShowChar

instance Show () where show () = "()"
instance (Show a, Show b) => Show (a, b) where show (a, b) = "(" ++ show a ++ "," ++ show b ++ ")"
instance (Show a, Show b, Show c) => Show (a, b, c) where
  show (a, b, c) = "(" ++ show a ++ "," ++ show b ++ "," ++ show c ++ ")"
instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  show (a, b, c, d) = "(" ++ show a ++ "," ++ show b ++ "," ++ show c ++ "," ++ show d ++ ")"
instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  show (a, b, c, d, e) = "(" ++ show a ++ "," ++ tail (show (b, c, d, e))

deriving instance Eq Bool
deriving instance Ord Bool
deriving instance Show Bool
deriving instance Eq Ordering
deriving instance Ord Ordering
deriving instance Show Ordering
deriving instance Eq a => Eq (Maybe a)
deriving instance Ord a => Ord (Maybe a)
deriving instance Show a => Show (Maybe a)
deriving instance Eq a => Eq [a]
deriving instance Ord a => Ord [a]
deriving instance Eq ()
deriving instance Ord ()
deriving instance (Eq a, Eq b) => Eq (a, b)
deriving instance (Ord a, Ord b) => Ord (a, b)
deriving instance (Eq a, Eq b, Eq c) => Eq (a, b, c)
deriving instance (Ord a, Ord b, Ord c) => Ord (a, b, c)
deriving instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d)
deriving instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d)
deriving instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e)
deriving instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e)
deriving instance Enum ()
deriving instance Enum Bool
deriving instance Enum Ordering
deriving instance Bounded ()
deriving instance Bounded Bool
deriving instance Bounded Ordering
deriving instance (Bounded a, Bounded b) => Bounded (a, b)

instance Bounded Int where { minBound = -9223372036854775808; maxBound = 9223372036854775807 }
instance Bounded Char where { minBound = '\0'; maxBound = '\1114111' }
instance Enum Char where { toEnum = primChr; fromEnum = primOrd }
instance Enum Int where
  toEnum = id
  fromEnum = id
  enumFrom x = x : enumFrom (x + 1)
  enumFromThen x y = iterate (+ (y - x)) x
  enumFromTo x z = if x < z then x : enumFromTo (x + 1) z else [x | x == z]
  enumFromThenTo x y z = takeWhile (if y < x then (>= z) else (<= z)) [x, y ..]

instance Semigroup [a] where (<>) = (++)
instance Semigroup () where _ <> _ = ()
instance Semigroup Ordering where first <> second = if first == EQ then second else first
instance Semigroup b => Semigroup (a -> b) where (f <> g) x = f x <> g x
instance (Semigroup a, Semigroup b) => Semigroup (a, b) where (a, b) <> (c, d) = (a <> c, b <> d)
instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> other = other
  Just x <> other = Just (maybe x (x <>) other)
instance Monoid [a] where mempty = []
instance Monoid () where mempty = ()
instance Monoid Ordering where mempty = EQ
instance Monoid b => Monoid (a -> b) where mempty _ = mempty
instance (Monoid a, Monoid b) => Monoid (a, b) where mempty = (mempty, mempty)
instance Semigroup a => Monoid (Maybe a) where mempty = Nothing

instance Functor [] where fmap = map
instance Functor Maybe where fmap f = maybe Nothing (Just . f)
instance Functor (Either e) where fmap f = either Left (Right . f)
instance Functor ((,) e) where fmap f (e, x) = (e, f x)
instance Functor ((->) r) where fmap = (.)
instance Applicative [] where { pure x = [x]; fs <*> xs = fs >>= (<$> xs) }
instance Applicative Maybe where { pure = Just; f <*> x = f >>= (<$> x) }
instance Applicative (Either e) where { pure = Right; f <*> x = f >>= (<$> x) }
instance Applicative ((->) r) where { pure = const; (f <*> g) r = f r (g r) }
instance Monad [] where xs >>= next = concatMap next xs
instance Monad Maybe where x >>= next = maybe Nothing next x
instance Monad (Either e) where x >>= next = either Left next x
instance Monad ((->) r) where (f >>= next) r = next (f r) r
instance MonadFail [] where fail _ = []
instance MonadFail Maybe where fail _ = Nothing

-- Functions

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(f . g) x = f (g x)

($) :: (a -> b) -> a -> b
f $ x = f x

flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

until :: (a -> Bool) -> (a -> a) -> a -> a
until done next x = if done x then x else until done next (next x)

asTypeOf :: a -> a -> a
asTypeOf = const

undefined :: a
undefined = error "undefined"

-- Pairs and choices

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing = none
maybe _ f (Just x) = f x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

otherwise :: Bool
otherwise = True

not :: Bool -> Bool
not b = if b then False else True

(&&), (||) :: Bool -> Bool -> Bool
p && q = if p then q else False
p || q = if p then True else q

-- Numbers

(+), (-), (*), (^), quot, rem, div, mod, subtract, gcd, lcm :: Int -> Int -> Int
(+) = primAdd
(-) = primSubtract
(*) = primMultiply
quot = primQuotient
rem x y = x - y * quot x y
div x y = if rem x y /= 0 && (x < 0) /= (y < 0) then quot x y - 1 else quot x y
mod x y = x - y * div x y
subtract x y = y - x
gcd x y = if y == 0 then abs x else gcd y (rem x y)
lcm x y = if y == 0 then 0 else abs (x * quot y (gcd x y))
x ^ n
  | n < 0 = error "negative exponent"
  | n == 0 = 1
  | otherwise = (x * x) ^ quot n 2 * (if odd n then x else 1)

divMod, quotRem :: Int -> Int -> (Int, Int)
divMod x y = (div x y, mod x y)
quotRem x y = (quot x y, rem x y)

negate, abs, signum, fromIntegral, fromInteger :: Int -> Int
negate n = 0 - n
abs n = max n (negate n)
signum n = primCompare n 0
fromIntegral = id
fromInteger = id

even, odd :: Int -> Bool
even n = rem n 2 == 0
odd = not . even

-- Lists

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs

foldr1, foldl1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x] = x
foldr1 f (x : xs) = f x (foldr1 f xs)
foldl1 f (x : xs) = foldl f x xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : case xs of { [] -> []; x : rest -> scanl f (f z x) rest }

(++) :: [a] -> [a] -> [a]
xs ++ ys = foldr (:) ys xs

length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs

null :: [a] -> Bool
null = foldr (\_ _ -> False) True

head, last :: [a] -> a
head (x : _) = x
last = head . reverse

tail, init, reverse, cycle :: [a] -> [a]
tail (_ : xs) = xs
init [_] = []
init (x : xs) = x : init xs
reverse = foldl (flip (:)) []
cycle xs = let ys = xs ++ ys in ys

(!!) :: [a] -> Int -> a
xs !! n | n >= 0, x : _ <- drop n xs = x

take, drop :: Int -> [a] -> [a]
take n xs | n > 0, x : rest <- xs = x : take (n - 1) rest
take _ _ = []
drop n xs | n > 0, _ : rest <- xs = drop (n - 1) rest
drop _ xs = xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = (take n xs, drop n xs)

filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter p = foldr (\x rest -> if p x then x : rest else rest) []
takeWhile p = foldr (\x rest -> if p x then x : rest else []) []
dropWhile p (x : xs) | p x = dropWhile p xs
dropWhile _ xs = xs

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span p xs = (takeWhile p xs, dropWhile p xs)
break p = span (not . p)

concat :: [[a]] -> [a]
concat = foldr (++) []

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap f = concat . map f

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = cycle [x]

replicate :: Int -> a -> [a]
replicate n = take n . repeat

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zip :: [a] -> [b] -> [(a, b)]
zip = zipWith (,)

unzip :: [(a, b)] -> ([a], [b])
unzip pairs = (map fst pairs, map snd pairs)

and, or :: [Bool] -> Bool
and = foldr (&&) True
or = foldr (||) False

any, all :: (a -> Bool) -> [a] -> Bool
any p = or . map p
all p = and . map p

elem, notElem :: Eq a => a -> [a] -> Bool
elem x = any (== x)
notElem x = not . elem x

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup key = foldr (\(k, v) rest -> if k == key then Just v else rest) Nothing

sum, product :: [Int] -> Int
sum = foldr (+) 0
product = foldr (*) 1

maximum, minimum :: Ord a => [a] -> a
maximum (x : xs) = foldr max x xs
minimum (x : xs) = foldr min x xs

words, lines :: String -> [String]
words text = case break isBlank (dropWhile isBlank text) of
    ([], _) -> []
    (word, rest) -> word : words rest
  where isBlank = (`elem` " \t\n\r\f\v")
lines [] = []
lines text = let (line, rest) = break (== '\n') text in line : lines (drop 1 rest)

unwords, unlines :: [String] -> String
unwords = drop 1 . concatMap (' ' :)
unlines = concatMap (++ "\n")

-- Monoids and monads

mconcat :: Monoid a => [a] -> a
mconcat = foldr (<>) mempty

(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap

(<$) :: Functor f => a -> f b -> f a
(<$) = fmap . const

(*>) :: Applicative f => f a -> f b -> f b
first *> second = id <$ first <*> second

(<*) :: Applicative f => f a -> f b -> f a
first <* second = const <$> first <*> second

(>>) :: Monad m => m a -> m b -> m b
first >> second = first >>= const second

(=<<) :: Monad m => (a -> m b) -> m a -> m b
(=<<) = flip (>>=)

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM f = foldr (\x rest -> (:) <$> f x <*> rest) (pure [])

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ f = foldr ((>>) . f) (pure ())

sequence :: Monad m => [m a] -> m [a]
sequence = mapM id

-- Showing

shows :: Show a => a -> ShowS
shows = showsPrec 0

showString :: String -> ShowS
showString = (++)

showChar :: Char -> ShowS
showChar = (:)

showParen :: Bool -> ShowS -> ShowS
showParen needed inner = if needed then showChar '(' . inner . showChar ')' else inner

-- The rest of GHC's Prelude is known by name, kind and instances alone, so that real modules load.

data Integer
data Word
data Float
data Double
type Rational = Ratio Integer
data IOError
data IO (a :: Type)
type FilePath = String
type ReadS a = String -> [(a, String)]

class Read (a :: Type)
class Num (a :: Type)
class (Num a, Ord a) => Real a
class (Real a, Enum a) => Integral a
class Num a => Fractional a
class Fractional a => Floating a
class (Real a, Fractional a) => RealFrac a
class (RealFrac a, Floating a) => RealFloat a
class Foldable (t :: Type -> Type)
class (Functor t, Foldable t) => Traversable t

instance Eq Integer; instance Eq Word; instance Eq Float; instance Eq Double; instance Eq Rational; instance Eq Natural
instance Ord Integer; instance Ord Word; instance Ord Float; instance Ord Double; instance Ord Rational; instance Ord Natural
instance Show Integer; instance Show Word; instance Show Float; instance Show Double; instance Show Rational; instance Show Natural
instance Num Int; instance Num Integer; instance Num Word; instance Num Float; instance Num Double; instance Num Rational; instance Num Natural
instance Real Int; instance Real Integer; instance Real Word; instance Real Float; instance Real Double; instance Real Rational; instance Real Natural
instance Enum Integer; instance Enum Word; instance Enum Float; instance Enum Double; instance Enum Natural
instance Integral Int; instance Integral Integer; instance Integral Word; instance Integral Natural
instance Fractional Float; instance Fractional Double; instance Fractional Rational
instance Floating Float; instance Floating Double
instance RealFrac Float; instance RealFrac Double; instance RealFrac Rational
instance RealFloat Float; instance RealFloat Double
instance Bounded Word
instance Read Int; instance Read Integer; instance Read Double; instance Read Char; instance Read Bool; instance Read ()
instance Read a => Read [a]; instance Read a => Read (Maybe a); instance (Read a, Read b) => Read (a, b)
instance Functor IO; instance Applicative IO; instance Monad IO; instance MonadFail IO
instance Foldable []; instance Foldable Maybe; instance Foldable (Either e); instance Foldable ((,) e)
instance Traversable []; instance Traversable Maybe; instance Traversable (Either e); instance Traversable ((,) e)
