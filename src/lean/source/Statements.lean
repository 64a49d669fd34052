/-! ## The command that keeps the proofs in their place

`#statements THEOREMS #proofs REST` takes all the rest of the file as REST. It fixes what each theorem
says before it runs any of that, and lets REST hold nothing but definitions and lemmas. Then each
theorem must rest on Lean's three standard axioms alone, or Lean reports an error. -/

syntax statedTheorem := "theorem " ident " : " term " := " ident

open Lean in
macro "#statements" theorems:statedTheorem+ "#proofs" rest:command* : command => do
  let kinds := [`declaration, `moduleDoc, `section, `namespace, `variable, `end]
  let barred := ["sorry", "admit", "axiom", "@[", "set_option", "unsafe", "by_elab", "run_tac"]
  for c in rest do
    unless kinds.any (c.raw.getKind == `Lean.Parser.Command ++ ·) do
      Macro.throwErrorAt c "the proofs may hold only definitions and lemmas"
    if let some word := c.raw.find? fun | .atom _ text => barred.contains text | _ => false then
      Macro.throwErrorAt word s!"the proofs may use none of {barred}"
  let mut (before, after, prints, due) := (#[], #[], #[], [])
  for stated in theorems do
    let `(statedTheorem| theorem $name : $claim := $proof) := stated | Macro.throwUnsupported
    -- Each `statement` is a fresh name, which REST can neither mention nor hide.
    let statement ← withFreshMacroScope `(ident| statement)
    before := before.push (← `(def $statement : Prop := $claim)).raw
    after := after.push (← `(theorem $name : $statement := $proof)).raw
    prints := prints.push (← `(#print axioms $name)).raw
    due := due ++ [s!"info: '{name.getId}' depends on axioms: [propext, Classical.choice, Quot.sound]"]
  let all : Command := ⟨mkNullNode (before ++ rest.map (·.raw) ++ after ++ prints)⟩
  let comment := mkNode `Lean.Parser.Command.docComment #[mkAtom "/--", mkAtom ("\n---\n".intercalate due ++ "-/")]
  let guarded ← `($comment:docComment #guard_msgs (drop warning, check all) in $all)
  return ⟨mkNullNode (#[guarded.raw] ++ prints)⟩

-- The numbers may be many, so there is no limit on time or depth. One proof at a time saves memory.
set_option maxHeartbeats 0
set_option maxRecDepth 1000000
set_option Elab.async false
