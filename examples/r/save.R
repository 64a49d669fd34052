library(jsonlite)
library(Matrix)

# P and R as MDPtoolbox takes them, and the result of one of its solvers.
save_mdptoolbox <- function(P, R, discount, result) {
  by_action <- function(x) if (is.list(x)) x else asplit(x, 3)
  stacked <- function(x) do.call(rbind, lapply(by_action(x), Matrix, sparse = TRUE, doDiag = FALSE))
  Q <- as(as(stacked(P), "generalMatrix"), "RsparseMatrix")
  n <- ncol(Q)
  entries <- cbind(rep(seq_len(nrow(Q)), diff(Q@p)), Q@j + 1)
  rewards <- if (is.list(R) || length(dim(R)) == 3) stacked(R)[entries] else as.vector(R)
  model <- list(
    data = Q@x, indices = Q@j, indptr = Q@p, shape = dim(Q), R = rewards, discount = discount,
    s_indices = rep_len(seq_len(n), nrow(Q)), a_indices = rep(seq_len(nrow(Q) / n), each = n)
  )
  write_json(model, "model.json", digits = I(17))
  write_json(lapply(result[c("V", "policy")], as.vector), "answer.json", digits = I(17))
}
