library(jsonlite)
library(MDPtoolbox)

input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  model <- fromJSON(line)
  reply <- tryCatch({
    result <- mdp_policy_iteration(aperm(model$P, c(2, 3, 1)), model$R, model$discount)
    list(values = as.vector(result$V), policy = as.vector(result$policy) - 1)
  }, error = function(error) list(error = conditionMessage(error)))
  cat(toJSON(reply, digits = I(17)), "\n")
  flush(stdout())
}
