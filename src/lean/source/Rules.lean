import Ranks

/-! For each criterion and each side of a range: a rule on single moves that is enough. -/

def Range.isInfinite : Range → Bool
  | .infinite => true
  | _ => false

def Range.low : Range → Rat
  | .between low _ => low
  | _ => 0

def Range.high : Range → Rat
  | .between _ high => high
  | _ => 0

namespace Model
variable {m : Model} {i : Nat} {d : Lottery} {r : Nat → Range} {rank : Nat → Nat} {σ : Strategy}
  {moves : Nat → List Lottery}

/-- Among the infinite states, the move can stop or lead to a lower rank, or surely rises no higher. -/
abbrev Strays (m : Model) (r : Nat → Range) (rank : Nat → Nat) (i : Nat) (d : Lottery) : Prop :=
  m.chance i d (fun j => !(r j).isInfinite || rank i ≤ rank j) < 1 ∨
  m.chance i d (fun j => !(r j).isInfinite || rank i < rank j) = 0

/-- Outside the target, the move can stop or lead to an infinite state. -/
abbrev Escapes (m : Model) (r : Nat → Range) (i : Nat) (d : Lottery) : Prop :=
  m.target i = false ∧ m.chance i d (fun j => !(r j).isInfinite) < 1

def LowerRule (m : Model) (r : Nat → Range) (rank : Nat → Nat) (i : Nat) (d : Lottery) : Prop :=
  let holds := (r i).low ≤ m.backup m.payoff i d fun j => (r j).low
  match m.criterion, (r i).isInfinite with
  | .discounted, false => holds
  | .reach, false => (r i).low ≤ 0 ∨ holds ∧ m.Progresses rank i d
  | .totalUntil, false => holds ∨ m.Escapes r i d
  | .totalUntil, true => holds ∧ m.target i = false ∧ m.Strays r rank i d
  | _, true => False

def UpperRule (m : Model) (r : Nat → Range) (rank : Nat → Nat) (i : Nat) (d : Lottery) : Prop :=
  let holds := m.backup m.payoff i d (fun j => (r j).high) ≤ (r i).high
  match m.criterion, (r i).isInfinite with
  | .discounted, false => holds
  | .reach, false => holds ∧ 0 ≤ (r i).high
  | .totalUntil, false => holds ∧ m.Progresses rank i d ∧ ¬ m.Escapes r i d
  | .totalUntil, true => True
  | _, true => False

theorem IsValid.discount_one (valid : m.IsValid) (h : m.criterion ≠ .discounted) : m.discount = 1 := by
  simpa only [if_neg h] using valid.1

theorem Mixes.nonempty (mixes : m.Mixes moves σ) (hi : i < m.stateCount) : ∃ d, d ∈ moves i :=
  Classical.byContradiction fun none => by
    have := mixes.within [] i hi (fun _ => 0) 1 fun d hd => absurd ⟨d, hd⟩ none
    rw [mean_const] at this
    grind only

theorem ahead_target (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d)
    (target : m.target i) (f : Nat → Rat) : m.ahead i d f = 0 := by
  rw [ahead, mean_congr (g := fun _ => 0) move.1, mean_const, Rat.zero_mul]
  exact fun a ha => by rw [(valid.2 i hi a ha).2.2.1 target, mean]

theorem mean_inTarget (move : m.IsMove i d) : mean d (m.inTarget i) = indicator (m.target i) :=
  (mean_const d (indicator (m.target i))).trans (by rw [move.2, Rat.mul_one])

theorem chance_nonneg (valid : m.IsValid) (hi : i < m.stateCount) (move : m.IsMove i d)
    (p : Nat → Bool) : 0 ≤ m.chance i d p := by
  have := ahead_mono (f := fun _ => 0) (g := fun j => indicator (p j)) valid hi move
    fun j _ => by cases p j <;> decide
  rwa [ahead_const, Rat.zero_mul] at this

theorem chance_split (p : Nat → Bool) :
    m.chance i d p + m.chance i d (fun j => !p j) = m.ahead i d fun _ => 1 := by
  rw [chance, chance, ← ahead_add]
  congr 1
  funext j
  cases p j <;> decide +kernel

/-- A probability is never negative. -/
theorem Mixes.reach_nonneg (mixes : m.Mixes moves σ) (criterion : m.criterion = .reach) :
    ∀ n h, ∀ i < m.stateCount, 0 ≤ m.total m.payoff σ n h i :=
  mixes.invariant (x := fun _ => 0) (fun _ _ => Rat.le_refl) fun i hi d hd => by
    have move := mixes.isMove i hi d hd
    rw [backup, ahead_const, mean_congr move.1 fun a ha => (mixes.valid.2 i hi a ha).2.2.2.1 criterion,
      mean_inTarget move, indicator]
    grind only

/-- The probability of arriving is at most the potential `z`, and so an infinite state misses the
target. A multiple of `z` pays for the moves that escape, so any other state misses it or earns `low`. -/
theorem Mixes.until_below (mixes : m.Mixes moves σ) (criterion : m.criterion = .totalUntil)
    (rule : ∀ i < m.stateCount, ∀ d ∈ moves i, m.LowerRule r rank i d) (hi : i < m.stateCount) :
    m.NotBelow σ i (r i) := by
  have valid := mixes.valid
  have one := valid.discount_one (by simp [criterion])
  have ⟨k, slack⟩ : ∃ k, ∀ i < m.stateCount, ∀ d ∈ moves i,
      let z := potential (fun j => (r j).isInfinite) rank k
      m.backup m.inTarget i d z < z i ∨
      m.backup m.inTarget i d z ≤ z i ∧ (r i).low ≤ m.backup m.payoff i d fun j => (r j).low := by
    refine Eventually.some <| .all_lt fun i hi => .all_mem fun d hd => ?_
    have move := mixes.isMove i hi d hd
    have rule := rule i hi d hd
    have away (h : m.target i = false) (z) : m.backup m.inTarget i d z = m.ahead i d z := by
      rw [backup, mean_inTarget move, h, one, Rat.one_mul]
      exact Rat.zero_add _
    cases own : (r i).isInfinite <;> simp only [LowerRule, criterion, own] at rule
    · refine .always fun k => ?_
      have bounds := potential_bounds (fun j => (r j).isInfinite) rank k
      simp only [show potential (fun j => (r j).isInfinite) rank k i = 1 by simp [potential, own]]
      have most := Rat.le_trans (ahead_mono valid hi move fun j _ => (bounds j).2) (ahead_one valid hi move)
      rcases rule with holds | ⟨target, escapes⟩
      · refine .inr ⟨?_, holds⟩
        cases target : m.target i
        · rwa [away target]
        · rw [backup, mean_inTarget move, ahead_target valid hi move target, target, one]
          decide +kernel
      · refine .inl ?_
        have ⟨top, high⟩ := (Eventually.all_lt (count := m.stateCount) (R := fun j n => rank j < n)
          fun j _ => ⟨rank j + 1, fun _ h => h⟩).some
        have bound := ahead_potential (set := fun j => (r j).isInfinite) (rank := rank)
          (p := fun j => !(r j).isInfinite) valid hi move k top fun j hj _ => ⟨by simp_all, high j hj⟩
        have := Rat.mul_pos (Rat.pow_pos (half_pow k).1 (n := top)) ((Rat.lt_iff_sub_pos ..).1 escapes)
        rw [away target]
        generalize ((1 / 2) ^ (k + 1) : Rat) ^ top * _ = t at bound this
        exact Std.lt_of_le_of_lt bound (by clear bound away bounds most high escapes; grind only)
    · have ⟨holds, target, strays⟩ := rule
      simp only [away target]
      rcases strays with drops | stays
      · exact (potential_drops (set := fun j => (r j).isInfinite) (rank := rank) valid hi move own
          (by simp) drops).mono fun _ => .inl
      · exact .always fun k => .inr ⟨potential_stays (set := fun j => (r j).isInfinite) valid hi move own
          (by simp [Nat.lt_succ_iff]) stays k, holds⟩
  have bounds := potential_bounds (fun j => (r j).isInfinite) rank k
  have below (h : (r i).isInfinite) : potential (fun j => (r j).isInfinite) rank k i < 1 := by
    have := Rat.pow_pos (half_pow k).1 (n := rank i + 1)
    rw [potential, if_pos h]
    generalize ((1 / 2) ^ (k + 1) : Rat) ^ (rank i + 1) = t at this
    clear slack bounds rule
    grind only
  generalize potential (fun j => (r j).isInfinite) rank k = z at slack bounds below
  clear rule
  cases range : r i with
  | infinite =>
    refine ⟨criterion, fun arrives => Rat.not_le.2 (below (range ▸ rfl)) (arrives.le ?_)⟩
    refine endsBelow_of_negated fun ε hε => .always fun n => ?_
    have := mixes.invariant (pay := fun i a => -1 * m.inTarget i a) (x := fun j => -1 * z j)
      (fun j _ => by have := (bounds j).1; clear slack; grind only)
      (fun j hj d hd => by have := slack j hj d hd; rw [backup_mul]; clear slack; grind only) n [] i hi
    clear slack
    grind only
  | between low high =>
    have ⟨M, start, each⟩ : ∃ M : Nat, (∀ i < m.stateCount, (r i).low ≤ M * z i) ∧
        ∀ i < m.stateCount, ∀ d ∈ moves i, (r i).low - m.backup m.payoff i d (fun j => (r j).low) ≤
          M * (z i - m.backup m.inTarget i d z) := by
      refine Eventually.some <| .and (.all_lt fun i _ => multiple_exceeds _ (bounds i).1) <|
        .all_lt fun i hi => .all_mem fun d hd => ?_
      rcases slack i hi d hd with less | ⟨le, holds⟩
      · exact multiple_exceeds _ ((Rat.lt_iff_sub_pos ..).1 less)
      · refine .always fun M => Rat.le_trans ?_
          (Rat.mul_nonneg Rat.natCast_nonneg ((Rat.le_iff_sub_nonneg ..).1 le))
        clear slack
        grind only
    clear slack below
    have bound := mixes.invariant (pay := fun i a => m.payoff i a + -M * m.inTarget i a)
      (x := fun j => (r j).low + -M * z j) (fun j hj => by have := start j hj; clear each start; grind only)
      fun j hj d hd => by
        have := each j hj d hd
        simp only [backup, mean_add, mean_mul, ahead_add, ahead_mul] at this ⊢
        clear each start
        grind only
    refine Classical.or_iff_not_imp_left.2 fun misses ε hε => ?_
    have arrives := Classical.not_not.1 fun h => misses ⟨criterion, h⟩
    have hM := Rat.natCast_nonneg (a := M)
    have ⟨δ, hδ, small⟩ : ∃ δ : Rat, 0 < δ ∧ δ * M ≤ ε :=
      have ⟨n, h⟩ := (pow_vanishes (γ := 1 / 2) M (by grind only) (by grind only) hε).some
      ⟨_, Rat.pow_pos (by grind only), h⟩
    refine (arrives δ hδ).mono fun n near => ?_
    have total := bound n [] i hi
    simp only [total_add, total_mul, range, Range.low] at total
    have := Rat.mul_le_mul_of_nonneg_left near hM
    have := Rat.mul_le_mul_of_nonneg_left (bounds i).2 hM
    clear each start bound arrives misses bounds
    grind only

theorem Mixes.until_above (mixes : m.Mixes moves σ) (criterion : m.criterion = .totalUntil)
    (rule : ∀ i < m.stateCount, ∀ d ∈ moves i, m.UpperRule r rank i d) (hi : i < m.stateCount)
    (finite : (r i).isInfinite = false) :
    ¬ m.Misses σ i ∧ EndsBelow (m.total m.payoff σ · [] i) (r i).high := by
  have valid := mixes.valid
  have one := valid.discount_one (by simp [criterion])
  have each (i) (hi : i < m.stateCount) (finite : (r i).isInfinite = false) (d) (hd : d ∈ moves i) :
      (m.backup m.payoff i d (fun j => (r j).high) ≤ (r i).high ∧
        1 ≤ m.backup m.inTarget i d fun _ => 1) ∧
      m.Progresses rank i d ∧ m.chance i d (fun j => (r j).isInfinite) = 0 := by
    have move := mixes.isMove i hi d hd
    have own := rule i hi d hd
    simp only [UpperRule, criterion, finite] at own
    have ⟨holds, progresses, stays⟩ := own
    suffices h : (1 ≤ m.backup m.inTarget i d fun _ => 1) ∧ m.chance i d (fun j => (r j).isInfinite) = 0 from
      ⟨⟨holds, h.1⟩, progresses, h.2⟩
    rw [backup, mean_inTarget move, one]
    cases target : m.target i
    · have := Rat.not_lt.1 fun h => stays ⟨target, h⟩
      have := chance_split (m := m) (i := i) (d := d) fun j => (r j).isInfinite
      have := chance_nonneg valid hi move fun j => (r j).isInfinite
      have := ahead_one valid hi move
      rw [show indicator false = 0 from rfl]
      clear rule own stays holds progresses
      grind only
    · simp only [chance, ahead_target valid hi move target]
      decide +kernel
  constructor
  · exact fun misses => misses.2 <| mixes.ranked (x := fun _ => 1) one (fun j => (r j).isInfinite)
      (fun i hi finite => .inr fun d hd => (each i hi finite d hd).imp_left (·.2)) hi finite
  · refine endsBelow_of_negated <| mixes.ranked (rank := rank) (x := fun j => -1 * (r j).high) one
      (fun j => (r j).isInfinite) (fun i hi finite => .inr fun d hd => ?_) hi finite
    refine (each i hi finite d hd).imp_left fun ⟨holds, _⟩ => ?_
    rw [backup_mul]
    clear rule each
    grind only

theorem Range.eq_between {s : Range} (h : s.isInfinite = false) : s = .between s.low s.high := by
  cases s <;> first | rfl | cases h

theorem lowerRule_suffices : m.Suffices (m.LowerRule r rank) fun σ i => m.NotBelow σ i (r i) := by
  intro moves σ mixes rule i hi
  by_cases sums : m.criterion = .totalUntil
  · exact mixes.until_below sums rule hi
  have finite (i) (hi : i < m.stateCount) : (r i).isInfinite = false := by
    have ⟨d, hd⟩ := mixes.nonempty hi
    have := rule i hi d hd
    clear rule
    cases h : (r i).isInfinite <;> cases c : m.criterion <;> simp_all [LowerRule]
  show m.NotBelow σ i (r i)
  rw [Range.eq_between (finite i hi)]
  refine .inr ?_
  cases criterion : m.criterion with
  | totalUntil => exact absurd criterion sums
  | discounted =>
    refine mixes.discounted (x := fun j => (r j).low) criterion (fun i hi d hd => ?_) hi
    simpa only [LowerRule, criterion, finite i hi] using rule i hi d hd
  | reach =>
    refine mixes.ranked (rank := rank) (x := fun j => (r j).low)
      (mixes.valid.discount_one (by simp [criterion])) (fun _ => false) (fun i hi _ => ?_) hi rfl
    by_cases zero : (r i).low ≤ 0
    · exact .inl fun n h => Rat.le_trans zero (mixes.reach_nonneg criterion n h i hi)
    · refine .inr fun d hd => ?_
      have := rule i hi d hd
      simp only [LowerRule, criterion, finite i hi, zero, false_or] at this
      exact ⟨this.1, this.2, (ahead_const 0).trans (Rat.zero_mul _)⟩

theorem upperRule_suffices : m.Suffices (m.UpperRule r rank) fun σ i => m.NotAbove σ i (r i) := by
  intro moves σ mixes rule i hi
  show m.NotAbove σ i (r i)
  cases own : (r i).isInfinite
  case true => revert own; cases r i <;> simp [Range.isInfinite, NotAbove]
  rw [Range.eq_between own]
  by_cases sums : m.criterion = .totalUntil
  · exact mixes.until_above sums rule hi own
  have each (i) (hi : i < m.stateCount) (d) (hd : d ∈ moves i) :
      m.backup m.payoff i d (fun j => (r j).high) ≤ (r i).high ∧
      (m.criterion = .reach → 0 ≤ (r i).high) := by
    have := rule i hi d hd
    clear rule own
    cases h : (r i).isInfinite <;> cases c : m.criterion <;> simp_all [UpperRule]
  clear rule
  refine ⟨fun misses => sums misses.1, ?_⟩
  cases criterion : m.criterion with
  | totalUntil => exact absurd criterion sums
  | discounted =>
    exact mixes.discounted_above (x := fun j => (r j).high) criterion
      (fun i hi d hd => (each i hi d hd).1) hi
  | reach =>
    refine endsBelow_of_negated fun ε hε => .always fun n => ?_
    have := mixes.invariant (pay := fun i a => -1 * m.payoff i a) (x := fun j => -1 * (r j).high)
      (fun j hj => by
        have ⟨d, hd⟩ := mixes.nonempty hj
        have := (each j hj d hd).2 criterion
        clear each
        grind only)
      (fun j hj d hd => by have := (each j hj d hd).1; rw [backup_mul]; clear each; grind only) n [] i hi
    clear each
    grind only

end Model
