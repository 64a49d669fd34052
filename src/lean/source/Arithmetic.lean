import Certificate

/-! The checker's arithmetic. Each operation on a long number allocates, so those on 0 and 1 are skipped. -/

@[inline] def times (a b : Nat) : Nat :=
  if a = 0 then 0 else if b = 1 then a else if a = 1 then b else a * b

@[inline] def sum (a b : Nat) : Nat := if a = 0 then b else if b = 0 then a else a + b

theorem times_eq (a b : Nat) : times a b = a * b := by unfold times; grind
theorem sum_eq (a b : Nat) : sum a b = a + b := by unfold sum; grind

namespace Frac

@[inline] def isZero (x : Frac) : Bool := x.plus == x.minus

@[inline] def neg (x : Frac) : Frac := ⟨x.minus, x.plus, x.den, x.positive⟩

@[inline] def scale (x : Frac) (n : Nat) : Frac := ⟨times x.plus n, times x.minus n, x.den, x.positive⟩

/-- `x / n`, which in Lean is 0 if `n` is. -/
@[inline] def divide (x : Frac) (n : Nat) : Frac :=
  if h : 0 < n then ⟨x.plus, x.minus, times x.den n, times_eq .. ▸ Nat.mul_pos x.positive h⟩ else 0

def mul (x y : Frac) : Frac :=
  ⟨sum (times x.plus y.plus) (times y.minus x.minus), sum (times x.minus y.plus) (times y.minus x.plus),
    times x.den y.den, times_eq .. ▸ Nat.mul_pos x.positive y.positive⟩

/-- The sum, if `x.den * a = y.den * b`. -/
@[inline] def addOver (x y : Frac) (a b : Nat) (h : 0 < a) : Frac :=
  ⟨sum (times x.plus a) (times y.plus b), sum (times x.minus a) (times y.minus b),
    times x.den a, times_eq .. ▸ Nat.mul_pos x.positive h⟩

/-- Of two decimals, one denominator divides the other, and their sum stays short. -/
def add (x y : Frac) : Frac :=
  if y.isZero then x
  else if x.den % y.den = 0 then addOver x y 1 (x.den / y.den) Nat.one_pos
  else if y.den % x.den = 0 then addOver y x 1 (y.den / x.den) Nat.one_pos
  else addOver x y y.den x.den y.positive

/-- The sum over the least common denominator, so that a long sum stays short. -/
@[inline] def accumulate (x y : Frac) : Frac :=
  if x.den = y.den then addOver x y 1 1 Nat.one_pos
  else if x.isZero then y
  else
    let common := x.den.gcd y.den
    addOver x y (y.den / common) (x.den / common) (Nat.div_gcd_pos_of_pos_right _ y.positive)

def le (x y : Frac) : Bool :=
  let excess := x.add y.neg
  excess.plus ≤ excess.minus

def max (x y : Frac) : Frac := if x.le y then y else x

end Frac

/-- `start` plus the sum of weight × `f outcome`. -/
@[specialize] def Weights.dot (f : Nat → Frac) (start : Frac) : Weights → Frac
  | .nil => start
  | .cons outcome weight rest => rest.dot f (start.accumulate ((f outcome).scale weight))

@[inline] def Weights.mean (w : Weights) (stop : Nat) (f : Nat → Frac) : Frac :=
  (w.dot f 0).divide (w.sum stop)

def Weights.allBelow (count : Nat) : Weights → Bool
  | .nil => true
  | .cons outcome _ rest => outcome < count && rest.allBelow count

/-- The test holds of the `count` numbers from `first` on. -/
@[specialize] def allFrom (test : Nat → Bool) (first : Nat) : (count : Nat) → Bool
  | 0 => true
  | count + 1 => test first && allFrom test (first + 1) count
