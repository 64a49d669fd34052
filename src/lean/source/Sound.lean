import BoundsSound

/-! From the ranges of the true values to the conclusions. -/

theorem Bound.decides_sound {t : Frac × Frac} {c b : Bound} {passes : Bool} {x y : Value}
    (relative : 0 ≤ t.2.value) (h : c.decides t b passes) (hx : c.range.Contains x)
    (hy : b.range.Contains y) : Tolerance.Accepts ⟨t.1.value, t.2.value⟩ x y ↔ passes = true := by
  cases hc : c.isInfinite <;> cases hb : b.isInfinite <;> cases x <;> cases y <;>
    simp only [range, hc, hb, Range.Contains, if_true, Bool.false_eq_true, if_false] at hx hy <;>
    cases passes <;> simp [decides, accepts, rejects, hc, hb, Tolerance.Accepts] at h ⊢
  all_goals rename_i x y
  · have := Rat.mul_le_mul_of_nonneg_left (c := t.2.value) (a := y.abs)
      (b := if b.high.value ≤ -b.low.value then -b.low.value else b.high.value)
      (by clear h; grind only [Rat.abs]) relative
    grind only [Rat.abs]
  · generalize hs : (if 0 ≤ (if b.low.value ≤ -b.high.value then -b.high.value else b.low.value)
      then (if b.low.value ≤ -b.high.value then -b.high.value else b.low.value) else 0) = size at h
    have := Rat.mul_le_mul_of_nonneg_left (c := t.2.value) (b := y.abs) (a := size)
      (by clear h; grind only [Rat.abs]) relative
    clear hs
    generalize t.2.value * y.abs = own, t.2.value * size = least at *
    grind only [Rat.abs]

theorem Claimed.decides_sound {t : Frac × Frac} {x : Claimed} {b : Bound} {passes : Bool} {y : Value}
    (relative : 0 ≤ t.2.value) (h : x.decides t b passes) (hy : b.range.Contains y) :
    Tolerance.Accepts ⟨t.1.value, t.2.value⟩ x.value y ↔ passes = true := by
  cases x with
  | finite x => exact Bound.decides_sound relative h (x := .finite x.value) ⟨Rat.le_refl, Rat.le_refl⟩ hy
  | infinite => exact Bound.decides_sound relative h (x := .infinite) trivial hy
  | nan => simpa [decides, value, Tolerance.Accepts] using h

theorem shown_sound {passes : Bool} {all : (Nat → Bool) → Bool} {test : Nat → Bool} {count : Nat}
    (h : shown passes all test) (spec : ∀ test, all test ↔ ∀ i < count, test i) :
    if passes then ∀ i < count, test i else ∃ i < count, test i := by
  have := spec fun i => test i == passes
  unfold shown at h
  cases passes <;> simp_all

namespace Certificate
variable {c : Certificate} {bounds : Array Bound} {i a : Nat} {v : Nat → Value} {passes : Bool}

abbrev Within (c : Certificate) (bounds : Array Bound) (v : Nat → Value) : Prop :=
  ∀ i < c.model.stateCount, (ranges bounds i).Contains (v i)

theorem actionBound_sound (valid : c.model.IsValid) (within : c.Within bounds v)
    (hi : i < c.model.stateCount) (ha : a < c.model.actionCount i) :
    (c.actionBound bounds i a).range.Contains (c.model.actionValue i a v) := by
  have over := (valid.2 i hi a ha).1
  have each (j) (hj : j < c.model.stateCount) :
      (match v j with | .finite _ => 1 | _ => 0) = indicator (!(ranges bounds j).isInfinite) ∧
      (ranges bounds j).low ≤ (match v j with | .finite x => x | _ => 0) ∧
      (match v j with | .finite x => x | _ => 0) ≤ (ranges bounds j).high := by
    have := within j hj
    generalize ranges bounds j = r, v j = x at this
    cases r <;> cases x <;> simp_all [Range.Contains, Range.isInfinite, Range.low, Range.high, indicator]
  have same : (c.actionBound bounds i a).isInfinite ↔ c.model.criterion = .totalUntil ∧ !c.model.target i ∧
      mean (c.model.action i a).next (fun j => match v j with | .finite _ => 1 | _ => 0) < 1 := by
    rw [mean_congr over fun j hj => (each j hj).1]
    simp [actionBound, escapes_iff, Model.Escapes, Model.chance, Model.ahead, mean_certainly,
      show c.model.criterion = c.criterion from rfl]
  unfold Bound.range Model.actionValue
  by_cases h : (c.actionBound bounds i a).isInfinite
  · rw [if_pos h]
    exact (if_pos (same.1 h)).symm ▸ (trivial : Range.infinite.Contains .infinite)
  · rw [if_neg h]
    refine cast (congrArg _ (if_neg (mt same.2 h)).symm) ?_
    simp only [Range.Contains, actionBound, lowStep, highStep, value_step, Rat.add_le_add_left,
      Bound.value_lower, Bound.value_upper]
    exact ⟨Rat.mul_le_mul_of_nonneg_left (mean_mono over fun j hj => (each j hj).2.1) valid.discount_nonneg,
      Rat.mul_le_mul_of_nonneg_left (mean_mono over fun j hj => (each j hj).2.2) valid.discount_nonneg⟩

theorem qIs_sound {q : Array (Array Claimed)} (valid : c.model.IsValid) (relative : 0 ≤ c.tolerance.2.value)
    (within : c.Within bounds v) (hi : i < c.model.stateCount) (h : c.qIs bounds passes q i) :
    (∀ a < c.model.actionCount i, c.question.tolerance.Accepts ((q.getD i #[]).getD a .nan).value
      (c.model.actionValue i a v)) ↔ passes = true := by
  have found := shown_sound h (count := c.model.actionCount i) fun _ => by simp [actionCount_eq]
  cases passes
  · have ⟨a, ha, h⟩ := found
    exact ⟨fun all => (Claimed.decides_sound relative h (actionBound_sound valid within hi ha)).1 (all a ha), nofun⟩
  · exact ⟨fun _ => rfl, fun _ a ha =>
      (Claimed.decides_sound relative (found a ha) (actionBound_sound valid within hi ha)).2 rfl⟩

theorem numbers_sound {policy objective} (valid : c.model.IsValid) (relative : 0 ≤ c.tolerance.2.value)
    (true_ranges : ∀ i < c.model.stateCount, c.model.Extreme policy objective i (ranges bounds i))
    (h : if passes then ∀ i < c.rows.size, c.numbersAre bounds passes i
      else ∃ i < c.rows.size, c.numbersAre bounds passes i) :
    (∀ v, c.question.values = some v →
      c.model.ValuesPass (c.model.Extreme policy objective) c.question.tolerance v) ∧
    (∀ q, c.question.q = some q →
      c.model.QPasses (c.model.Extreme policy objective) c.question.tolerance q) ↔ passes = true := by
  cases passes
  · have ⟨i, hi, h⟩ := h
    simp only [numbersAre, Bool.false_eq_true, if_false, Bool.or_eq_true, Option.any_eq_true] at h
    refine ⟨fun ⟨ofValues, ofQ⟩ => ?_, nofun⟩
    rcases h with ⟨values, given, h⟩ | ⟨q, given, h⟩
    · have ⟨v, within, all⟩ := Model.Satisfy.within (ofValues _ (congrArg (Option.map _) given)) true_ranges
      exact (Claimed.decides_sound relative h (within i hi)).1 (all i hi)
    · have ⟨v, within, all⟩ := Model.Satisfy.within (ofQ _ (congrArg (Option.map _) given)) true_ranges
      exact (qIs_sound valid relative within hi h).1 (all i hi)
  · simp only [numbersAre, if_true, Bool.and_eq_true, Option.all_eq_true] at h
    refine ⟨fun _ => rfl, fun _ => ⟨fun _ given => ?_, fun _ given => ?_⟩⟩
    all_goals obtain ⟨own, has, rfl⟩ := Option.map_eq_some_iff.1 given
    · exact ⟨_, true_ranges, fun v within i hi =>
        (Claimed.decides_sound relative ((h i hi).1 own has) (within i hi)).2 rfl⟩
    · exact ⟨_, true_ranges, fun v within i hi =>
        (qIs_sound valid relative within hi ((h i hi).2 own has)).2 rfl⟩

theorem policy_sound (relative : 0 ≤ c.policyTolerance.2.value)
    (optimum : ∀ i < c.model.stateCount, c.model.Optimum i (ranges c.optimum i))
    (earnings : ∀ i < c.model.stateCount, c.model.Earnings c.question.policy i (ranges c.earnings i))
    (h : if passes then ∀ i < c.rows.size, c.stateShows .policy passes i
      else ∃ i < c.rows.size, c.stateShows .policy passes i) :
    c.question.Passes .policy ↔ passes = true := by
  cases passes
  · have ⟨i, hi, h⟩ := h
    refine ⟨fun passes => ?_, nofun⟩
    have ⟨best, inBest, rest⟩ := Model.Satisfy.within passes optimum
    have ⟨earned, inEarned, all⟩ := Model.Satisfy.within rest earnings
    simp only [stateShows] at h
    split at h
    next start => exact (Bound.decides_sound relative h (inEarned i hi) (inBest i hi)).1 (all i hi start)
    next => exact h
  · refine ⟨fun _ => rfl, fun _ => ⟨_, optimum, fun best inBest => ⟨_, earnings, fun earned inEarned i hi start => ?_⟩⟩⟩
    have h := h i hi
    rw [stateShows, if_pos (show c.start.getD i false = true from start)] at h
    exact (Bound.decides_sound relative h (inEarned i hi) (inBest i hi)).2 rfl

theorem check_sound : IsSound question check := by
  intro c part passes listed
  simp only [check, List.mem_filter, Bool.and_eq_true, Bool.or_eq_true, allFrom_zero] at listed
  have ⟨_, ⟨⟨⟨header, states⟩, optimum⟩, earnings⟩, found⟩ := listed
  have valid := valid_sound header states
  have found := shown_sound found fun test => allFrom_zero test _
  have optimum (h : c.needsOptimum part) : ∀ i < c.model.stateCount, c.model.Optimum i (ranges c.optimum i) :=
    bounds_sound (policy := #[]) valid (optimum.resolve_left (by simp [h])).2
  have earnings (h : c.needsEarnings part) :
      ∀ i < c.model.stateCount, c.model.Earnings c.question.policy i (ranges c.earnings i) :=
    bounds_sound (policy := c.policy) valid (earnings.resolve_left (by simp [h])).2
  simp only [questionIsValid, Bool.and_eq_true, Frac.le_eq, Frac.value_zero, decide_eq_true_eq] at header
  simp only [stateIsValid, Bool.and_eq_true] at states
  refine ⟨valid, ⟨_, completes (fun _ => only 0) fun i hi => (states i hi).2⟩, ?_⟩
  cases part with
  | policy => exact policy_sound header.1.2 (optimum rfl) (earnings rfl) found
  | values =>
    cases evaluates : c.evaluates <;>
      simp only [Question.Passes, stateShows, show c.question.evaluates = c.evaluates from rfl, evaluates] at found ⊢
    · exact numbers_sound valid header.1.1 (optimum (by simp [needsOptimum, evaluates])) found
    · exact numbers_sound valid header.1.1 (earnings evaluates) found

end Certificate
