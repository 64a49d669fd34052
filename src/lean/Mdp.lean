/-! # Part 1. What the theorems mean

States are numbered from 0, and so are the actions of each state. `Rat` is Lean's own type of exact
fractions. A definition that ends in `: Prop` is a statement, which may be true or false. -/

set_option autoImplicit false

/-- Numbered outcomes, each with its probability. -/
abbrev Lottery := List (Nat × Rat)

/-- The expected value of `f`: the sum of probability × `f outcome`. -/
def mean : Lottery → (Nat → Rat) → Rat
  | [], _ => 0
  | (outcome, p) :: rest, f => p * f outcome + mean rest f

/-- The sum of the probabilities. -/
abbrev mass (l : Lottery) : Rat := mean l fun _ => 1

/-- Every outcome is below `count`, and no probability is negative. -/
abbrev IsOver (l : Lottery) (count : Nat) : Prop := ∀ x ∈ l, x.1 < count ∧ 0 ≤ x.2

/-- An action pays its expected cost or reward, and draws the next state. If the probabilities sum
to less than 1, the rest is the chance that the process stops, and pays nothing more. -/
structure Action where
  payoff : Rat
  next : Lottery
  deriving Inhabited

inductive Objective | minimize | maximize

structure Model where
  objective : Objective
  discount : Rat
  stateCount : Nat
  /-- The actions that are available in each state. A terminal state has one, which stops. -/
  actions : Nat → List Action

/-- The states visited so far, each with the action taken there, the latest first. -/
abbrev History := List (Nat × Nat)

/-- A strategy sees the whole history and the present state, and draws an action. -/
abbrev Strategy := History → Nat → Lottery

/-- The strategy of following a policy, which sees only the present state. -/
def follow (policy : Nat → Lottery) : Strategy := fun _ i => policy i

/-- The lottery that takes action `a` for certain. -/
def take (a : Nat) : Lottery := [(a, 1)]

/-- `P n` holds for every `n` that is large enough. -/
def Eventually (P : Nat → Prop) : Prop := ∃ first, ∀ n ≥ first, P n

/-- The error that is allowed: `absolute + relative × |truth|`. -/
structure Tolerance where
  absolute : Rat
  relative : Rat

abbrev Tolerance.Accepts (t : Tolerance) (x truth : Rat) : Prop :=
  (x - truth).abs ≤ t.absolute + t.relative * truth.abs

/-- Part 3 lists what belongs to each state in blocks of 32. This finds the entry of state `i`. -/
def byState {α : Type} [Inhabited α] (blocks : List (List α)) (i : Nat) : α :=
  (blocks.getD (i / 32) []).getD (i % 32) default

namespace Model
variable (m : Model)

def actionCount (i : Nat) : Nat := (m.actions i).length
def action (i a : Nat) : Action := (m.actions i).getD a default

/-- The discount is in [0, 1), and each action's row is made of probabilities of real states. -/
def IsValid : Prop :=
  0 ≤ m.discount ∧ m.discount < 1 ∧ ∀ i < m.stateCount, ∀ a < m.actionCount i,
    IsOver (m.action i a).next m.stateCount ∧ mass (m.action i a).next ≤ 1

/-- By how much `x` is better than `y`. -/
def lead (x y : Rat) : Rat :=
  match m.objective with
  | .minimize => y - x
  | .maximize => x - y

/-- What action `a` is worth in state `i`, if each next state `j` is then worth `v j`. -/
def step (i a : Nat) (v : Nat → Rat) : Rat :=
  (m.action i a).payoff + m.discount * mean (m.action i a).next v

/-- The expected sum of discounted payoffs over `n` steps, from state `i` after history `h`. -/
def total (σ : Strategy) : (n : Nat) → (h : History) → (i : Nat) → Rat
  | 0, _, _ => 0
  | n + 1, h, i => mean (σ h i) fun a => m.step i a (total σ n ((i, a) :: h))

/-- Whatever the history, the strategy draws one of the available actions. -/
def Allows (σ : Strategy) : Prop :=
  ∀ h, ∀ i < m.stateCount, IsOver (σ h i) (m.actionCount i) ∧ mass (σ h i) = 1

/-- The strategy is allowed, and from each state `i` its total over `n` steps tends to `v i`. -/
def Earns (σ : Strategy) (v : Nat → Rat) : Prop :=
  m.Allows σ ∧ ∀ i < m.stateCount, ∀ ε > (0 : Rat),
    Eventually fun n => (m.total σ n [] i - v i).abs ≤ ε

/-- Some strategy earns `v`, and in the limit no strategy does better from any state. -/
def IsOptimum (v : Nat → Rat) : Prop :=
  (∃ σ, m.Earns σ v) ∧ ∀ σ, m.Allows σ → ∀ i < m.stateCount, ∀ ε > (0 : Rat),
    Eventually fun n => m.lead (m.total σ n [] i) (v i) ≤ ε

/-- Each claimed value is within the tolerance of the true one. `IsTrue` says which values are the
true ones: the optimum, or what the claimed policy earns. -/
def ValuesPass (IsTrue : (Nat → Rat) → Prop) (t : Tolerance) (claimed : Nat → Rat) : Prop :=
  ∃ v, IsTrue v ∧ ∀ i < m.stateCount, t.Accepts (claimed i) (v i)

/-- Each claimed action value is within the tolerance of one step from the true values. -/
def QPasses (IsTrue : (Nat → Rat) → Prop) (t : Tolerance) (q : Nat → List Rat) : Prop :=
  ∃ v, IsTrue v ∧ ∀ i < m.stateCount, ∀ a < m.actionCount i,
    t.Accepts ((q i).getD a 0) (m.step i a v)

/-- From each state, what the policy earns is within the tolerance of the optimum. -/
def PolicyPasses (t : Tolerance) (policy : Nat → Lottery) : Prop :=
  ∃ earned, m.Earns (follow policy) earned ∧ m.ValuesPass m.IsOptimum t earned

/-- The policy that takes the first of the best actions in each row of a Q table. -/
def greedy (q : Nat → List Rat) (i : Nat) : Lottery :=
  take <| (List.range (m.actionCount i)).foldl (init := 0) fun best a =>
    if m.lead ((q i).getD a 0) ((q i).getD best 0) > 0 then a else best

end Model

/-! # Part 2. The general proofs

Lean checks these, so a reader may skip to Part 3. They reduce each statement above to arithmetic
on one state at a time. -/

section
variable {count first : Nat} {f g v w claimed : Nat → Rat} {P Q : Nat → Prop} {m : Model}
  {σ : Strategy} {policy : Nat → Lottery} {q : Nat → List Rat} {t : Tolerance}
  {IsTrue : (Nat → Rat) → Prop}

theorem mean_le {l : Lottery} {s c : Rat} (hl : IsOver l count)
    (h : ∀ j < count, s * f j ≤ s * g j + c) : s * mean l f ≤ s * mean l g + c * mass l := by
  induction l with
  | nil => simp only [mean]; grind
  | cons x rest ih =>
    have ⟨hj, hp⟩ := hl x (by simp)
    have := Rat.mul_le_mul_of_nonneg_left (h _ hj) hp
    have := ih fun y hy => hl y (by simp [hy])
    simp only [mass, mean] at *
    grind

theorem mean_congr {l : Lottery} (hl : IsOver l count) (h : ∀ j < count, f j = g j) :
    mean l f = mean l g := by
  have := mean_le (f := f) (g := g) (s := 1) (c := 0) hl (by grind)
  have := mean_le (f := g) (g := f) (s := 1) (c := 0) hl (by grind)
  grind

theorem mean_const (l : Lottery) (c : Rat) : mean l (fun _ => c) = c * mass l := by
  induction l <;> simp only [mass, mean] at * <;> grind

theorem Eventually.and (p : Eventually P) (q : Eventually Q) : Eventually fun n => P n ∧ Q n :=
  have ⟨a, p⟩ := p; have ⟨b, q⟩ := q
  ⟨a + b, fun n _ => ⟨p n (by omega), q n (by omega)⟩⟩

theorem Eventually.mono (p : Eventually P) (h : ∀ n, P n → Q n) : Eventually Q :=
  p.imp fun _ p n hn => h n (p n hn)

theorem Eventually.some (p : Eventually P) : ∃ n, P n := p.imp fun n p => p n (Nat.le_refl n)

/-- γⁿ M tends to 0, because n (1 − γ) γⁿ ≤ 1. -/
theorem pow_vanishes {γ M ε : Rat} (h0 : 0 ≤ γ) (h1 : γ < 1) (hε : 0 < ε) :
    Eventually fun n => γ ^ n * M ≤ ε := by
  have bernoulli (n : Nat) : γ ^ n * (1 + n * (1 - γ)) ≤ 1 := by
    induction n with
    | zero => grind
    | succ n ih =>
      have hγ : 0 ≤ 1 - γ := by grind
      have := Rat.mul_nonneg (Rat.mul_nonneg (Rat.pow_nonneg h0 (n := n)) (Rat.mul_nonneg hγ hγ))
        (Rat.natCast_nonneg (a := n + 1))
      simp only [Rat.pow_succ, Rat.natCast_add, Rat.natCast_ofNat] at *
      grind
  refine ⟨(M / ((1 - γ) * ε)).ceil.toNat + 1, fun n hn => ?_⟩
  have : M / ((1 - γ) * ε) < n :=
    Std.lt_of_le_of_lt Rat.le_ceil (Rat.intCast_lt_intCast (b := n) |>.2 (by omega))
  have hM := (Rat.div_lt_iff (Rat.mul_pos (by grind) hε)).1 this
  have hn := Rat.pow_nonneg h0 (n := n)
  have := Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt hM) hn
  have := Rat.mul_le_mul_of_nonneg_left (bernoulli n) (Rat.le_of_lt hε)
  have := Rat.mul_nonneg hn (Rat.le_of_lt hε)
  grind

theorem bounded (f : Nat → Rat) (count : Nat) : ∃ M, 0 ≤ M ∧ ∀ i < count, f i ≤ M := by
  induction count with
  | zero => exact ⟨0, by grind⟩
  | succ k ih => have ⟨M, _⟩ := ih; exact ⟨max M (f k), by grind⟩

namespace Model

/-- The heart of the proof. If no step of a strategy falls below `v`, then its total over `n` steps
is at least `v − γⁿ M`, where `M` bounds `v`. A factor `s` of −1 turns the inequalities round. -/
theorem total_bound (valid : m.IsValid) (allowed : m.Allows σ) (s : Rat)
    (steps : ∀ h, ∀ i < m.stateCount, s * v i ≤ s * mean (σ h i) (m.step i · v))
    (i : Nat) (hi : i < m.stateCount) (ε : Rat) (hε : 0 < ε) :
    Eventually fun n => s * v i ≤ s * m.total σ n [] i + ε := by
  have ⟨h0, h1, rows⟩ := valid
  have ⟨M, hM, bound⟩ := bounded (s * v ·) m.stateCount
  suffices all : ∀ n h, ∀ i < m.stateCount, s * v i ≤ s * m.total σ n h i + m.discount ^ n * M from
    (pow_vanishes (M := M) h0 h1 hε).mono fun n _ => by have := all n [] i hi; grind
  intro n
  induction n with
  | zero => intro h i hi; have := bound i hi; simp only [total]; grind
  | succ n ih =>
    intro h i hi
    have each (a) (ha : a < m.actionCount i) : s * m.step i a v ≤
        s * m.step i a (m.total σ n ((i, a) :: h)) + m.discount ^ (n + 1) * M := by
      have ⟨over, sum⟩ := rows i hi a ha
      have := Rat.mul_le_mul_of_nonneg_left (mean_le over (ih ((i, a) :: h))) h0
      have := Rat.mul_le_mul_of_nonneg_left sum (Rat.mul_nonneg (Rat.pow_nonneg h0 (n := n + 1)) hM)
      simp only [step, Rat.pow_succ] at *
      grind only
    have := mean_le (allowed h i hi).1 each
    rw [(allowed h i hi).2, Rat.mul_one] at this
    exact Rat.le_trans (steps h i hi) this

/-- In state `i`, the policy is allowed and `v` solves its linear equation. -/
abbrev EarnsAt (m : Model) (policy : Nat → Lottery) (v : Nat → Rat) (i : Nat) : Prop :=
  (IsOver (policy i) (m.actionCount i) ∧ mass (policy i) = 1) ∧ mean (policy i) (m.step i · v) = v i

theorem earns_of (valid : m.IsValid) (h : ∀ i < m.stateCount, m.EarnsAt policy v i) :
    m.Earns (follow policy) v := by
  have allowed : m.Allows (follow policy) := fun _ i hi => (h i hi).1
  have side (s) := total_bound (v := v) valid allowed s fun _ i hi => by simp [follow, (h i hi).2]
  exact ⟨allowed, fun i hi ε hε =>
    ((side 1 i hi ε hε).and (side (-1) i hi ε hε)).mono (by grind [Rat.abs])⟩

theorem lead_eq (m : Model) : ∃ s : Rat, (s = 1 ∨ s = -1) ∧ ∀ x y, m.lead x y = s * y - s * x := by
  unfold lead
  cases m.objective
  · exact ⟨1, by grind⟩
  · exact ⟨-1, by grind⟩

theorem optimum_of (valid : m.IsValid) (earns : m.Earns σ v)
    (bellman : ∀ i < m.stateCount, ∀ a < m.actionCount i, m.lead (m.step i a v) (v i) ≤ 0) :
    m.IsOptimum v := by
  have ⟨s, _, lead⟩ := m.lead_eq
  refine ⟨⟨σ, earns⟩, fun τ allowed i hi ε hε => ?_⟩
  refine (total_bound (v := v) valid allowed s (fun h i hi => ?_) i hi ε hε).mono (by grind)
  have := mean_le (f := fun _ => v i) (g := (m.step i · v)) (s := s) (c := 0) (allowed h i hi).1
    fun a ha => by have := bellman i hi a ha; grind
  rw [mean_const, (allowed h i hi).2] at this
  grind

/-- `v` meets the description `IsTrue`, and no other values do. -/
def Only (m : Model) (IsTrue : (Nat → Rat) → Prop) (v : Nat → Rat) : Prop :=
  IsTrue v ∧ ∀ w, IsTrue w → ∀ i < m.stateCount, w i = v i

theorem Earns.only (hv : m.Earns σ v) : m.Only (m.Earns σ) v := by
  refine ⟨hv, fun w hw i hi => Classical.byContradiction fun _ => ?_⟩
  have hε : 0 < (w i - v i).abs / 3 := by grind [Rat.abs]
  have ⟨n, _⟩ := ((hv.2 i hi _ hε).and (hw.2 i hi _ hε)).some
  grind [Rat.abs]

theorem IsOptimum.only (hv : m.IsOptimum v) : m.Only m.IsOptimum v := by
  have ⟨s, hs, lead⟩ := m.lead_eq
  have le {v w} (hv : m.IsOptimum v) (hw : m.IsOptimum w) (i hi) : ¬ s * w i < s * v i := fun _ => by
    have ⟨σ, allowed, earns⟩ := hw.1
    have hε : 0 < (s * v i - s * w i) / 3 := by grind
    have ⟨n, far, near⟩ := ((hv.2 σ allowed i hi _ hε).and (earns i hi _ hε)).some
    rw [lead] at far
    rcases hs with rfl | rfl <;> grind [Rat.abs]
  refine ⟨hv, fun w hw i hi => ?_⟩
  have := le hv hw i hi
  have := le hw hv i hi
  rcases hs with rfl | rfl <;> grind

theorem Only.values_iff (h : m.Only IsTrue v) :
    m.ValuesPass IsTrue t claimed ↔ ∀ i < m.stateCount, t.Accepts (claimed i) (v i) :=
  ⟨fun ⟨w, hw, near⟩ i hi => h.2 w hw i hi ▸ near i hi, fun near => ⟨v, h.1, near⟩⟩

theorem Only.q_iff (h : m.Only IsTrue v) (valid : m.IsValid) : m.QPasses IsTrue t q ↔
    ∀ i < m.stateCount, ∀ a < m.actionCount i, t.Accepts ((q i).getD a 0) (m.step i a v) := by
  refine ⟨fun ⟨w, hw, near⟩ i hi a ha => ?_, fun near => ⟨v, h.1, near⟩⟩
  simpa only [step, mean_congr (valid.2.2 i hi a ha).1 (h.2 w hw)] using near i hi a ha

theorem Only.policy_iff (h : m.Only m.IsOptimum v) (earns : m.Earns (follow policy) w) :
    m.PolicyPasses t policy ↔ ∀ i < m.stateCount, t.Accepts (w i) (v i) :=
  ⟨fun ⟨u, hu, near⟩ i hi => earns.only.2 u hu i hi ▸ h.values_iff.1 near i hi,
    fun near => ⟨w, earns, h.values_iff.2 near⟩⟩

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

theorem Model.solved_of (same : v = w) (discount : 0 ≤ m.discount ∧ m.discount < 1)
    (h : ∀ i < m.stateCount, all (m.actions i) (m.isNoBetter w (w i)) ∧ m.EarnsAt policy w i) :
    m.IsValid ∧ m.IsOptimum v ∧ m.Earns (follow policy) v := by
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
  have valid : m.IsValid := ⟨discount.1, discount.2, fun i hi a ha => (each i hi a ha).1⟩
  have earns := earns_of valid fun i hi => (h i hi).2
  exact ⟨valid, optimum_of valid earns fun i hi a ha => (each i hi a ha).2, earns⟩

theorem next_states (size : Nat) (these : ∀ k < size, P (first + k))
    (earlier : ∀ i < first, P i) : ∀ i < first + size, P i := fun i _ =>
  if h : i < first then earlier i h else by
    simpa [show first + (i - first) = i by omega] using these (i - first) (by omega)

end

/-- Proves `∀ i < n, P i` by having the kernel compute each `P i`. It takes the states in runs of
the given sizes, which sum to `n`, since the kernel frees its memory only at the end of a run. -/
macro "check_states" sizes:num+ : tactic => do
  let mut (proof, first) := (← `(fun i h => absurd h (Nat.not_lt_zero i)), 0)
  for size in sizes do
    proof ← `(next_states (first := $(Lean.quote first)) $size (by decide +kernel) $proof)
    first := first + size.getNat
  `(tactic| exact $proof)

/-- Proves `¬ ∀ i < n, P i` by having the kernel compute `P` in the one state given. -/
macro "fails_in_state" i:num : tactic =>
  `(tactic| exact fun all => absurd (all $i (by decide +kernel)) (by decide +kernel))

-- Part 3 may be long, so it has no limit on time or depth. One proof at a time saves memory.
set_option maxHeartbeats 0
set_option maxRecDepth 1000000
set_option Elab.async false
