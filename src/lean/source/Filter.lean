import Arithmetic

/-! A test of `x ≤ r + γ P·y` in fixed point, on numbers that stay below 2⁶³ and so are not allocated.
It may miss an inequality that holds narrowly, which the exact arithmetic then finds. -/

/-- `num × scale / den`, rounded down. For decimals the product is seldom needed. -/
@[inline] def scaled (scale num den : Nat) : Nat :=
  if num = 0 then 0
  else if den % scale = 0 then num / (den / scale)
  else if scale % den = 0 then num * (scale / den)
  else num * scale / den

/-- `a × b / 2⁶²`, or up to 3 less. -/
@[inline] def mulHigh (a b : Nat) : Nat :=
  a / 2147483648 * (b / 2147483648) + a / 2147483648 * (b % 2147483648) / 2147483648 +
    a % 2147483648 * (b / 2147483648) / 2147483648

/-- The point of a number `x` is about `origin + scale × x`. -/
@[noinline] def origin : Nat := 10 ^ 18

/-- Weights are magnified until a quarter of their sum is about this. -/
@[noinline] def fullWeight : Nat := 2 ^ 59

/-- A point that is not above that of `x`, or else 0, which says nothing. -/
@[inline] def pointBelow (scale : Nat) (x : Frac) : Nat :=
  origin + scaled scale x.plus x.den - (scaled scale x.minus x.den + 1)

/-- A point that is not below that of `x − r`. -/
@[inline] def pointAbove (scale : Nat) (x r : Frac) : Nat :=
  origin + scaled scale x.plus x.den + scaled scale r.minus r.den + 2 -
    (scaled scale x.minus x.den + scaled scale r.plus r.den)

/-- Adds weight × point to `left` and weight × `goal` to `right`, each rounded to its safe side. -/
def Weights.outweighs (points : @& Array Nat) (factor goal left right : Nat) : Weights → Bool
  | .nil => right ≤ left
  | .cons j weight rest =>
    let point := points.getD j 0
    0 < point && rest.outweighs points factor goal (left + mulHigh (weight * factor) point)
      (right + mulHigh (weight * factor) goal + 3)

/-- About a quarter of the sum of the weights, added to `start`. -/
def Weights.quarter (start : Nat) : Weights → Nat
  | .nil => start
  | .cons _ weight rest => rest.quarter (start + weight / 4 + 1)

/-- The points of `γ y`, for a vector `y`. -/
structure Points where
  scale : Nat
  points : Array Nat

/-- The scale is a power of 10 that keeps each point above 0, and below twice the origin. -/
@[inline] def Points.of (count : Nat) (discount : Frac) (y : Nat → Frac) : Points :=
  let size := count.fold (init := 1) fun j _ most => max most (((y j).plus + (y j).minus) / (y j).den + 1)
  let scale := 10 ^ (18 - (toString size).length)
  ⟨scale, Array.ofFn (n := count) fun j => pointBelow scale ((y j).mul discount)⟩

/-- True only if `x ≤ r + γ P·y`. The weights are first magnified, so that rounding loses little. -/
@[inline] def Points.show (p : Points) (x r : Frac) (stop : Nat) (next : Weights) : Bool :=
  let goal := pointAbove p.scale x r
  let factor := fullWeight / next.quarter (stop / 4 + 1) + 1
  (match next with | .nil => 0 < stop | .cons _ weight _ => 0 < weight) &&
  next.outweighs p.points factor goal (mulHigh (stop * factor) origin) (mulHigh (stop * factor) goal + 3)
