/-! ## What a verdict means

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

/-- The discounted total, the probability of reaching the target, or the total until then. -/
inductive Criterion | discounted | reach | totalUntil deriving DecidableEq
inductive Objective | minimize | maximize deriving DecidableEq

structure Model where
  criterion : Criterion
  objective : Objective
  discount : Rat
  stateCount : Nat
  actions : Nat → List Action
  target : Nat → Bool

/-- The states visited so far, each with the action taken there, the latest first. -/
abbrev History := List (Nat × Nat)

/-- A strategy sees the whole history and the present state, and draws an action. -/
abbrev Strategy := History → Nat → Lottery

/-- A policy sees only the present state, and may leave states out. -/
abbrev Policy := Nat → Option Lottery

/-- `P n` holds for every `n` that is large enough. -/
def Eventually (P : Nat → Prop) : Prop := ∃ first, ∀ n ≥ first, P n

/-- In the limit `f` is at least `x`, or at most `x`. Lean's core has no real numbers. -/
def EndsAbove (f : Nat → Rat) (x : Rat) : Prop := ∀ ε > 0, Eventually fun n => x - ε ≤ f n
def EndsBelow (f : Nat → Rat) (x : Rat) : Prop := ∀ ε > 0, Eventually fun n => f n ≤ x + ε

/-- Only a claim can hold `nan`, which stands for NaN and for minus infinity. -/
inductive Value | finite (x : Rat) | infinite | nan
inductive Range | between (low high : Rat) | infinite

def Range.Contains : Range → Value → Prop
  | .between low high, .finite x => low ≤ x ∧ x ≤ high
  | .infinite, .infinite => True
  | _, _ => False

structure Tolerance where
  absolute : Rat
  relative : Rat

def Tolerance.Accepts (t : Tolerance) : (claimed truth : Value) → Prop
  | .finite x, .finite y => (x - y).abs ≤ t.absolute + t.relative * y.abs
  | .infinite, .infinite => True
  | _, _ => False

/-- A true value for each state, given by the ranges that it lies in. -/
abbrev Truth := Nat → Range → Prop

namespace Model
variable (m : Model)

def actionCount (i : Nat) : Nat := (m.actions i).length
def action (i a : Nat) : Action := (m.actions i).getD a ⟨0, []⟩
def payoff (i a : Nat) : Rat := (m.action i a).payoff
def inTarget (i _ : Nat) : Rat := if m.target i then 1 else 0

/-- Rows are probabilities of real states, and the process stops in the target. Under `reach` the
target alone pays, and pays 1, so that the total is the probability of reaching it. -/
def IsValid : Prop :=
  (if m.criterion = .discounted then 0 ≤ m.discount ∧ m.discount < 1 else m.discount = 1) ∧
  ∀ i < m.stateCount, ∀ a < m.actionCount i,
    IsOver (m.action i a).next m.stateCount ∧ mass (m.action i a).next ≤ 1 ∧
    (m.target i → (m.action i a).next = []) ∧
    (m.criterion = .reach → m.payoff i a = m.inTarget i a) ∧
    (m.criterion = .totalUntil → 0 ≤ m.payoff i a ∧ (m.target i → m.payoff i a = 0))

/-- The expected discounted sum of `pay` over `n` steps, from state `i` after history `h`. -/
def total (pay : Nat → Nat → Rat) (σ : Strategy) : (n : Nat) → (h : History) → (i : Nat) → Rat
  | 0, _, _ => 0
  | n + 1, h, i => mean (σ h i) fun a =>
    pay i a + m.discount * mean (m.action i a).next (total pay σ n ((i, a) :: h))

/-- The strategy always draws an available action, and does as the policy says where that speaks. -/
def Follows (policy : Policy) (σ : Strategy) : Prop :=
  ∀ h, ∀ i < m.stateCount, (IsOver (σ h i) (m.actionCount i) ∧ mass (σ h i) = 1) ∧
    ∀ l, policy i = some l → σ h i = l

/-- A total until the target is infinite if the probability of arriving does not tend to 1. -/
def Misses (σ : Strategy) (i : Nat) : Prop :=
  m.criterion = .totalUntil ∧ ¬ EndsAbove (m.total m.inTarget σ · [] i) 1

/-- From state `i`, the strategy's value is not below the range, or is not above it. -/
def NotBelow (σ : Strategy) (i : Nat) : Range → Prop
  | .between low _ => m.Misses σ i ∨ EndsAbove (m.total m.payoff σ · [] i) low
  | .infinite => m.Misses σ i
def NotAbove (σ : Strategy) (i : Nat) : Range → Prop
  | .between _ high => ¬ m.Misses σ i ∧ EndsBelow (m.total m.payoff σ · [] i) high
  | .infinite => True

/-- The least, or the greatest, of the values of the strategies that follow a policy. -/
def Extreme (policy : Policy) : Objective → Truth
  | .minimize, i, r =>
    (∀ σ, m.Follows policy σ → m.NotBelow σ i r) ∧ ∃ σ, m.Follows policy σ ∧ m.NotAbove σ i r
  | .maximize, i, r =>
    (∀ σ, m.Follows policy σ → m.NotAbove σ i r) ∧ ∃ σ, m.Follows policy σ ∧ m.NotBelow σ i r

/-- The best over all strategies. -/
def Optimum : Truth := m.Extreme (fun _ => none) m.objective

/-- What a policy earns, with the worst choice in any state that it leaves out. -/
def Earnings (policy : Policy) : Truth :=
  m.Extreme policy (if m.objective = .minimize then .maximize else .minimize)

/-- The true values satisfy `P`: they lie in some ranges, and all values in those satisfy it. -/
def Satisfy (truth : Truth) (P : (Nat → Value) → Prop) : Prop :=
  ∃ r : Nat → Range, (∀ i < m.stateCount, truth i (r i)) ∧
    ∀ v, (∀ i < m.stateCount, (r i).Contains (v i)) → P v

/-- What an action is worth if each next state `j` is then worth `v j`. A total until the target
is infinite unless the action surely leads to a state of finite value. -/
def actionValue (i a : Nat) (v : Nat → Value) : Value :=
  let ahead := mean (m.action i a).next fun j => match v j with | .finite x => x | _ => 0
  let finite := mean (m.action i a).next fun j => match v j with | .finite _ => 1 | _ => 0
  if m.criterion = .totalUntil ∧ !m.target i ∧ finite < 1 then .infinite
  else .finite (m.payoff i a + m.discount * ahead)

def ValuesPass (truth : Truth) (t : Tolerance) (claimed : Nat → Value) : Prop :=
  m.Satisfy truth fun v => ∀ i < m.stateCount, t.Accepts (claimed i) (v i)

def QPasses (truth : Truth) (t : Tolerance) (claimed : Nat → Nat → Value) : Prop :=
  m.Satisfy truth fun v => ∀ i < m.stateCount, ∀ a < m.actionCount i,
    t.Accepts (claimed i a) (m.actionValue i a v)

def PolicyPasses (start : Nat → Bool) (t : Tolerance) (policy : Policy) : Prop :=
  m.Satisfy m.Optimum fun best => m.Satisfy (m.Earnings policy) fun earned =>
    ∀ i < m.stateCount, start i → t.Accepts (earned i) (best i)

end Model

/-- A model, a claim about it, and how that is judged. -/
structure Question where
  model : Model
  start : Nat → Bool
  tolerance : Tolerance
  policyTolerance : Tolerance
  values : Option (Nat → Value)
  q : Option (Nat → Nat → Value)
  policy : Policy
  /-- Whether the values are claimed to be the policy's own, and not the optimal ones. -/
  evaluates : Bool

inductive Part | values | policy deriving DecidableEq

def Question.Passes (c : Question) : Part → Prop
  | .policy => c.model.PolicyPasses c.start c.policyTolerance c.policy
  | .values =>
    let truth := if c.evaluates then c.model.Earnings c.policy else c.model.Optimum
    (∀ v, c.values = some v → c.model.ValuesPass truth c.tolerance v) ∧
    (∀ q, c.q = some q → c.model.QPasses truth c.tolerance q)

/-- The checker's theorem. `check` lists parts of the claim, each with `true` for a pass or `false`
for a failure. If it lists any, the model is valid, the policy can be followed, and it is right. -/
def IsSound {File : Type} (question : File → Question) (check : File → List (Part × Bool)) : Prop :=
  ∀ file part passes, (part, passes) ∈ check file →
    let c := question file
    c.model.IsValid ∧ (∃ σ, c.model.Follows c.policy σ) ∧ (c.Passes part ↔ passes = true)
