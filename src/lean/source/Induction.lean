import Limits

/-! From inequalities on one step to bounds on a strategy's total. A *move* is a lottery over the
actions of a state. Only lower bounds are treated, since an upper bound is one on the negated pay. -/

/-- The move that takes action `a` for certain. -/
def certainly (a : Nat) : Lottery := [(a, 1)]

theorem mean_certainly (a : Nat) (f : Nat → Rat) : mean (certainly a) f = f a := by
  simp only [certainly, mean, Rat.one_mul, Rat.add_zero]

/-- 1 if `b` holds, and 0 if not. -/
def indicator (b : Bool) : Rat := if b then 1 else 0

namespace Model
variable {m : Model} {i n : Nat} {d : Lottery} {f g x w : Nat → Rat} {σ : Strategy}
  {pay : Nat → Nat → Rat} {moves : Nat → List Lottery}

abbrev IsMove (m : Model) (i : Nat) (d : Lottery) : Prop := IsOver d (m.actionCount i) ∧ mass d = 1

/-- The mean of `f` over the next state. -/
def ahead (m : Model) (i : Nat) (d : Lottery) (f : Nat → Rat) : Rat :=
  mean d fun a => mean (m.action i a).next f

/-- Bellman's operator for one move. -/
def backup (m : Model) (pay : Nat → Nat → Rat) (i : Nat) (d : Lottery) (f : Nat → Rat) : Rat :=
  mean d (pay i) + m.discount * m.ahead i d f

theorem IsValid.discount_nonneg (valid : m.IsValid) : 0 ≤ m.discount := by
  have := valid.1
  grind only

theorem ahead_mono (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d)
    (h : ∀ j < m.stateCount, f j ≤ g j) : m.ahead i d f ≤ m.ahead i d g :=
  mean_mono move.1 fun a ha => mean_mono (valid.2 i hi a ha).1 h

theorem ahead_add (f g : Nat → Rat) :
    m.ahead i d (fun j => f j + g j) = m.ahead i d f + m.ahead i d g := by
  simp only [ahead, mean_add]

theorem ahead_mul (c : Rat) (f : Nat → Rat) : m.ahead i d (fun j => c * f j) = c * m.ahead i d f := by
  simp only [ahead, mean_mul]

theorem ahead_const (c : Rat) : m.ahead i d (fun _ => c) = c * m.ahead i d fun _ => 1 := by
  simpa only [Rat.mul_one] using ahead_mul (m := m) (i := i) (d := d) c fun _ => 1

theorem ahead_one (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d) :
    m.ahead i d (fun _ => 1) ≤ 1 := by
  have := mean_mono (g := fun _ => 1) move.1 fun a ha => (valid.2 i hi a ha).2.1
  exact Rat.le_trans this (move.2 ▸ Rat.le_refl : mass d ≤ 1)

theorem total_add (p q : Nat → Nat → Rat) (n : Nat) (h : History) :
    m.total (fun i a => p i a + q i a) σ n h = fun i => m.total p σ n h i + m.total q σ n h i := by
  induction n generalizing h with
  | zero => simp only [total, Rat.add_zero]
  | succ n ih =>
    simp only [total, ih, mean_add, mean_mul]
    grind only

theorem total_mul (c : Rat) (p : Nat → Nat → Rat) (n : Nat) (h : History) :
    m.total (fun i a => c * p i a) σ n h = fun i => c * m.total p σ n h i := by
  induction n generalizing h with
  | zero => simp only [total, Rat.mul_zero]
  | succ n ih =>
    simp only [total, ih, mean_add, mean_mul]
    grind only

theorem backup_mul (c : Rat) :
    m.backup (fun i a => c * pay i a) i d (fun j => c * x j) = c * m.backup pay i d x := by
  simp only [backup, mean_mul, ahead_mul]
  grind only

theorem endsBelow_of_negated {y : Rat}
    (h : EndsAbove (m.total (fun i a => -1 * pay i a) σ · [] i) (-1 * y)) :
    EndsBelow (m.total pay σ · [] i) y := fun ε hε =>
  (h ε hε).mono fun n => by
    simp only [total_mul]
    grind only

/-- Whatever the history, the strategy draws from a mixture of these moves. -/
structure Mixes (m : Model) (moves : Nat → List Lottery) (σ : Strategy) : Prop where
  valid : m.IsValid
  allowed : ∀ h, ∀ i < m.stateCount, m.IsMove i (σ h i)
  isMove : ∀ i < m.stateCount, ∀ d ∈ moves i, m.IsMove i d
  within : ∀ h, ∀ i < m.stateCount, ∀ g c, (∀ d ∈ moves i, c ≤ mean d g) → c ≤ mean (σ h i) g

theorem Mixes.step (mixes : m.Mixes moves σ) {c : Rat} (h : History) (hi : i < m.stateCount)
    (below : ∀ h, ∀ j < m.stateCount, g j ≤ m.total pay σ n h j)
    (each : ∀ d ∈ moves i, c ≤ m.backup pay i d g) : c ≤ m.total pay σ (n + 1) h i := by
  refine Rat.le_trans
    (mixes.within h i hi (fun a => pay i a + m.discount * mean (m.action i a).next g) c ?_)
    (mean_mono (mixes.allowed h i hi).1 fun a ha => Rat.add_le_add_left.2 ?_)
  · simpa only [mean_add, mean_mul, backup, ahead] using each
  · exact Rat.mul_le_mul_of_nonneg_left (mean_mono (mixes.valid.2 i hi a ha).1 (below _))
      mixes.valid.discount_nonneg

/-- A vector that starts below the totals, and that no move lowers, stays below them. -/
theorem Mixes.invariant (mixes : m.Mixes moves σ) (start : ∀ i < m.stateCount, x i ≤ 0)
    (each : ∀ i < m.stateCount, ∀ d ∈ moves i, x i ≤ m.backup pay i d x) (n : Nat) :
    ∀ h, ∀ i < m.stateCount, x i ≤ m.total pay σ n h i := by
  induction n with
  | zero => exact fun _ => start
  | succ n ih => exact fun h i hi => mixes.step h hi ih (each i hi)

/-- The heart of the proof. If no move lowers `x`, and each shrinks a positive weight `w`, then the
total over `n` steps is at least `x − ρⁿ M w` for some ρ < 1. A state is excused if its bound is known
already. Nothing is said of the states that are `out`, and no move may lead to them. -/
theorem Mixes.converges (mixes : m.Mixes moves σ) (out : Nat → Bool) (positive : ∀ i, 0 < w i)
    (each : ∀ i < m.stateCount, out i = false → (∀ n h, x i ≤ m.total pay σ n h i) ∨ ∀ d ∈ moves i,
      x i ≤ m.backup pay i d x ∧ m.discount * m.ahead i d w < w i ∧
      m.ahead i d (fun j => indicator (out j)) = 0)
    (hi : i < m.stateCount) (inside : out i = false) : EndsAbove (m.total pay σ · [] i) (x i) := by
  have ⟨ρ, ρ0, ρ1, shrinks⟩ : ∃ ρ : Rat, 0 ≤ ρ ∧ ρ < 1 ∧ ∀ i < m.stateCount, ∀ d ∈ moves i,
      m.discount * m.ahead i d w < w i → m.discount * m.ahead i d w ≤ ρ * w i := by
    have small (M : Rat) {ε : Rat} := pow_vanishes (γ := 1 / 2) (ε := ε) M (by grind) (by grind)
    have all : Eventually fun k => ∀ i < m.stateCount, ∀ d ∈ moves i,
        m.discount * m.ahead i d w < w i → m.discount * m.ahead i d w ≤ (1 - (1 / 2) ^ k) * w i :=
      .all_lt fun i _ => .all_mem fun d _ => by
        by_cases less : m.discount * m.ahead i d w < w i
        · exact (small (w i) ((Rat.lt_iff_sub_pos ..).1 less)).mono (by grind only)
        · exact .always fun _ h => absurd h less
    have ⟨k, all, _⟩ := (all.and (small 1 (ε := 1) (by decide))).some
    have := Rat.pow_pos (a := 1 / 2) (n := k) (by grind)
    exact ⟨_, by grind only, by grind only, all⟩
  have ⟨M, start⟩ := (Eventually.all_lt (count := m.stateCount)
    fun i _ => multiple_exceeds (x i) (positive i)).some
  have all (n : Nat) : ∃ C : Rat, ∀ h, ∀ i < m.stateCount,
      x i + -(ρ ^ n * M) * w i + -C * indicator (out i) ≤ m.total pay σ n h i := by
    induction n with
    | zero => exact ⟨0, fun h i hi => by have := start i hi; simp only [total]; grind⟩
    | succ n ih =>
      have ⟨C, ih⟩ := ih
      have ⟨D, crude⟩ := (Eventually.all_lt (count := m.stateCount) fun i _ =>
        .all_mem (items := moves i) fun d _ => multiple_exceeds (b := 1)
          (x i + -(ρ ^ (n + 1) * M) * w i - m.backup pay i d
            fun j => x j + -(ρ ^ n * M) * w j + -C * indicator (out j)) (by decide)).some
      refine ⟨D, fun h i hi => ?_⟩
      have scale (n : Nat) := Rat.mul_nonneg (Rat.pow_nonneg ρ0 (n := n)) (Rat.natCast_nonneg (a := M))
      cases isOut : out i
      · rw [show indicator false = 0 from rfl]
        rcases each i hi isOut with known | each
        · have := known (n + 1) h
          have := Rat.mul_nonneg (scale (n + 1)) (Rat.le_of_lt (positive i))
          grind only
        · refine mixes.step h hi ih fun d hd => ?_
          have ⟨holds, less, closed⟩ := each d hd
          have := Rat.mul_le_mul_of_nonneg_left (shrinks i hi d hd less) (scale n)
          simp only [backup, ahead_add, ahead_mul, closed, Rat.pow_succ] at holds ⊢
          clear each crude ih shrinks
          grind only
      · refine mixes.step h hi ih fun d hd => ?_
        have := crude i hi d hd
        rw [show indicator true = 1 from rfl]
        clear each crude ih shrinks
        grind only
  refine fun ε hε => (pow_vanishes (M * w i) ρ0 ρ1 hε).mono fun n _ => ?_
  have ⟨C, bound⟩ := all n
  have := bound [] i hi
  rw [inside, show indicator false = 0 from rfl] at this
  clear each all bound shrinks
  grind only

/-- With a discount below 1, every move shrinks the weight 1. -/
theorem Mixes.discounted (mixes : m.Mixes moves σ) (criterion : m.criterion = .discounted)
    (each : ∀ i < m.stateCount, ∀ d ∈ moves i, x i ≤ m.backup pay i d x) (hi : i < m.stateCount) :
    EndsAbove (m.total pay σ · [] i) (x i) := by
  have ⟨γ0, γ1⟩ := if_pos criterion ▸ mixes.valid.1
  refine mixes.converges (w := fun _ => 1) (fun _ => false) (fun _ => by decide)
    (fun i hi _ => .inr fun d hd => ⟨each i hi d hd, ?_, ?_⟩) hi rfl
  · have := Rat.mul_le_mul_of_nonneg_left (ahead_one mixes.valid hi (mixes.isMove i hi d hd)) γ0
    clear each
    grind only
  · exact (ahead_const 0).trans (Rat.zero_mul _)

theorem Mixes.discounted_above (mixes : m.Mixes moves σ) (criterion : m.criterion = .discounted)
    (each : ∀ i < m.stateCount, ∀ d ∈ moves i, m.backup pay i d x ≤ x i) (hi : i < m.stateCount) :
    EndsBelow (m.total pay σ · [] i) (x i) :=
  endsBelow_of_negated <| mixes.discounted (x := fun j => -1 * x j) criterion (hi := hi)
    fun i hi d hd => by
      have := each i hi d hd
      rw [backup_mul]
      grind only

end Model
