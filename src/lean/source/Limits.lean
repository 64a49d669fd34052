import Meaning

/-! Facts about means and limits. -/

section
variable {count : Nat} {f g : Nat → Rat} {P Q : Nat → Prop} {l : Lottery}

theorem mean_mono (hl : IsOver l count) (h : ∀ j < count, f j ≤ g j) : mean l f ≤ mean l g := by
  induction l with
  | nil => exact Rat.le_refl
  | cons x rest ih =>
    have ⟨hj, hp⟩ := hl x (by simp)
    have := Rat.mul_le_mul_of_nonneg_left (h _ hj) hp
    have := ih fun y hy => hl y (by simp [hy])
    simp only [mean]
    grind only

theorem mean_congr (hl : IsOver l count) (h : ∀ j < count, f j = g j) : mean l f = mean l g :=
  Rat.le_antisymm (mean_mono hl fun j hj => h j hj ▸ Rat.le_refl)
    (mean_mono hl fun j hj => h j hj ▸ Rat.le_refl)

theorem mean_add (l : Lottery) (f g : Nat → Rat) :
    mean l (fun j => f j + g j) = mean l f + mean l g := by
  induction l <;> simp only [mean] <;> grind only

theorem mean_mul (l : Lottery) (c : Rat) (f : Nat → Rat) :
    mean l (fun j => c * f j) = c * mean l f := by
  induction l <;> simp only [mean] <;> grind only

theorem mean_const (l : Lottery) (c : Rat) : mean l (fun _ => c) = c * mass l := by
  simpa only [Rat.mul_one] using mean_mul l c fun _ => 1

theorem Eventually.and (p : Eventually P) (q : Eventually Q) : Eventually fun n => P n ∧ Q n :=
  have ⟨a, p⟩ := p
  have ⟨b, q⟩ := q
  ⟨a + b, fun n _ => ⟨p n (by omega), q n (by omega)⟩⟩

theorem Eventually.mono (p : Eventually P) (h : ∀ n, P n → Q n) : Eventually Q :=
  p.imp fun _ p n hn => h n (p n hn)

theorem Eventually.some (p : Eventually P) : ∃ n, P n := p.imp fun n p => p n (Nat.le_refl n)

theorem Eventually.always (h : ∀ n, P n) : Eventually P := ⟨0, fun n _ => h n⟩

theorem Eventually.all_mem {α : Type} {R : α → Nat → Prop} {items : List α}
    (h : ∀ x ∈ items, Eventually (R x)) : Eventually fun n => ∀ x ∈ items, R x n := by
  induction items with
  | nil => exact .always (by simp)
  | cons x rest ih =>
    rw [List.forall_mem_cons] at h
    exact (h.1.and (ih h.2)).mono fun _ both => by simpa using both

theorem Eventually.all_lt {R : Nat → Nat → Prop} (h : ∀ i < count, Eventually (R i)) :
    Eventually fun n => ∀ i < count, R i n := by
  simpa using Eventually.all_mem (items := List.range count) (R := R) (by simpa using h)

theorem multiple_exceeds (a : Rat) {b : Rat} (hb : 0 < b) : Eventually fun n => a ≤ n * b := by
  refine ⟨(a / b).ceil.toNat + 1, fun n hn => Rat.le_of_lt ((Rat.div_lt_iff hb).1 ?_)⟩
  exact Std.lt_of_le_of_lt Rat.le_ceil (Rat.intCast_lt_intCast (b := n) |>.2 (by omega))

/-- γⁿ M tends to 0, because n (1 − γ) γⁿ ≤ 1. -/
theorem pow_vanishes {γ ε : Rat} (M : Rat) (h0 : 0 ≤ γ) (h1 : γ < 1) (hε : 0 < ε) :
    Eventually fun n => γ ^ n * M ≤ ε := by
  have bernoulli (n : Nat) : γ ^ n * (1 + n * (1 - γ)) ≤ 1 := by
    induction n with
    | zero => grind
    | succ n ih =>
      have hγ : 0 ≤ 1 - γ := by grind only
      have := Rat.mul_nonneg (Rat.mul_nonneg (Rat.pow_nonneg h0 (n := n)) (Rat.mul_nonneg hγ hγ))
        (Rat.natCast_nonneg (a := n + 1))
      simp only [Rat.pow_succ, Rat.natCast_add, Rat.natCast_ofNat] at *
      grind only
  refine (multiple_exceeds M (Rat.mul_pos (a := 1 - γ) (by grind only) hε)).mono fun n hM => ?_
  have hn := Rat.pow_nonneg h0 (n := n)
  have := Rat.mul_le_mul_of_nonneg_left hM hn
  have := Rat.mul_le_mul_of_nonneg_left (bernoulli n) (Rat.le_of_lt hε)
  have := Rat.mul_nonneg hn (Rat.le_of_lt hε)
  grind only

theorem EndsAbove.le {x y : Rat} (above : EndsAbove f x) (below : EndsBelow f y) : x ≤ y :=
  Rat.not_lt.1 fun _ => by
    have hε : 0 < (x - y) / 3 := by grind only
    have ⟨n, _⟩ := ((above _ hε).and (below _ hε)).some
    grind only

end
