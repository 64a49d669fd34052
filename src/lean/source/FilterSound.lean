import ArithmeticSound
import Filter

/-! The test in fixed point accepts only inequalities that hold. -/

theorem scaled_eq {scale num den : Nat} (positive : 0 < scale) : scaled scale num den = num * scale / den := by
  unfold scaled
  split
  next h => simp [h]
  split
  next h =>
    rw [← Nat.mul_div_mul_right _ _ positive, Nat.div_mul_cancel (Nat.dvd_of_mod_eq_zero h)]
  split
  next h => exact (Nat.mul_div_assoc _ (Nat.dvd_of_mod_eq_zero h)).symm
  next => rfl

/-- The two rounded parts of a number are within 1 of the true ones. -/
theorem scaled_bounds {scale : Nat} (positive : 0 < scale) (x : Frac) :
    (scaled scale x.plus x.den : Rat) - scaled scale x.minus x.den - 1 ≤ scale * x.value ∧
    scale * x.value ≤ (scaled scale x.plus x.den : Rat) - scaled scale x.minus x.den + 1 := by
  have low (n : Nat) := Rat.natCast_le_natCast.2 (Nat.div_mul_le_self (n * scale) x.den)
  have high (n : Nat) := Rat.natCast_le_natCast.2 (Nat.le_of_lt (Nat.lt_div_mul_add (a := n * scale) x.positive))
  have whole : scale * x.value * x.den = x.plus * scale - x.minus * scale := by
    have := x.value_mul_den
    clear low high
    grind only
  have ⟨a, b, c, d⟩ := And.intro (low x.plus) (And.intro (low x.minus) (And.intro (high x.plus) (high x.minus)))
  simp only [scaled_eq positive, Rat.natCast_mul, Rat.natCast_add] at a b c d ⊢
  clear low high
  generalize ((x.plus * scale / x.den : Nat) : Rat) = p, ((x.minus * scale / x.den : Nat) : Rat) = m at *
  constructor <;> refine Rat.le_of_mul_le_mul_right ?_ x.den_pos <;> rw [whole] <;> clear whole <;> grind only

theorem pointBelow_le {scale : Nat} (positive : 0 < scale) (x : Frac) (h : 0 < pointBelow scale x) :
    (pointBelow scale x : Rat) ≤ origin + scale * x.value := by
  have := (scaled_bounds positive x).1
  have cast : pointBelow scale x + scaled scale x.minus x.den + 1 ≤ origin + scaled scale x.plus x.den := by
    unfold pointBelow at *
    omega
  replace cast := Rat.natCast_le_natCast.2 cast
  simp only [Rat.natCast_add, Rat.natCast_ofNat] at cast
  clear h
  grind only

theorem le_pointAbove {scale : Nat} (positive : 0 < scale) (x r : Frac) :
    origin + scale * x.value - scale * r.value ≤ (pointAbove scale x r : Rat) := by
  have := (scaled_bounds positive x).2
  have := (scaled_bounds positive r).1
  have cast : origin + scaled scale x.plus x.den + scaled scale r.minus r.den + 2 ≤
      pointAbove scale x r + scaled scale x.minus x.den + scaled scale r.plus r.den := by
    unfold pointAbove
    omega
  replace cast := Rat.natCast_le_natCast.2 cast
  simp only [Rat.natCast_add, Rat.natCast_ofNat] at cast
  grind only

theorem mulHigh_bounds (a b : Nat) : (mulHigh a b : Rat) * 4611686018427387904 ≤ a * b ∧
    a * b ≤ ((mulHigh a b : Rat) + 3) * 4611686018427387904 := by
  have whole : a * b = a / 2147483648 * (b / 2147483648) * 4611686018427387904 +
      (a / 2147483648 * (b % 2147483648) + a % 2147483648 * (b / 2147483648)) * 2147483648 +
      a % 2147483648 * (b % 2147483648) := by
    conv => lhs; rw [← Nat.div_add_mod a 2147483648, ← Nat.div_add_mod b 2147483648]
    generalize a / _ = p, a % _ = q, b / _ = r, b % _ = s
    grind only
  have := Nat.mul_lt_mul'' (Nat.mod_lt a (y := 2147483648) (by decide)) (Nat.mod_lt b (y := 2147483648) (by decide))
  have bounds : mulHigh a b * 4611686018427387904 ≤ a * b ∧ a * b ≤ (mulHigh a b + 3) * 4611686018427387904 := by
    unfold mulHigh
    omega
  simpa only [← Rat.natCast_le_natCast, Rat.natCast_mul, Rat.natCast_add, Rat.natCast_ofNat] using bounds

namespace Weights

theorem le_sum (w : Weights) (start : Nat) : start ≤ w.sum start := by
  induction w generalizing start with
  | nil => exact Nat.le_refl _
  | cons _ _ _ ih => exact Nat.le_trans (Nat.le_add_right ..) (ih _)

/-- `y j` is the true point of state `j`, less the origin. -/
theorem outweighs_sound {points : Array Nat} {factor goal total : Nat} {y : Nat → Rat} (positive : 0 < total)
    (below : ∀ j, 0 < points.getD j 0 → (points.getD j 0 : Rat) ≤ origin + y j) (w : Weights)
    (start left right : Nat) (h : w.outweighs points factor goal left right) :
    ((right : Rat) - left) * 4611686018427387904 ≤
      factor * (((w.sum start : Rat) - start) * (origin - goal) + total * _root_.mean (w.over total) y) := by
  induction w generalizing start left right with
  | nil =>
    have := Rat.natCast_le_natCast.2 (of_decide_eq_true h)
    simp only [sum, over, _root_.mean]
    clear below h
    grind only
  | cons j weight rest ih =>
    simp only [outweighs, Bool.and_eq_true, decide_eq_true_eq] at h
    have later := ih (start + weight) _ _ h.2
    have own := Rat.mul_le_mul_of_nonneg_left (below j h.1) (Rat.natCast_nonneg (a := weight * factor))
    have gained := (mulHigh_bounds (weight * factor) (points.getD j 0)).1
    have owed := (mulHigh_bounds (weight * factor) goal).2
    have share := Rat.div_mul_cancel (a := weight) (Rat.ne_of_gt (Rat.natCast_pos.2 positive))
    simp only [sum, over, _root_.mean, Rat.natCast_add, Rat.natCast_mul, Rat.natCast_ofNat] at later own gained owed ⊢
    rw [Rat.mul_add (total : Rat), ← Rat.mul_assoc, Rat.mul_comm total, share]
    clear ih h below share
    grind only

end Weights

theorem Points.show_sound {count stop : Nat} {discount x r : Frac} {y : Nat → Frac} {next : Weights}
    (h : (Points.of count discount y).show x r stop next) :
    x.value ≤ r.value + discount.value * mean (next.lottery stop) fun j => (y j).value := by
  obtain ⟨scale, positive, same⟩ : ∃ scale, 0 < scale ∧ Points.of count discount y =
      ⟨scale, Array.ofFn (n := count) fun j => pointBelow scale ((y j).mul discount)⟩ :=
    ⟨_, Nat.pow_pos (by decide), rfl⟩
  simp only [same, Points.show, Bool.and_eq_true] at h
  have weighty : 0 < next.sum stop := by
    cases next with
    | nil => exact of_decide_eq_true h.1
    | cons _ _ rest =>
      exact Nat.lt_of_lt_of_le (Nat.add_pos_right _ (of_decide_eq_true h.1)) (rest.le_sum _)
  replace h := h.2
  generalize fullWeight / _ = less at h
  have all := Weights.outweighs_sound (y := fun j => scale * discount.value * (y j).value) weighty
    (fun j => by
      by_cases inside : j < count <;> simp [Array.getD, inside]
      rw [Rat.mul_assoc, Rat.mul_comm discount.value, ← Frac.value_mul]
      exact pointBelow_le positive _)
    next stop _ _ h
  have gained := (mulHigh_bounds (stop * (less + 1)) origin).1
  have owed := (mulHigh_bounds (stop * (less + 1)) (pointAbove scale x r)).2
  have goal := le_pointAbove positive x r
  have factor := Rat.natCast_pos.2 (show 0 < less + 1 from Nat.succ_pos less)
  have room := Rat.mul_pos factor (Rat.natCast_pos.2 weighty)
  rw [mean_mul, ← Weights.lottery] at all
  clear h same
  generalize mean (next.lottery stop) _ = ahead, pointAbove scale x r = z at *
  generalize less + 1 = f at *
  simp only [Rat.natCast_add, Rat.natCast_mul, Rat.natCast_ofNat] at all gained owed
  have enough : (z : Rat) ≤ origin + scale * discount.value * ahead :=
    Rat.le_of_mul_le_mul_left (by clear goal room factor; grind only) room
  refine Rat.le_of_mul_le_mul_left ?_ (Rat.natCast_pos.2 positive)
  clear all gained owed room factor
  grind only
