import Sound

/-! The checker is built only if Lean accepts this file. -/

theorem checker_is_sound : IsSound Certificate.question Certificate.check := Certificate.check_sound

/-- info: 'checker_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms checker_is_sound
