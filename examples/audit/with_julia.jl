# exact-mdp audit -- julia with_julia.jl
using LinearAlgebra, TOML

function policy_iteration(P, R, discount)
    states, policy = axes(R, 1), argmax.(eachrow(R))
    while true
        chosen = stack((P[policy[s]][s, :] for s in states); dims=1)
        v = (I - discount * chosen) \ [R[s, policy[s]] for s in states]
        q = R + discount * stack(Pa * v for Pa in P)
        better = [maximum(q[s, :]) > q[s, policy[s]] + 1e-13 * norm(v, Inf) for s in states]
        any(better) || return v, policy
        policy = ifelse.(better, argmax.(eachrow(q)), policy)
    end
end

matrix(rows) = stack((Float64.(row) for row in rows); dims=1)

for line in eachline(stdin)
    # Julia has no JSON reader of its own, but with = for : a model is a TOML table.
    model = TOML.parse("model = " * replace(line, ":" => "="))["model"]
    v, policy = policy_iteration(matrix.(model["P"]), matrix(model["R"]), model["discount"])
    println("""{"values": $v, "policy": $(policy .- 1)}""")
    flush(stdout)
end
