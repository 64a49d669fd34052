import Induction

/-! From bounds on strategies to the ranges of the true values, and from those to verdicts. -/

namespace Model
variable {m : Model} {i : Nat} {σ : Strategy} {policy : Policy} {objective : Objective}
  {P Q : (Nat → Value) → Prop}

/-- The moves that a policy leaves open in a state. -/
def openMoves (m : Model) (policy : Policy) (i : Nat) : List Lottery :=
  match policy i with
  | some d => [d]
  | none => (List.range (m.actionCount i)).map certainly

theorem isMove_certainly {a : Nat} (h : a < m.actionCount i) : m.IsMove i (certainly a) :=
  ⟨by simpa [IsOver, certainly] using ⟨h, by decide⟩, mean_certainly ..⟩

theorem Follows.mixes (valid : m.IsValid) (follows : m.Follows policy σ) :
    m.Mixes (m.openMoves policy) σ where
  valid
  allowed h i hi := (follows h i hi).1
  isMove i hi d := by
    have ⟨move, same⟩ := follows [] i hi
    unfold openMoves
    split
    next l hl => exact fun hd => List.mem_singleton.1 hd ▸ same l hl ▸ move
    next =>
      simp only [List.mem_map, List.mem_range]
      exact fun ⟨a, ha, hd⟩ => hd ▸ isMove_certainly ha
  within h i hi g c := by
    have ⟨move, same⟩ := follows h i hi
    unfold openMoves
    split
    next l hl => exact fun each => each _ (by simp [same l hl])
    next =>
      intro each
      have := mean_mono (f := fun _ => c) (g := g) move.1 fun a ha =>
        mean_certainly a g ▸ each _ (List.mem_map_of_mem (List.mem_range.2 ha))
      rwa [mean_const, move.2, Rat.mul_one] at this

/-- `chosen` is a move in each state, and agrees with the policy. -/
abbrev Completes (m : Model) (policy : Policy) (chosen : Nat → Lottery) : Prop :=
  m.Follows policy fun _ => chosen

/-- A rule on single moves is enough for a bound on every strategy that mixes such moves. -/
def Suffices (m : Model) (rule : Nat → Lottery → Prop) (bound : Strategy → Nat → Prop) : Prop :=
  ∀ moves σ, m.Mixes moves σ → (∀ i < m.stateCount, ∀ d ∈ moves i, rule i d) →
    ∀ i < m.stateCount, bound σ i

/-- One side of a range must hold for every open move, and the other for one choice of them. -/
theorem extreme_of {r : Nat → Range} {lower upper : Nat → Lottery → Prop} {chosen : Nat → Lottery}
    (valid : m.IsValid) (completes : m.Completes policy chosen)
    (below : m.Suffices lower fun σ i => m.NotBelow σ i (r i))
    (above : m.Suffices upper fun σ i => m.NotAbove σ i (r i))
    (each : ∀ i < m.stateCount, match objective with
      | .minimize => (∀ d ∈ m.openMoves policy i, lower i d) ∧ upper i (chosen i)
      | .maximize => (∀ d ∈ m.openMoves policy i, upper i d) ∧ lower i (chosen i))
    (i : Nat) (hi : i < m.stateCount) : m.Extreme policy objective i (r i) := by
  have one : m.Mixes (fun i => [chosen i]) fun _ => chosen :=
    Follows.mixes (policy := fun i => some (chosen i)) valid
      fun h i hi => ⟨(completes h i hi).1, fun _ => Option.some.inj⟩
  cases objective
  · exact ⟨fun σ follows => below _ σ (follows.mixes valid) (fun i hi => (each i hi).1) i hi,
      _, completes, above _ _ one (fun i hi => by simpa using (each i hi).2) i hi⟩
  · exact ⟨fun σ follows => above _ σ (follows.mixes valid) (fun i hi => (each i hi).1) i hi,
      _, completes, below _ _ one (fun i hi => by simpa using (each i hi).2) i hi⟩

/-- Any two ranges of one true value meet. So no claim can both pass and fail. -/
theorem Extreme.meet {r s : Range} (hr : m.Extreme policy objective i r)
    (hs : m.Extreme policy objective i s) : ∃ v, r.Contains v ∧ s.Contains v := by
  have common {r s} (hr : m.Extreme policy objective i r) (hs : m.Extreme policy objective i s) :
      ∃ σ, m.NotBelow σ i r ∧ m.NotAbove σ i s := by
    cases objective
    · exact hs.2.imp fun σ h => ⟨hr.1 σ h.1, h.2⟩
    · exact hr.2.imp fun σ h => ⟨h.2, hs.1 σ h.1⟩
  have le {a b c d} (hr : m.Extreme policy objective i (.between a b))
      (hs : m.Extreme policy objective i (.between c d)) : a ≤ d :=
    have ⟨_, below, above⟩ := common hr hs
    (below.resolve_left above.1).le above.2
  match r, s with
  | .infinite, .infinite => exact ⟨.infinite, trivial, trivial⟩
  | .infinite, .between .. => exact (common hr hs).elim fun _ h => absurd h.1 h.2.1
  | .between .., .infinite => exact (common hs hr).elim fun _ h => absurd h.1 h.2.1
  | .between a b, .between c d =>
    rcases Rat.le_total (a := a) (b := c) with h | h
    · exact ⟨.finite c, ⟨h, le hs hr⟩, Rat.le_refl, le hs hs⟩
    · exact ⟨.finite a, ⟨Rat.le_refl, le hr hr⟩, h, le hr hs⟩

/-- What holds throughout some ranges of the true values holds somewhere in any others. -/
theorem Satisfy.within {r : Nat → Range} (h : m.Satisfy (m.Extreme policy objective) P)
    (ranges : ∀ i < m.stateCount, m.Extreme policy objective i (r i)) :
    ∃ v, (∀ i < m.stateCount, (r i).Contains (v i)) ∧ P v := by
  have ⟨s, others, all⟩ := h
  have ⟨v, hv⟩ := Classical.axiomOfChoice
    (r := fun i v => i < m.stateCount → (r i).Contains v ∧ (s i).Contains v) fun i =>
      if hi : i < m.stateCount then ((ranges i hi).meet (others i hi)).imp fun _ h _ => h
      else ⟨.nan, fun h => absurd h hi⟩
  exact ⟨v, fun i hi => (hv i hi).1, all v fun i hi => (hv i hi).2⟩

end Model
