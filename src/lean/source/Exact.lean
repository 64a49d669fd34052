import Meaning

/-! ## Exact values, and how the numbers are listed -/

/-- In each state `i`, the true value is `v i`. -/
def Model.IsExactly (m : Model) (truth : Truth) (v : Nat → Rat) : Prop :=
  ∀ i < m.stateCount, truth i (.between (v i) (v i))

abbrev Model.IsOptimum (m : Model) (v : Nat → Rat) : Prop := m.IsExactly m.Optimum v
abbrev Model.Earns (m : Model) (p : Policy) (v : Nat → Rat) : Prop := m.IsExactly (m.Earnings p) v

/-- The entry of state `i`, in a list that is cut into blocks of 32. -/
def byState {α : Type} [Inhabited α] (blocks : List (List α)) (i : Nat) : α :=
  (blocks.getD (i / 32) []).getD (i % 32) default

def finite (v : Nat → Rat) (i : Nat) : Value := .finite (v i)
def finiteTable (q : Nat → List Rat) (i a : Nat) : Value := .finite ((q i).getD a 0)
def everywhere (_ : Nat) : Bool := true

/-- The policy that leaves no state out. -/
def follow (moves : Nat → Lottery) : Policy := fun i => some (moves i)

/-- The lottery that takes action `a` for certain. -/
def take (a : Nat) : Lottery := [(a, 1)]

/-- By how much `x` is better than `y`. -/
def Model.lead (m : Model) (x y : Rat) : Rat :=
  match m.objective with
  | .minimize => y - x
  | .maximize => x - y

/-- Takes the first of the best actions in each row of a Q table. -/
def Model.greedy (m : Model) (q : Nat → List Rat) (i : Nat) : Lottery :=
  take <| (List.range (m.actionCount i)).foldl (init := 0) fun best a =>
    if m.lead ((q i).getD a 0) ((q i).getD best 0) > 0 then a else best
