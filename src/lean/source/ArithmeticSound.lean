import Arithmetic
import Limits

/-! The checker's arithmetic is that of `Rat`. -/

namespace Frac
variable (x y : Frac) (n : Nat)

theorem den_pos : (0 : Rat) < x.den := Rat.natCast_pos.2 x.positive

theorem value_mul_den : x.value * x.den = x.plus - x.minus :=
  Rat.div_mul_cancel (Rat.ne_of_gt x.den_pos)

theorem value_eq {x : Frac} {v : Rat} (h : (x.plus : Rat) - x.minus = v * x.den) : x.value = v := by
  rw [value, h, Rat.mul_div_cancel (Rat.ne_of_gt x.den_pos)]

@[simp] theorem value_zero : (0 : Frac).value = 0 := by decide +kernel
@[simp] theorem value_one : (1 : Frac).value = 1 := by decide +kernel

@[simp] theorem isZero_iff : x.isZero ↔ x.value = 0 := by
  have := x.value_mul_den
  have := x.den_pos
  have := Rat.mul_eq_zero (a := x.value) (b := x.den)
  rw [isZero, beq_iff_eq, ← Rat.natCast_inj]
  grind only

@[simp] theorem value_neg : x.neg.value = -x.value := value_eq <| by
  have := x.value_mul_den
  simp only [neg]
  grind only

@[simp] theorem value_scale : (x.scale n).value = x.value * n := value_eq <| by
  have := x.value_mul_den
  simp only [scale, times_eq, Rat.natCast_mul]
  grind only

@[simp] theorem value_divide : (x.divide n).value = x.value / n := by
  unfold divide
  split
  next h =>
    have := x.value_mul_den
    have := Rat.div_mul_cancel (a := x.value) (Rat.ne_of_gt (Rat.natCast_pos.2 h))
    refine value_eq ?_
    simp only [times_eq, Rat.natCast_mul]
    generalize x.value / n = y at *
    grind only
  next h => simp [show n = 0 by omega, Rat.div_def]

@[simp] theorem value_mul : (x.mul y).value = x.value * y.value := value_eq <| by
  have := x.value_mul_den
  have := y.value_mul_den
  simp only [mul, times_eq, sum_eq, Rat.natCast_mul, Rat.natCast_add]
  grind only

theorem value_addOver {a b : Nat} (h : 0 < a) (same : x.den * a = y.den * b) :
    (addOver x y a b h).value = x.value + y.value := value_eq <| by
  have := x.value_mul_den
  have := y.value_mul_den
  have same := congrArg (Nat.cast (R := Rat)) same
  simp only [addOver, times_eq, sum_eq, Rat.natCast_mul, Rat.natCast_add] at same ⊢
  grind only

@[simp] theorem value_add : (x.add y).value = x.value + y.value := by
  unfold add
  split
  next h => rw [y.isZero_iff.1 h, Rat.add_zero]
  split
  next h => exact value_addOver _ _ _ (by rw [Nat.mul_one, Nat.mul_div_cancel' (Nat.dvd_of_mod_eq_zero h)])
  split
  next h =>
    rw [Rat.add_comm]
    exact value_addOver _ _ _ (by rw [Nat.mul_one, Nat.mul_div_cancel' (Nat.dvd_of_mod_eq_zero h)])
  next => exact value_addOver _ _ _ (Nat.mul_comm ..)

@[simp] theorem value_accumulate : (x.accumulate y).value = x.value + y.value := by
  unfold accumulate
  split
  next h => exact value_addOver _ _ _ (by rw [h])
  split
  next h => rw [x.isZero_iff.1 h, Rat.zero_add]
  next =>
    refine value_addOver _ _ _ ?_
    rw [← Nat.mul_div_assoc _ (Nat.gcd_dvd_right ..), ← Nat.mul_div_assoc _ (Nat.gcd_dvd_left ..),
      Nat.mul_comm]

@[simp] theorem le_eq : x.le y = decide (x.value ≤ y.value) := by
  have whole := (x.add y.neg).value_mul_den
  have positive := (x.add y.neg).den_pos
  have scaled : x.value ≤ y.value ↔ x.value * (x.add y.neg).den ≤ y.value * (x.add y.neg).den :=
    ⟨(Rat.mul_le_mul_of_nonneg_right · (Rat.le_of_lt positive)), (Rat.le_of_mul_le_mul_right · positive)⟩
  rw [value_add, value_neg] at whole
  rw [le, decide_eq_decide, ← Rat.natCast_le_natCast, scaled]
  clear scaled
  grind only

@[simp] theorem value_max : (x.max y).value = if x.value ≤ y.value then y.value else x.value := by
  simp only [max, le_eq, decide_eq_true_eq, apply_ite value]

end Frac

namespace Weights
variable (w : Weights) (f : Nat → Frac)

theorem value_dot (total : Nat) (start : Frac) : (w.dot f start).value / total =
    start.value / total + _root_.mean (w.over total) fun j => (f j).value := by
  induction w generalizing start with
  | nil => exact (Rat.add_zero _).symm
  | cons j weight rest ih =>
    simp only [dot, ih, over, _root_.mean, Frac.value_accumulate, Frac.value_scale]
    simp only [Rat.div_def]
    generalize (total : Rat)⁻¹ = t
    clear ih
    grind only

@[simp] theorem value_mean (stop : Nat) :
    (w.mean stop f).value = _root_.mean (w.lottery stop) fun j => (f j).value := by
  rw [mean, Frac.value_divide, value_dot, Frac.value_zero, Rat.div_def, Rat.zero_mul, Rat.zero_add, lottery]

theorem mass_over (total start : Nat) : start / total + mass (w.over total) = (w.sum start : Rat) / total := by
  induction w generalizing start with
  | nil => exact Rat.add_zero _
  | cons j weight rest ih =>
    rw [sum, ← ih]
    simp only [over, mass, _root_.mean, Rat.natCast_add, Rat.div_def]
    generalize (total : Rat)⁻¹ = t
    clear ih
    grind only

theorem share_nonneg (a b : Nat) : (0 : Rat) ≤ (a : Rat) / b := by
  rcases Nat.eq_zero_or_pos b with rfl | h
  · simp [Rat.div_def]
  · exact Rat.mul_nonneg Rat.natCast_nonneg (Rat.le_of_lt (Rat.inv_pos.2 (Rat.natCast_pos.2 h)))

theorem mass_le (stop : Nat) : mass (w.lottery stop) ≤ 1 := by
  have := w.mass_over (w.sum stop) stop
  have := share_nonneg stop (w.sum stop)
  have : (w.sum stop : Rat) / w.sum stop ≤ 1 := by grind only
  unfold lottery
  generalize (stop : Rat) / w.sum stop = a, (w.sum stop : Rat) / w.sum stop = b at *
  grind only

theorem mass_eq (h : 0 < w.sum 0) : mass (w.lottery 0) = 1 := by
  simpa [Rat.div_def, Rat.zero_add, Rat.mul_inv_cancel _ (Rat.ne_of_gt (Rat.natCast_pos.2 h)), lottery]
    using w.mass_over (w.sum 0) 0

theorem isOver {count : Nat} (h : w.allBelow count) (total : Nat) : IsOver (w.over total) count := by
  induction w with
  | nil => exact nofun
  | cons j weight rest ih =>
    simp only [allBelow, Bool.and_eq_true, decide_eq_true_eq] at h
    exact List.forall_mem_cons.2 ⟨⟨h.1, share_nonneg ..⟩, ih h.2⟩

end Weights

theorem allFrom_iff (test : Nat → Bool) (first count : Nat) :
    allFrom test first count ↔ ∀ i, first ≤ i → i < first + count → test i := by
  induction count generalizing first <;> simp only [allFrom] <;> grind

@[simp] theorem allFrom_zero (test : Nat → Bool) (count : Nat) : allFrom test 0 count ↔ ∀ i < count, test i := by
  simp [allFrom_iff]
