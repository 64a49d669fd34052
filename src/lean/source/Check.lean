import Filter

/-! The checker. It need not be read, since Sound.lean proves it. -/

/-- The number that stands for a state in sums, which is 0 if its value is infinite. -/
@[inline] def Bound.lower (b : Bound) : Frac := if b.isInfinite then 0 else b.low
@[inline] def Bound.upper (b : Bound) : Frac := if b.isInfinite then 0 else b.high

/-- Each claimed number in `c` is within the tolerance of each true one in `b`. -/
def Bound.accepts (t : Frac × Frac) (c b : Bound) : Bool :=
  if c.isInfinite || b.isInfinite then c.isInfinite && b.isInfinite
  else
    let allowed := t.1.add (t.2.mul (Frac.max 0 (b.low.max b.high.neg)))
    (c.high.add b.low.neg).le allowed && (b.high.add c.low.neg).le allowed

/-- No claimed number in `c` is within the tolerance of any true one in `b`. -/
def Bound.rejects (t : Frac × Frac) (c b : Bound) : Bool :=
  if c.isInfinite || b.isInfinite then c.isInfinite != b.isInfinite
  else
    let allowed := t.1.add (t.2.mul (b.high.max b.low.neg))
    !(c.low.add b.high.neg).le allowed || !(b.low.add c.high.neg).le allowed

def Bound.decides (t : Frac × Frac) (c b : Bound) (passes : Bool) : Bool :=
  if passes then c.accepts t b else c.rejects t b

def Claimed.decides (t : Frac × Frac) (b : Bound) (passes : Bool) : Claimed → Bool
  | .finite x => Bound.decides t { low := x, high := x } b passes
  | .infinite => Bound.decides t { isInfinite := true } b passes
  | .nan => !passes

/-- A pass must be shown everywhere, and a failure somewhere. -/
@[inline] def shown (passes : Bool) (all : (Nat → Bool) → Bool) (test : Nat → Bool) : Bool :=
  passes == all fun i => test i == passes

@[inline] def boundAt (bounds : Array Bound) (i : Nat) : Bound := bounds.getD i {}

@[inline] def only (a : Nat) : Weights := .cons a 1 .nil

namespace Certificate
variable (c : Certificate) (bounds : Array Bound) (points : Points × Points)

@[inline] def rowsOf (i : Nat) : Array Row := c.rows.getD i #[]
@[inline] def row (i a : Nat) : Row := (c.rowsOf i).getD a ⟨0, 0, .nil⟩
@[inline] def isTarget (i : Nat) : Bool := c.target.getD i false

def rowIsValid (i : Nat) (row : Row) : Bool :=
  row.next.allBelow c.rows.size && (!c.isTarget i || row.next matches .nil) &&
  match c.criterion with
  | .discounted => true
  | .reach => let due : Frac := if c.isTarget i then 1 else 0; row.payoff.le due && due.le row.payoff
  | .totalUntil => Frac.le 0 row.payoff && (!c.isTarget i || row.payoff.le 0)

def isMove (i : Nat) (d : Weights) : Bool := d.allBelow (c.rowsOf i).size && 0 < d.sum 0

def stateIsValid (i : Nat) : Bool :=
  allFrom (fun a => c.rowIsValid i (c.row i a)) 0 (c.rowsOf i).size &&
  c.isMove i ((c.policy.getD i none).getD (only 0))

def questionIsValid : Bool :=
  Frac.le 0 c.tolerance.2 && Frac.le 0 c.policyTolerance.2 &&
  if c.criterion = .discounted then Frac.le 0 c.discount && !Frac.le 1 c.discount
  else c.discount.le 1 && Frac.le 1 c.discount

@[inline] def step (i a : Nat) (x : Nat → Frac) : Frac :=
  let row := c.row i a
  ((row.next.mean row.stop x).mul c.discount).add row.payoff

def lowStep (i a : Nat) : Frac := c.step i a fun j => (boundAt bounds j).lower
def highStep (i a : Nat) : Frac := c.step i a fun j => (boundAt bounds j).upper

/-- The probability that the process goes on, to a state whose bound passes the test. -/
def chance (i : Nat) (d : Weights) (test : Bound → Bool) : Frac :=
  d.mean 0 fun a => (c.row i a).next.mean (c.row i a).stop fun j => if test (boundAt bounds j) then 1 else 0

def progresses (i : Nat) (d : Weights) : Bool :=
  !Frac.le 1 (c.chance bounds i d fun b => (boundAt bounds i).rank ≤ b.rank)

def escapes (i : Nat) (d : Weights) : Bool :=
  !c.isTarget i && !Frac.le 1 (c.chance bounds i d fun b => !b.isInfinite)

def strays (i : Nat) (d : Weights) : Bool :=
  !Frac.le 1 (c.chance bounds i d fun b => !b.isInfinite || (boundAt bounds i).rank ≤ b.rank) ||
  (c.chance bounds i d fun b => !b.isInfinite || (boundAt bounds i).rank < b.rank).isZero

/-- The lower bounds in fixed point, and the negated upper ones. -/
@[noinline] def pointsOf : Points × Points :=
  (.of c.rows.size c.discount fun j => (boundAt bounds j).lower,
    .of c.rows.size c.discount fun j => (boundAt bounds j).upper.neg)

/-- The move takes one action for certain, and its row passes the test. -/
@[inline] def ofItsRow (i : Nat) (d : Weights) (test : Row → Bool) : Bool :=
  match d with
  | .cons a 1 .nil => test (c.row i a)
  | _ => false

def lowHolds (i : Nat) (d : Weights) : Bool :=
  let own := (boundAt bounds i).lower
  c.ofItsRow i d (fun row => points.1.show own row.payoff row.stop row.next) ||
  own.le (d.mean 0 (c.lowStep bounds i))

def highHolds (i : Nat) (d : Weights) : Bool :=
  let own := (boundAt bounds i).upper
  c.ofItsRow i d (fun row => points.2.show own.neg row.payoff.neg row.stop row.next) ||
  (d.mean 0 (c.highStep bounds i)).le own

def lowerRule (i : Nat) (d : Weights) : Bool :=
  match c.criterion, (boundAt bounds i).isInfinite with
  | .discounted, false => c.lowHolds bounds points i d
  | .reach, false => (boundAt bounds i).lower.le 0 || c.lowHolds bounds points i d && c.progresses bounds i d
  | .totalUntil, false => c.lowHolds bounds points i d || c.escapes bounds i d
  | .totalUntil, true => c.lowHolds bounds points i d && !c.isTarget i && c.strays bounds i d
  | _, true => false

def upperRule (i : Nat) (d : Weights) : Bool :=
  match c.criterion, (boundAt bounds i).isInfinite with
  | .discounted, false => c.highHolds bounds points i d
  | .reach, false => c.highHolds bounds points i d && Frac.le 0 (boundAt bounds i).upper
  | .totalUntil, false => c.highHolds bounds points i d && c.progresses bounds i d && !c.escapes bounds i d
  | .totalUntil, true => true
  | _, true => false

/-- The rule holds of each move that the policy leaves open. -/
@[inline] def ofEveryMove (own : Option Weights) (i : Nat) (rule : Weights → Bool) : Bool :=
  match own with
  | some d => rule d
  | none => allFrom (fun a => rule (only a)) 0 (c.rowsOf i).size

/-- The bounds of state `i` obey the rules for the extreme over the strategies that follow a policy. -/
def boundsHold (policy : Array (Option Weights)) (objective : Objective) (i : Nat) : Bool :=
  let own := policy.getD i none
  let chosen := own.getD (only (boundAt bounds i).action)
  c.isMove i chosen &&
  match objective with
  | .minimize => c.ofEveryMove own i (c.lowerRule bounds points i) && c.upperRule bounds points i chosen
  | .maximize => c.ofEveryMove own i (c.upperRule bounds points i) && c.lowerRule bounds points i chosen

def optimumHolds (i : Nat) : Bool := c.boundsHold c.optimum points #[] c.objective i

def earningsHold (i : Nat) : Bool :=
  c.boundsHold c.earnings points c.policy (if c.objective = .minimize then .maximize else .minimize) i

/-- Bounds on what action `a` is worth. -/
def actionBound (i a : Nat) : Bound :=
  { isInfinite := c.criterion = .totalUntil && c.escapes bounds i (only a),
    low := c.lowStep bounds i a, high := c.highStep bounds i a }

def valueIs (passes : Bool) (values : Array Claimed) (i : Nat) : Bool :=
  (values.getD i .nan).decides c.tolerance (boundAt bounds i) passes

def qIs (passes : Bool) (q : Array (Array Claimed)) (i : Nat) : Bool :=
  shown passes (allFrom · 0 (c.rowsOf i).size) fun a =>
    ((q.getD i #[]).getD a .nan).decides c.tolerance (c.actionBound bounds i a) passes

/-- What state `i` shows of the values and the Q table. -/
def numbersAre (passes : Bool) (i : Nat) : Bool :=
  if passes then c.values.all (c.valueIs bounds true · i) && c.q.all (c.qIs bounds true · i)
  else c.values.any (c.valueIs bounds false · i) || c.q.any (c.qIs bounds false · i)

/-- State `i` passes, or fails, for all values within the bounds. -/
def stateShows : Part → (passes : Bool) → (i : Nat) → Bool
  | .values, passes, i => c.numbersAre (if c.evaluates then c.earnings else c.optimum) passes i
  | .policy, passes, i =>
    if c.start.getD i false then
      (boundAt c.earnings i).decides c.policyTolerance (boundAt c.optimum i) passes
    else passes

def needsOptimum : Part → Bool
  | .values => !c.evaluates
  | .policy => true

def needsEarnings : Part → Bool
  | .values => c.evaluates
  | .policy => true

/-- The conclusions of the certificate that its evidence proves. -/
def check : List (Part × Bool) :=
  let count := c.rows.size
  let valid := c.questionIsValid && allFrom c.stateIsValid 0 count
  let optimum := valid && allFrom (c.optimumHolds (c.pointsOf c.optimum)) 0 count
  let earnings := valid && allFrom (c.earningsHold (c.pointsOf c.earnings)) 0 count
  c.conclusions.filter fun (part, passes) =>
    valid && (!c.needsOptimum part || optimum) && (!c.needsEarnings part || earnings) &&
    shown passes (allFrom · 0 count) (c.stateShows part passes)

/-- Why a conclusion is not proved. This is only for the message. -/
def obstacle (part : Part) (passes : Bool) : String :=
  let first (needed : Bool) (test : Nat → Bool) (text : String) : Option String :=
    if needed then ((List.range c.rows.size).find? (!test ·)).map (s!"{text} in state {·}") else none
  let ofOptimum := c.pointsOf c.optimum
  let ofEarnings := c.pointsOf c.earnings
  if !c.questionIsValid then "the discount or a tolerance is out of range"
  else Option.getD (dflt := "the bounds show a failure in no state") <|
    first true c.stateIsValid "the model or the policy is not valid" <|>
    first (c.needsOptimum part) (c.optimumHolds ofOptimum) "the bounds on the optimum break a rule" <|>
    first (c.needsEarnings part) (c.earningsHold ofEarnings) "the bounds on the policy break a rule" <|>
    first passes (c.stateShows part true) "the bounds do not show a pass"

end Certificate
