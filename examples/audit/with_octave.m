% exact-mdp audit -- octave-cli --quiet with_octave.m
1;

function [v, policy] = value_iteration(P, R, discount, tolerance)
  v = zeros(rows(R), 1);
  stacked = reshape(permute(P, [2 1 3]), [], rows(R));
  do
    old = v;
    [v, policy] = max(R + discount * reshape(stacked * old, size(R)), [], 2);
  until 2 * discount * max(abs(v - old)) <= tolerance * (1 - discount)
end

while true
  % fgetl would wait for the line after this one. At the end of the input, input throws.
  try, line = input("", "s"); catch, break; end
  model = jsondecode(line);
  [v, policy] = value_iteration(model.P, model.R, model.discount, model.tolerance);
  % jsonencode would lose digits.
  printf('{"values": [%s], "policy": [%s]}\n', sprintf(",%.17g", v)(2:end), sprintf(",%d", policy - 1)(2:end));
  fflush(stdout);
end
