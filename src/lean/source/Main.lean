import Parse
import Check

/-! Reads a certificate from standard input, and prints what `check` says of each conclusion. This
file is trusted. It exits with 0 if all are proved, 1 if one is not, and 2 if the text is malformed. -/

/-- What was asked, so that a reader sees what a pass or a failure refers to. -/
def heading (c : Certificate) : String :=
  let criterion := match c.criterion with
    | .discounted => s!"total at a discount of {c.discount.value}"
    | .reach => "probability of reaching the target"
    | .totalUntil => "total until the target"
  let allowed (t : Frac × Frac) := s!"{t.1.value} + {t.2.value} × |true value|"
  s!"question: the {if c.objective = .minimize then "least" else "greatest"} {criterion}\n" ++
  s!"states: {c.rows.size}, and the policy is judged from {c.start.count true}\n" ++
  s!"values are compared with: {if c.evaluates then "the policy's own" else "the optimum"}\n" ++
  s!"tolerance: {allowed c.tolerance}\npolicy tolerance: {allowed c.policyTolerance}"

def main : IO UInt32 := do
  match ← certificate.run.run { input := ← IO.getStdin } with
  | (.error message, reader) =>
    IO.println s!"line {reader.line}: {message}"
    return 2
  | (.ok c, _) =>
    IO.println (heading c)
    let proved := c.check
    for (part, passes) in c.conclusions do
      let text := (if part = .values then "values" else "policy") ++ if passes then " pass" else " fail"
      IO.println <| if (part, passes) ∈ proved then s!"proved: {text}"
        else s!"not proved: {text}: {c.obstacle part passes}"
    let code := if c.conclusions.all (· ∈ proved) then 0 else 1
    -- Freeing a large model would take as long as checking it.
    Runtime.forget c
    return code
