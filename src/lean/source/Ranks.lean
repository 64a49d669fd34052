import Extremes

/-! At a discount of 1, ranks take the place of the discount. For a small θ, a move that can stop or
lead to a lower rank lowers the mean of the potential `1 − θ ^ (rank + 1)`. -/

/-- The potential of the states in a set, for θ = 2⁻ᵏ⁻¹. That of any other state is 1. -/
def potential (set : Nat → Bool) (rank : Nat → Nat) (k j : Nat) : Rat :=
  if set j then 1 - ((1 / 2) ^ (k + 1)) ^ (rank j + 1) else 1

theorem half_pow (k : Nat) : (0 : Rat) < (1 / 2) ^ (k + 1) ∧ ((1 / 2) ^ (k + 1) : Rat) < 1 := by
  induction k with
  | zero => grind
  | succ k ih => rw [Rat.pow_succ]; grind only

theorem pow_antitone {θ : Rat} (h : 0 < θ ∧ θ < 1) {a b : Nat} (le : a ≤ b) : θ ^ b ≤ θ ^ a := by
  induction le with
  | refl => exact Rat.le_refl
  | @step b _ ih =>
    have := Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt h.2) (Rat.le_of_lt (Rat.pow_pos h.1 (n := b)))
    rw [Rat.mul_one, ← Rat.pow_succ] at this
    exact Rat.le_trans this ih

theorem potential_bounds (set : Nat → Bool) (rank : Nat → Nat) (k j : Nat) :
    0 < potential set rank k j ∧ potential set rank k j ≤ 1 := by
  have θ := half_pow k
  have most := pow_antitone θ (Nat.le_add_left 1 (rank j))
  have least := Rat.pow_pos θ.1 (n := rank j + 1)
  rw [Rat.pow_one] at most
  unfold potential
  generalize ((1 / 2) ^ (k + 1) : Rat) = t at *
  generalize t ^ (rank j + 1) = s at *
  grind only

namespace Model
variable {m : Model} {i : Nat} {d : Lottery} {set p : Nat → Bool} {rank : Nat → Nat}

/-- The probability that the process goes on, and to a state that passes the test. -/
def chance (m : Model) (i : Nat) (d : Lottery) (p : Nat → Bool) : Rat :=
  m.ahead i d fun j => indicator (p j)

/-- The potential after a move, if each state that fails the test is in the set with a rank below `top`. -/
theorem ahead_potential (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d) (k top : Nat)
    (low : ∀ j < m.stateCount, p j = false → set j ∧ rank j < top) : m.ahead i d (potential set rank k) ≤
      1 - ((1 / 2) ^ (k + 1)) ^ top * (1 - m.chance i d p) := by
  have θ := half_pow k
  have t1 := Rat.pow_zero _ ▸ pow_antitone θ (Nat.zero_le top)
  have each (j) (hj : j < m.stateCount) : potential set rank k j ≤
      (1 - ((1 / 2) ^ (k + 1)) ^ top) + ((1 / 2) ^ (k + 1)) ^ top * indicator (p j) := by
    cases hp : p j
    · have := pow_antitone θ (low j hj hp).2
      simp only [potential, (low j hj hp).1, indicator, if_true]
      generalize (((1 / 2) ^ (k + 1) : Rat)) ^ top = t at *
      generalize (((1 / 2) ^ (k + 1) : Rat)) ^ (rank j + 1) = s at *
      clear θ low
      grind only
    · have := (potential_bounds set rank k j).2
      generalize (((1 / 2) ^ (k + 1) : Rat)) ^ top = t
      rw [show indicator true = 1 from rfl]
      clear θ t1 low
      grind only
  clear θ low
  generalize (((1 / 2) ^ (k + 1) : Rat)) ^ top = t at *
  have bound := ahead_mono valid hi move each
  rw [ahead_add, ahead_mul, ahead_const] at bound
  have := Rat.mul_le_mul_of_nonneg_left (ahead_one valid hi move) (c := 1 - t) (by grind only)
  unfold chance
  clear each
  grind only

theorem potential_drops (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d)
    (own : set i) (low : ∀ j, p j = false → set j ∧ rank j < rank i) (leaves : m.chance i d p < 1) :
    Eventually fun k => m.ahead i d (potential set rank k) < potential set rank k i := by
  refine (pow_vanishes (γ := 1 / 2) 1 (by grind) (by grind) ((Rat.lt_iff_sub_pos ..).1 leaves)).mono
    fun k small => ?_
  have bound := ahead_potential valid hi move k (rank i) fun j _ => low j
  have θ := half_pow k
  have less : ((1 / 2) ^ (k + 1) : Rat) < 1 - m.chance i d p := by
    have := θ.1
    rw [Rat.pow_succ] at this ⊢
    generalize ((1 / 2) ^ k : Rat) = t at small this
    clear bound θ low
    grind only
  have := Rat.mul_lt_mul_of_pos_left less (Rat.pow_pos θ.1 (n := rank i))
  rw [← Rat.pow_succ] at this
  rw [potential, if_pos own]
  clear small less θ low
  generalize (((1 / 2) ^ (k + 1) : Rat)) ^ (rank i + 1) = s at *
  generalize (((1 / 2) ^ (k + 1) : Rat)) ^ (rank i) = t at *
  grind only

theorem potential_stays (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d)
    (own : set i) (low : ∀ j, p j = false → set j ∧ rank j < rank i + 1) (stays : m.chance i d p = 0)
    (k : Nat) : m.ahead i d (potential set rank k) ≤ potential set rank k i := by
  have := ahead_potential valid hi move k (rank i + 1) fun j _ => low j
  rw [stays, show (1 - 0 : Rat) = 1 by grind only, Rat.mul_one] at this
  rwa [potential, if_pos own]

/-- The move can stop, or lead to a lower rank. -/
abbrev Progresses (m : Model) (rank : Nat → Nat) (i : Nat) (d : Lottery) : Prop :=
  m.chance i d (fun j => rank i ≤ rank j) < 1

/-- `converges`, with progress in place of a weight. -/
theorem Mixes.ranked {moves σ pay} {x : Nat → Rat} (mixes : m.Mixes moves σ) (one : m.discount = 1)
    (out : Nat → Bool)
    (each : ∀ i < m.stateCount, out i = false → (∀ n h, x i ≤ m.total pay σ n h i) ∨ ∀ d ∈ moves i,
      x i ≤ m.backup pay i d x ∧ m.Progresses rank i d ∧ m.chance i d out = 0)
    (hi : i < m.stateCount) (inside : out i = false) : EndsAbove (m.total pay σ · [] i) (x i) := by
  have ⟨k, drops⟩ : ∃ k, ∀ i < m.stateCount, ∀ d ∈ moves i, m.Progresses rank i d →
      m.ahead i d (potential (fun _ => true) rank k) < potential (fun _ => true) rank k i :=
    Eventually.some <| .all_lt fun i hi => .all_mem fun d hd => by
      by_cases h : m.Progresses rank i d
      · exact (potential_drops (set := fun _ => true) (rank := rank) mixes.valid hi
          (mixes.isMove i hi d hd) rfl (by simp) h).mono fun _ h _ => h
      · exact .always fun _ p => absurd p h
  refine mixes.converges out (fun j => (potential_bounds (fun _ => true) rank k j).1)
    (fun i hi inside => (each i hi inside).imp_right fun each d hd => ?_) hi inside
  rw [one, Rat.one_mul]
  exact ⟨(each d hd).1, drops i hi d hd (each d hd).2.1, (each d hd).2.2⟩

end Model
