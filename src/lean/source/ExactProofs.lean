import Exact
import Extremes

/-! Reduces each statement of a `--lean` file to arithmetic on one state at a time. -/

section
variable {count first : Nat} {f v w claimed : Nat → Rat} {P : Nat → Prop} {m : Model}
  {moves : Nat → Lottery} {q : Nat → List Rat} {t : Tolerance} {given : Policy} {objective : Objective}

namespace Model

/-- What action `a` is worth in state `i`, if each next state `j` is then worth `v j`. -/
def step (m : Model) (i a : Nat) (v : Nat → Rat) : Rat :=
  m.payoff i a + m.discount * mean (m.action i a).next v

theorem backup_eq (i : Nat) (d : Lottery) : m.backup m.payoff i d v = mean d (m.step i · v) := by
  simp only [backup, ahead, step, mean_add, mean_mul]

/-- In state `i`, the policy is allowed and `v` solves its linear equation. -/
abbrev EarnsAt (m : Model) (moves : Nat → Lottery) (v : Nat → Rat) (i : Nat) : Prop :=
  m.IsMove i (moves i) ∧ mean (moves i) (m.step i · v) = v i

theorem exact_of (discounted : m.criterion = .discounted) (valid : m.IsValid)
    (completes : m.Completes given moves) (earns : ∀ i < m.stateCount, m.EarnsAt moves v i)
    (best : ∀ i < m.stateCount, ∀ d ∈ m.openMoves given i, match objective with
      | .minimize => v i ≤ mean d (m.step i · v)
      | .maximize => mean d (m.step i · v) ≤ v i) : m.IsExactly (m.Extreme given objective) v := by
  refine extreme_of (r := fun i => .between (v i) (v i)) valid completes
    (lower := fun i d => v i ≤ m.backup m.payoff i d v) (upper := fun i d => m.backup m.payoff i d v ≤ v i)
    (fun _ _ mixes rule _ hi => .inr (mixes.discounted discounted rule hi))
    (fun _ _ mixes rule _ hi =>
      ⟨fun misses => (nomatch discounted.symm.trans misses.1), mixes.discounted_above discounted rule hi⟩)
    fun i hi => ?_
  simp only [backup_eq, (earns i hi).2, Rat.le_refl, and_true]
  cases objective <;> exact best i hi

theorem earns_of (discounted : m.criterion = .discounted) (valid : m.IsValid)
    (h : ∀ i < m.stateCount, m.EarnsAt moves v i) : m.Earns (follow moves) v :=
  exact_of discounted valid (fun _ i hi => ⟨(h i hi).1, fun _ => Option.some.inj⟩) h fun i hi d hd => by
    rw [List.mem_singleton.1 hd, (h i hi).2]
    split <;> exact Rat.le_refl

theorem optimum_of (discounted : m.criterion = .discounted) (valid : m.IsValid)
    (h : ∀ i < m.stateCount, m.EarnsAt moves v i)
    (bellman : ∀ i < m.stateCount, ∀ a < m.actionCount i, m.lead (m.step i a v) (v i) ≤ 0) :
    m.IsOptimum v :=
  exact_of discounted valid (fun _ i hi => ⟨(h i hi).1, nofun⟩) h fun i hi d hd => by
    obtain ⟨a, ha, rfl⟩ := List.mem_map.1 hd
    have := bellman i hi a (List.mem_range.1 ha)
    simp only [mean_certainly]
    unfold lead at this
    clear h bellman hd
    grind only

theorem IsExactly.satisfy_iff {R : (Nat → Value) → Prop} {S : Prop}
    (exact : m.IsExactly (m.Extreme given objective) v)
    (h : ∀ x, (∀ i < m.stateCount, x i = .finite (v i)) → (R x ↔ S)) :
    m.Satisfy (m.Extreme given objective) R ↔ S := by
  have same {x : Value} {y : Rat} (h : (Range.between y y).Contains x) : x = .finite y := by
    cases x
    · exact congrArg _ (Rat.le_antisymm h.2 h.1)
    all_goals exact h.elim
  refine ⟨fun satisfy => ?_, fun s => ⟨_, exact, fun x within => (h x fun i hi => same (within i hi)).2 s⟩⟩
  have ⟨x, within, holds⟩ := satisfy.within exact
  exact (h x fun i hi => same (within i hi)).1 holds

abbrev Near (t : Tolerance) (x y : Rat) : Prop := (x - y).abs ≤ t.absolute + t.relative * y.abs

theorem values_iff (exact : m.IsExactly (m.Extreme given objective) v) :
    m.ValuesPass (m.Extreme given objective) t (finite claimed) ↔
    ∀ i < m.stateCount, Near t (claimed i) (v i) :=
  exact.satisfy_iff fun _ same => forall₂_congr fun i hi => by rw [same i hi]; rfl

theorem q_iff (discounted : m.criterion = .discounted) (valid : m.IsValid)
    (exact : m.IsExactly (m.Extreme given objective) v) :
    m.QPasses (m.Extreme given objective) t (finiteTable q) ↔
    ∀ i < m.stateCount, ∀ a < m.actionCount i, Near t ((q i).getD a 0) (m.step i a v) :=
  exact.satisfy_iff fun x same => forall₂_congr fun i hi => forall₂_congr fun a ha => by
    simp only [actionValue, discounted, reduceCtorEq, false_and, if_false]
    rw [mean_congr (g := v) (valid.2 i hi a ha).1 fun j hj => by rw [same j hj]]
    rfl

theorem policy_iff (optimum : m.IsOptimum v) (earns : m.Earns given w) :
    m.PolicyPasses everywhere t given ↔ ∀ i < m.stateCount, Near t (w i) (v i) :=
  IsExactly.satisfy_iff optimum fun _ best => IsExactly.satisfy_iff earns fun _ earned =>
    forall₂_congr fun i hi => by simp only [best i hi, earned i hi, everywhere, true_implies]; rfl

end Model

/-! The kernel is slow on `Rat`, on instances and on pattern matching, and quick on `Nat` and on bare
recursors. So the pass over the whole model uses these equivalents. -/

noncomputable def nth {α : Type} (d : α) (l : List α) : Nat → α :=
  l.rec (fun _ => d) fun x _ rest i => i.rec x fun k _ => rest k

theorem byState_eq {α : Type} [Inhabited α] (blocks : List (List α)) :
    byState blocks = fun i => nth default (nth [] blocks (i.div 32)) (i.mod 32) := by
  have {β} (d : β) (l i) : nth d l i = l.getD i d := by
    induction l generalizing i with
    | nil => rfl
    | cons _ _ ih => cases i; rfl; exact ih _
  simp only [this]
  rfl

/-- `(gains − losses) / den + mean l f`, in whole numbers, if no probability is negative. -/
noncomputable def addMean (f : Nat → Rat) (l : Lottery) : (gains losses den : Nat) → Rat :=
  l.rec (fun gains losses => mkRat (Int.subNatNat gains losses)) fun x _ rest gains losses den =>
    x.rec fun j p => p.rec fun pNum pDen _ _ => (f j).rec fun fNum fDen _ _ =>
      let d := pDen.mul fDen
      let old := d.div (den.gcd d)
      let new := pNum.natAbs.mul (den.div (den.gcd d))
      fNum.rec (fun n => rest ((gains.mul old).add (n.mul new)) (losses.mul old) (den.mul old))
        fun n => rest (gains.mul old) ((losses.mul old).add (n.succ.mul new)) (den.mul old)

theorem addMean_eq {l : Lottery} (hl : IsOver l count) (gains losses den : Nat) (h : 0 < den) :
    addMean f l gains losses den = (gains - losses) / den + mean l f := by
  induction l generalizing gains losses den with
  | nil =>
    simp [addMean, mean, Rat.mkRat_eq_div, Int.subNatNat_eq_coe, Rat.add_zero, Rat.intCast_natCast]
  | cons x rest ih =>
    obtain ⟨j, p⟩ := x
    have hp := Int.natAbs_of_nonneg (Rat.num_nonneg.2 (hl (j, p) (by simp)).2)
    replace ih := ih fun y hy => hl y (by simp [hy])
    simp only [addMean, mean] at ih hp ⊢
    generalize f j = y
    obtain ⟨⟨pNum, pDen, hpd, hr⟩, yNum, yDen, hyd, _⟩ := p, y
    have ho := Nat.div_gcd_pos_of_pos_right den (Nat.pos_of_ne_zero (Nat.mul_ne_zero hpd hyd))
    have lcm (d : Nat) : ((den * (d / den.gcd d) : Nat) : Rat) = (d * (den / den.gcd d) : Nat) := by
      rw [← Nat.mul_div_assoc _ (Nat.gcd_dvd_right ..), ← Nat.mul_div_assoc _ (Nat.gcd_dvd_left ..),
        Nat.mul_comm]
    specialize lcm (pDen * yDen)
    cases yNum <;> refine (ih _ _ _ (Nat.mul_pos h ho)).trans ?_
    all_goals
      simp only [Nat.mul_eq, Nat.add_eq, show Nat.div = (· / ·) from rfl, Rat.mk_eq_mkRat] at hp ⊢
      clear ih hl hr
      generalize pDen * yDen / _ = old, den / den.gcd _ = new, pNum.natAbs = k at *
      subst hp
      have cast {n : Nat} (h : n ≠ 0) : (n : Rat) ≠ 0 := mt Rat.natCast_eq_zero_iff.1 h
      have := And.intro (cast hpd) (cast hyd)
      have := And.intro (cast (Nat.ne_of_gt h)) (cast (Nat.ne_of_gt ho))
      simp only [Rat.mkRat_eq_div, Rat.natCast_mul, Rat.natCast_add, Int.ofNat_eq_natCast,
        ← Int.neg_ofNat_succ, Rat.intCast_neg, Rat.intCast_natCast] at *
      grind only

noncomputable def all {α : Type} (l : List α) (test : α → Bool) : Bool :=
  l.rec true fun x _ rest => (test x).rec false rest

theorem all_iff {α : Type} (l : List α) (test : α → Bool) : all l test ↔ ∀ x ∈ l, test x := by
  induction l with
  | nil => simp [all]
  | cons x _ ih => simp only [all] at *; cases h : test x <;> simp_all

/-- The row is made of probabilities, and the action is no better than `value`. -/
noncomputable def Model.isNoBetter (m : Model) (v : Nat → Rat) (value : Rat) (a : Action) : Bool :=
  all a.next (fun x => x.1.blt m.stateCount && x.2.num.rec (fun _ => true) fun _ => false) &&
  addMean (fun _ => 1) a.next 0 0 1 ≤ 1 &&
  m.lead (a.payoff + m.discount * addMean v a.next 0 0 1) value ≤ 0

theorem Model.solved_of (same : v = w) (discounted : m.criterion = .discounted)
    (noTarget : m.target = fun _ => false) (discount : 0 ≤ m.discount ∧ m.discount < 1)
    (h : ∀ i < m.stateCount, all (m.actions i) (m.isNoBetter w (w i)) ∧ m.EarnsAt moves w i) :
    m.IsValid ∧ m.IsOptimum v ∧ m.Earns (follow moves) v := by
  subst same
  have each (i) (hi : i < m.stateCount) (a) (ha : a < m.actionCount i) :
      (IsOver (m.action i a).next m.stateCount ∧ mass (m.action i a).next ≤ 1) ∧
      m.lead (m.step i a v) (v i) ≤ 0 := by
    have checked := (all_iff ..).1 (h i hi).1 (m.action i a) (by grind [action, actionCount])
    simp only [isNoBetter, Bool.and_eq_true, all_iff, decide_eq_true_eq, Nat.blt_eq] at checked
    have over : IsOver (m.action i a).next m.stateCount := fun x hx => by
      have ⟨inside, sign⟩ := checked.1.1 x hx
      refine ⟨inside, Rat.num_nonneg.1 ?_⟩
      generalize x.2.num = n at sign
      cases n; exact Int.natCast_nonneg _; cases sign
    have quick (f) : addMean f (m.action i a).next 0 0 1 = mean (m.action i a).next f := by
      rw [addMean_eq over 0 0 1 (by decide)]; grind only
    rw [quick, quick] at checked
    exact ⟨⟨over, checked.1.2⟩, checked.2⟩
  have valid : m.IsValid := ⟨by rwa [if_pos discounted], fun i hi a ha =>
    ⟨(each i hi a ha).1.1, (each i hi a ha).1.2, by simp [discounted, noTarget]⟩⟩
  have earns (i hi) := (h i hi).2
  exact ⟨valid, optimum_of discounted valid earns fun i hi a ha => (each i hi a ha).2,
    earns_of discounted valid earns⟩

theorem no_states : ∀ i < 0, P i := nofun

/-- The kernel frees its memory only at the end of a computation, so it takes the states in runs. -/
theorem next_states (size : Nat) (these : ∀ k < size, P (first + k))
    (earlier : ∀ i < first, P i) : ∀ i < first + size, P i := fun i _ =>
  if h : i < first then earlier i h else by
    simpa [show first + (i - first) = i by omega] using these (i - first) (by omega)

theorem fails_in (i : Nat) (h : i < count ∧ ¬ P i) : ¬ ∀ i < count, P i := fun all => h.2 (all i h.1)

end
