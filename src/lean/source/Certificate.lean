import Meaning

/-! What a certificate holds, and the question that it stands for. This file is trusted. -/

/-- The number `(plus − minus) / den`. It is not reduced, since a gcd would cost more than the check.
It has no `Int`, since Lean keeps one of over 32 bits on the heap, and a `Nat` only from 64. -/
structure Frac where
  plus : Nat
  minus : Nat
  den : Nat
  positive : 0 < den

instance {n : Nat} : OfNat Frac n := ⟨⟨n, 0, 1, Nat.one_pos⟩⟩

def Frac.value (x : Frac) : Rat := ((x.plus : Rat) - x.minus) / x.den

/-- Numbered outcomes, each with a whole weight. -/
inductive Weights | nil | cons (outcome weight : Nat) (rest : Weights)

/-- `start` plus all the weights. -/
def Weights.sum (start : Nat) : Weights → Nat
  | .nil => start
  | .cons _ weight rest => rest.sum (start + weight)

def Weights.over (total : Nat) : Weights → Lottery
  | .nil => []
  | .cons outcome weight rest => (outcome, (weight : Rat) / total) :: rest.over total

/-- Each probability is its weight over the sum of all weights, with that of stopping. -/
def Weights.lottery (w : Weights) (stop : Nat) : Lottery := w.over (w.sum stop)

structure Row where
  payoff : Frac
  stop : Nat
  next : Weights

def Row.action (row : Row) : Action := ⟨row.payoff.value, row.next.lottery row.stop⟩

inductive Claimed | finite (x : Frac) | infinite | nan

def Claimed.value : Claimed → Value
  | .finite x => .finite x.value
  | .infinite => .infinite
  | .nan => .nan

/-- The evidence on one state. The theorem holds whatever it is. -/
structure Bound where
  isInfinite : Bool := false
  low : Frac := 0
  high : Frac := 0
  action : Nat := 0
  rank : Nat := 0

structure Certificate where
  criterion : Criterion
  objective : Objective
  discount : Frac
  target : Array Bool
  start : Array Bool
  tolerance : Frac × Frac
  policyTolerance : Frac × Frac
  evaluates : Bool
  rows : Array (Array Row)
  values : Option (Array Claimed)
  q : Option (Array (Array Claimed))
  policy : Array (Option Weights)
  optimum : Array Bound
  earnings : Array Bound
  conclusions : List (Part × Bool)

def Certificate.model (c : Certificate) : Model where
  criterion := c.criterion
  objective := c.objective
  discount := c.discount.value
  stateCount := c.rows.size
  actions i := (c.rows.getD i #[]).toList.map Row.action
  target i := c.target.getD i false

def Certificate.question (c : Certificate) : Question where
  model := c.model
  start i := c.start.getD i false
  tolerance := ⟨c.tolerance.1.value, c.tolerance.2.value⟩
  policyTolerance := ⟨c.policyTolerance.1.value, c.policyTolerance.2.value⟩
  values := c.values.map fun values i => (values.getD i .nan).value
  q := c.q.map fun q i a => ((q.getD i #[]).getD a .nan).value
  policy i := (c.policy.getD i none).map (·.lottery 0)
  evaluates := c.evaluates
