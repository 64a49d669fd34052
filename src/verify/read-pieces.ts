/** Reading a solution for every discount that any implementation wrote. Its truth is for the certificate. */
import type { ClaimedPiece } from "../certificate/pieces.js";
import { readStoredActions, stateList } from "../claim/stored.js";
import { asFields, asList } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { trimmed, type Polynomial } from "../exact/polynomial.js";
import { lowestTerms } from "../exact/ratio.js";
import { negatedFunction, type RationalFunction } from "../exact/rational-function.js";
import { readRatio } from "../exact/read.js";
import type { Root } from "../exact/roots.js";
import type { Model } from "../model/model.js";

function readPolynomial(name: string, value: unknown): Polynomial {
  return within(name, () => {
    const coefficients = Array.from(asList(value, "integers"), (item) =>
      lowestTerms(readRatio(item)),
    );
    requireWithinLimit("terms in a polynomial", coefficients.length);
    if (coefficients.every(({ den }) => den === 1n))
      return trimmed(coefficients.map(({ num }) => num));
    throw new InputError(
      "a coefficient is not an integer. Multiply them all by their common denominator.",
    );
  });
}

function readEnd(value: unknown): Root {
  const fields = asFields(value, "lower and upper");
  const [lower, upper] = ["lower", "upper"].map((name) =>
    within(name, () => readRatio(fields.get(name))),
  );
  const polynomial = fields.get("polynomial") ?? undefined;
  return polynomial === undefined
    ? { lower, upper }
    : { lower, upper, polynomial: readPolynomial("polynomial", polynomial) };
}

function readFunction(model: Model, value: unknown): RationalFunction {
  const fields = asFields(value, "a numerator and a denominator");
  const [numerator, denominator] = ["numerator", "denominator"].map((name) =>
    readPolynomial(name, fields.get(name)),
  );
  return model.objective === "minimize"
    ? { numerator, denominator }
    : negatedFunction({ numerator, denominator });
}

/** The pieces of a stored solution for every discount, as costs. */
export function readPieces(model: Model, value: unknown): ClaimedPiece[] {
  const list = within("pieces", () => asList(value, "pieces"));
  if (list.length === 0) throw new InputError("there are no pieces. Give the JSON of discounts.");
  return Array.from(list, (item, k) =>
    within(`piece ${k + 1}`, () => {
      const fields = asFields(item, "from, to and values");
      const [from, to] = ["from", "to"].map((name) =>
        within(name, () => readEnd(fields.get(name))),
      );
      const values = Array.from(stateList(model, "values", fields.get("values")), (f, i) =>
        within(`values[${i}]`, () => readFunction(model, f)),
      );
      return { from, to, values, ...readStoredActions(model, Object.fromEntries(fields)) };
    }),
  );
}
