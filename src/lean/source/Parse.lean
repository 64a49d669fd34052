import Certificate

/-! Reads the text of a certificate, a line at a time. This file is trusted. No number has an
exponent and no count reserves memory, so what is held is in proportion to what has been read. -/

def mostDigits : Nat := 1000000
def mostLineBytes : Nat := 100000000
def mostItems : Nat := 100000000

abbrev Word := ByteArray

def Word.text (w : Word) : String := String.ofList ((w.extract 0 40).toList.map (Char.ofNat ·.toNat))

def expected {α : Type} (what : String) (found : Word) : Except String α :=
  throw s!"expected {what}, found {found.text.quote}"

/-- The first place from `start` on that holds `byte`, or else the size. -/
def find (bytes : ByteArray) (byte : Char) (start : Nat) : Nat :=
  let sought := byte.toUInt8
  (bytes.findIdx? (· == sought) start).getD bytes.size

/-- The value of some decimal digits. A long number is cut in two, so that the time is not quadratic. -/
def digitsValue (w : Word) : Nat :=
  if w.size ≤ 19 then (w.foldl (fun n digit => 10 * n + (digit - 48).toUInt64) 0).toNat
  else digitsValue (w.extract 0 (w.size / 2)) * 10 ^ (w.size - w.size / 2) +
    digitsValue (w.extract (w.size / 2) w.size)
termination_by w.size
decreasing_by all_goals simp only [ByteArray.size_extract]; omega

@[inline] def natural (w : Word) : Except String Nat :=
  if w.size > mostDigits then throw s!"a number has over {mostDigits} digits"
  else if w.size = 0 || w.foldl (fun bad byte => bad || byte - 48 > 9) false then expected "digits" w
  else pure (digitsValue w)

@[inline] def below (count : Nat) (what : String) (w : Word) : Except String Nat := do
  let n ← natural w
  if n < count then pure n else expected s!"{what} below {count}" w

/-- `12`, `-1.25` or `3/4`. -/
def number (signed : Word) : Except String Frac := do
  let negative := signed[0]? == some '-'.toUInt8
  let w := if negative then signed.extract 1 signed.size else signed
  let slash := find w '/' 0
  let point := find w '.' 0
  let (num, den) ←
    if slash < w.size then pure (← natural (w.extract 0 slash), ← natural (w.extract (slash + 1) w.size))
    else if 0 < point && point + 1 < w.size then
      pure (← natural (w.extract 0 point ++ w.extract (point + 1) w.size), 10 ^ (w.size - point - 1))
    else pure (← natural w, 1)
  if h : 0 < den then pure (if negative then ⟨0, num, den, h⟩ else ⟨num, 0, den, h⟩)
  else expected "a denominator above 0" signed

def claimed (w : Word) : Except String Claimed :=
  if w == "infinite".toUTF8 then pure .infinite
  else if w == "nan".toUTF8 then pure .nan
  else .finite <$> number w

/-- Outcomes and their weights, in turn. The weights, with `stop`, must not all be 0. -/
def weights (count : Nat) (what : String) (stop : Nat) (words : List Word) : Except String Weights := do
  let rec pairs (done : Weights) : List Word → Except String Weights
    | [] => pure done
    | [last] => expected s!"{what} and its weight" last
    | outcome :: weight :: rest => do pairs (.cons (← below count what outcome) (← natural weight) done) rest
  let all ← pairs .nil words
  if all.sum stop = 0 then throw "the weights are all 0" else pure all

structure Reader where
  input : IO.FS.Stream
  buffer : ByteArray := .empty
  position : Nat := 0
  line : Nat := 0

abbrev Parser := ExceptT String (StateRefT Reader IO)

def wordsOf (line : ByteArray) (start : Nat) (done : List Word) : List Word :=
  let stop := max start (find line ' ' start)
  let done := line.extract start stop :: done
  if stop < line.size then wordsOf line (stop + 1) done else done.reverse
termination_by line.size - start

/-- The next line, without its line feed or a carriage return before that. -/
def nextLine : Parser Word := do
  modify fun r => { r with line := r.line + 1 }
  let mut searched := 0
  for _ in [0:mostLineBytes] do
    let r ← get
    let stop := find r.buffer '\n' (r.position + searched)
    searched := stop - r.position
    if searched > mostLineBytes then break
    if stop < r.buffer.size then
      set { r with position := stop + 1 }
      return r.buffer.extract r.position (if r.buffer[stop - 1]! == 13 then stop - 1 else stop)
    let more ← r.input.read (max 65536 searched).toUSize
    if more.isEmpty then throw "the file ends too soon"
    set { r with buffer := r.buffer.extract r.position stop ++ more, position := 0 }
  throw s!"the line has over {mostLineBytes} bytes"

def nextWords : Parser (List Word) := return wordsOf (← nextLine) 0 []

/-- The words after `key`, which must begin the next line. -/
def field (key : String) : Parser (List Word) := do
  let line ← nextLine
  match wordsOf line 0 [] with
  | first :: rest => if first == key.toUTF8 then pure rest else expected key.quote line
  | [] => expected key.quote line

def oneOf {α : Type} (choices : List (String × α)) (line : Word) : Except String α :=
  match choices.find? (·.1.toUTF8 == line) with
  | some choice => pure choice.2
  | none => expected (" or ".intercalate (choices.map (·.1.quote))) line

def single : List Word → Except String Word
  | [w] => pure w
  | words => throw s!"expected one number, found {words.length}"

def counted (words : List Word) : Except String Nat := do
  let w ← single words
  let n ← natural w
  if 0 < n && n ≤ mostItems then pure n else expected s!"a count from 1 to {mostItems}" w

@[inline] def each {α : Type} (count : Nat) (item : Nat → Parser α) : Parser (Array α) := do
  let mut items := #[]
  for i in [0:count] do items := items.push (← item i)
  return items

def tolerance (key : String) : Parser (Frac × Frac) := do
  let [absolute, relative] ← field key | throw "expected an absolute and a relative tolerance"
  return (← number absolute, ← number relative)

/-- The actions of state `i`, whether it is in the target, and whether it is a start. -/
def state (count i : Nat) : Parser (Array Row × Bool × Bool) := do
  let own :: actions :: marks ← field "state" | throw "expected a state and its count of actions"
  if (← natural own) != i then expected s!"state {i}" own
  let marks ← marks.mapM (oneOf [("target", true), ("start", false)] ·)
  let rows ← each (← counted [actions]) fun _ => do
    let payoff :: stop :: next ← nextWords | throw "expected a payoff and the weight of stopping"
    let stop ← natural stop
    return { payoff := ← number payoff, stop, next := ← weights count "a state" stop next }
  return (rows, marks.contains true, marks.contains false)

def move (actions : Nat) : List Word → Except String (Option Weights)
  | [w] => if w == "any".toUTF8 then pure none else return some (.cons (← below actions "an action" w) 1 .nil)
  | words => some <$> weights actions "an action" 0 words

def bound (own : Claimed) (words : List Word) : Except String Bound := do
  let action :: rank :: range := words | throw "expected an action, a rank and a range"
  let b : Bound := { action := ← natural action, rank := ← natural rank }
  if let [low, high] := range then return { b with low := ← number low, high := ← number high }
  let w ← single range
  match ← (if w == "claimed".toUTF8 then pure own else claimed w) with
  | .finite x => return { b with low := x, high := x }
  | .infinite => return { b with isInfinite := true }
  | .nan => throw "a range cannot be nan"

/-- A section that may be absent, and the line after it. -/
def optionally {α : Type} (heading : String) (line : Word) (body : Parser α) : Parser (Option α × Word) := do
  if line == heading.toUTF8 then return (some (← body), ← nextLine) else return (none, line)

def certificate : Parser Certificate := do
  oneOf [("exact-mdp certificate 1", ())] (← nextLine)
  let criterion ← oneOf [("criterion discounted", Criterion.discounted), ("criterion reach", .reach),
    ("criterion until", .totalUntil)] (← nextLine)
  let objective ← oneOf [("objective minimize", Objective.minimize), ("objective maximize", .maximize)]
    (← nextLine)
  let discount ← number (← single (← field "discount"))
  let ofValues ← tolerance "tolerance"
  let policyTolerance ← tolerance "policy-tolerance"
  let evaluates ← oneOf [("truth optimum", false), ("truth policy", true)] (← nextLine)
  let count ← counted (← field "states")
  let states ← each count (state count)
  let rows := states.map (·.1)
  let marked := states.any (·.2.2)
  let (values, line) ← optionally "claimed values" (← nextLine) <| each count fun _ => do claimed (← nextLine)
  let (q, line) ← optionally "claimed q" line <| each count fun i => do
    let row ← (← nextWords).toArray.mapM (claimed ·)
    if row.size = rows[i]!.size then return row else throw s!"expected {rows[i]!.size} numbers"
  let (policy, line) ← optionally "claimed policy" line <| each count fun i => do
    move rows[i]!.size (← nextWords)
  if evaluates && policy.isNone then expected "\"claimed policy\"" line
  let bounds := each count fun i => do bound ((values.getD #[]).getD i .nan) (← nextWords)
  let (optimum, line) ← optionally "bounds on optimum" line bounds
  let (earnings, line) ← optionally "bounds on policy" line bounds
  let mut line := line
  let mut conclusions := []
  for (name, part, isClaimed) in [("values", Part.values, values.isSome || q.isSome),
      ("policy", .policy, policy.isSome)] do
    if let .ok passes := oneOf [(name ++ " pass", true), (name ++ " fail", false)] line then
      if !isClaimed then throw s!"the claim has no {name}"
      conclusions := conclusions ++ [(part, passes)]
      line ← nextLine
  if conclusions.isEmpty then expected "a section or a conclusion" line
  oneOf [("end", ())] line
  let r ← get
  if r.position < r.buffer.size || !(← r.input.read 1).isEmpty then throw "text follows the end"
  return {
    criterion, objective, discount, tolerance := ofValues, policyTolerance, evaluates, rows, values, q,
    conclusions
    target := states.map (·.2.1)
    start := states.map (!marked || ·.2.2)
    policy := policy.getD #[]
    optimum := optimum.getD #[]
    earnings := earnings.getD (optimum.getD #[]) }
