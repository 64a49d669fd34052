import Check
import FilterSound
import Rules

/-! Bounds that pass the checker's rules are ranges of the true values. -/

def Bound.range (b : Bound) : Range := if b.isInfinite then .infinite else .between b.low.value b.high.value

abbrev ranges (bounds : Array Bound) (i : Nat) : Range := (boundAt bounds i).range
abbrev ranks (bounds : Array Bound) (i : Nat) : Nat := (boundAt bounds i).rank

@[simp] theorem Bound.range_isInfinite (b : Bound) : b.range.isInfinite = b.isInfinite := by
  cases h : b.isInfinite <;> simp [range, h, Range.isInfinite]

@[simp] theorem Bound.value_lower (b : Bound) : b.lower.value = b.range.low := by
  cases h : b.isInfinite <;> simp [range, h, Range.low, lower]

@[simp] theorem Bound.value_upper (b : Bound) : b.upper.value = b.range.high := by
  cases h : b.isInfinite <;> simp [range, h, Range.high, upper]

@[simp] theorem lottery_only (a : Nat) : (only a).lottery 0 = certainly a := by
  simp [only, Weights.lottery, Weights.over, Weights.sum, certainly]
  decide +kernel

namespace Certificate
variable {c : Certificate} {bounds : Array Bound} {i a : Nat} {d : Weights}

theorem actionCount_eq : c.model.actionCount i = (c.rowsOf i).size := by
  simp [Model.actionCount, model, rowsOf]

theorem action_eq : c.model.action i a = (c.row i a).action := by
  simp only [Model.action, model, row, rowsOf]
  generalize c.rows.getD i #[] = rows
  by_cases h : a < rows.size <;> simp [h, Row.action, Weights.lottery, Weights.over]

theorem isMove_sound (h : c.isMove i d) : c.model.IsMove i (d.lottery 0) := by
  simp only [isMove, Bool.and_eq_true, decide_eq_true_eq] at h
  exact ⟨actionCount_eq ▸ d.isOver h.1 _, d.mass_eq h.2⟩

theorem valid_sound (question : c.questionIsValid) (states : ∀ i < c.rows.size, c.stateIsValid i) :
    c.model.IsValid := by
  constructor
  · simp only [questionIsValid, Bool.and_eq_true] at question
    have := question.2
    by_cases h : c.criterion = .discounted <;> simp [model, h] at this ⊢
    · exact ⟨this.1, Rat.not_le.1 this.2⟩
    · exact Rat.le_antisymm this.1 this.2
  · intro i hi a ha
    have state := states i hi
    simp only [stateIsValid, Bool.and_eq_true, allFrom_zero, rowIsValid] at state
    have ⟨⟨inside, stops⟩, pays⟩ := state.1 a (actionCount_eq ▸ ha)
    simp only [Model.payoff, Model.inTarget, action_eq, Row.action,
      show c.model.target = c.isTarget from rfl, show c.model.criterion = c.criterion from rfl]
    clear state states question
    refine ⟨Weights.isOver _ inside _, Weights.mass_le .., fun target => ?_, fun h => ?_, fun h => ?_⟩
    · cases next : (c.row i a).next
      · rfl
      · simp [target, next] at stops
    · simp [h, apply_ite Frac.value] at pays
      exact Rat.le_antisymm pays.1 pays.2
    · simp [h] at pays
      exact ⟨pays.1, fun target => Rat.le_antisymm (by simpa [target] using pays.2) pays.1⟩

theorem value_step (x : Nat → Frac) : (c.step i a x).value =
    c.model.payoff i a + c.model.discount * mean (c.model.action i a).next fun j => (x j).value := by
  simp only [step, Frac.value_add, Frac.value_mul, Weights.value_mean, Model.payoff, action_eq, Row.action]
  rw [Rat.add_comm, Rat.mul_comm]
  rfl

theorem value_chance (test : Bound → Bool) :
    (c.chance bounds i d test).value = c.model.chance i (d.lottery 0) fun j => test (boundAt bounds j) := by
  simp only [chance, Weights.value_mean, apply_ite Frac.value, Frac.value_one, Frac.value_zero,
    Model.chance, Model.ahead, action_eq, Row.action, indicator]

theorem ofItsRow_sound {test : Row → Bool} (h : c.ofItsRow i d test) : ∃ a, d = only a ∧ test (c.row i a) := by
  unfold ofItsRow at h
  split at h
  · exact ⟨_, rfl, h⟩
  · cases h

theorem lowHolds_iff : c.lowHolds bounds (c.pointsOf bounds) i d ↔
    (ranges bounds i).low ≤ c.model.backup c.model.payoff i (d.lottery 0) fun j => (ranges bounds j).low := by
  rw [lowHolds, Bool.or_eq_true, or_iff_right_of_imp]
  · simp [lowStep, value_step, Model.backup, Model.ahead, mean_add, mean_mul]
  · intro h
    obtain ⟨a, rfl, h⟩ := ofItsRow_sound h
    simpa [lowStep, mean_certainly, value_step, Model.payoff, action_eq, Row.action, show c.model.discount = c.discount.value from rfl]
      using Points.show_sound h

theorem highHolds_iff : c.highHolds bounds (c.pointsOf bounds) i d ↔
    c.model.backup c.model.payoff i (d.lottery 0) (fun j => (ranges bounds j).high) ≤ (ranges bounds i).high := by
  rw [highHolds, Bool.or_eq_true, or_iff_right_of_imp]
  · simp [highStep, value_step, Model.backup, Model.ahead, mean_add, mean_mul]
  · intro h
    obtain ⟨a, rfl, h⟩ := ofItsRow_sound h
    have negated := Points.show_sound h
    have neg (x : Rat) : -x = -1 * x := by rw [Rat.neg_mul, Rat.one_mul]
    simp only [Frac.value_neg] at negated
    conv at negated => enter [2, 2, 2, 2, j]; rw [neg]
    rw [mean_mul] at negated
    simp only [Frac.le_eq, decide_eq_true_eq, Weights.value_mean, lottery_only, mean_certainly, highStep,
      value_step, Model.payoff, action_eq, Row.action, show c.model.discount = c.discount.value from rfl]
    clear h neg
    grind only

theorem progresses_iff : c.progresses bounds i d ↔ c.model.Progresses (ranks bounds) i (d.lottery 0) := by
  simp [progresses, value_chance, Model.Progresses, Rat.not_le]

theorem escapes_iff : c.escapes bounds i d ↔ c.model.Escapes (ranges bounds) i (d.lottery 0) := by
  simp [escapes, value_chance, Model.Escapes, Rat.not_le, show c.model.target = c.isTarget from rfl]

theorem strays_iff : c.strays bounds i d ↔ c.model.Strays (ranges bounds) (ranks bounds) i (d.lottery 0) := by
  simp [strays, value_chance, Model.Strays, Rat.not_le]

theorem lowerRule_sound (h : c.lowerRule bounds (c.pointsOf bounds) i d) :
    c.model.LowerRule (ranges bounds) (ranks bounds) i (d.lottery 0) := by
  simp only [Model.LowerRule, ← lowHolds_iff, ← progresses_iff, ← escapes_iff, ← strays_iff,
    Bound.range_isInfinite, show c.model.criterion = c.criterion from rfl,
    show c.model.target = c.isTarget from rfl]
  unfold lowerRule at h
  split at h <;> simp_all

theorem upperRule_sound (h : c.upperRule bounds (c.pointsOf bounds) i d) :
    c.model.UpperRule (ranges bounds) (ranks bounds) i (d.lottery 0) := by
  simp only [Model.UpperRule, ← highHolds_iff, ← progresses_iff, ← escapes_iff,
    Bound.range_isInfinite, show c.model.criterion = c.criterion from rfl]
  unfold upperRule at h
  split at h <;> simp_all

abbrev policyOf (policy : Array (Option Weights)) : Policy := fun i => (policy.getD i none).map (·.lottery 0)

theorem completes {policy : Array (Option Weights)} (other : Nat → Weights)
    (h : ∀ i < c.rows.size, c.isMove i ((policy.getD i none).getD (other i))) :
    c.model.Completes (policyOf policy) fun i => ((policy.getD i none).getD (other i)).lottery 0 :=
  fun _ i hi => ⟨isMove_sound (h i hi), fun l => by
    simp only [policyOf]
    cases policy.getD i none <;> simp⟩

theorem ofEveryMove_sound {policy : Array (Option Weights)} {rule : Weights → Bool} {R : Lottery → Prop}
    (sound : ∀ d, rule d → R (d.lottery 0)) (h : c.ofEveryMove (policy.getD i none) i rule) :
    ∀ d ∈ c.model.openMoves (policyOf policy) i, R d := by
  simp only [Model.openMoves, policyOf]
  generalize policy.getD i none = own at h
  cases own with
  | some d => simpa using sound d h
  | none =>
    simp only [ofEveryMove, allFrom_zero] at h
    simpa [actionCount_eq] using fun a ha => sound _ (h a ha)

theorem bounds_sound {policy : Array (Option Weights)} {objective : Objective} (valid : c.model.IsValid)
    (h : ∀ i < c.rows.size, c.boundsHold bounds (c.pointsOf bounds) policy objective i) :
    ∀ i < c.model.stateCount, c.model.Extreme (policyOf policy) objective i (ranges bounds i) := by
  simp only [boundsHold, Bool.and_eq_true] at h
  refine Model.extreme_of valid (completes (fun i => only (boundAt bounds i).action) fun i hi => (h i hi).1)
    (Model.lowerRule_suffices (rank := ranks bounds)) (Model.upperRule_suffices (rank := ranks bounds))
    fun i hi => ?_
  have rules := (h i hi).2
  cases objective <;> simp only [Bool.and_eq_true] at rules
  · exact ⟨ofEveryMove_sound (fun _ => lowerRule_sound) rules.1, upperRule_sound rules.2⟩
  · exact ⟨ofEveryMove_sound (fun _ => upperRule_sound) rules.1, lowerRule_sound rules.2⟩

end Certificate
