/* Solves one integer system A x = b with FLINT, and prints the first and last unknowns.
   The file holds n, then "row column value" for each entry, where column n is b. */
#include <stdio.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq.h>
#include <flint/fmpz_mat.h>

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  long n, i, j;
  if (!file || fscanf(file, "%ld", &n) != 1) return 2;

  fmpz_mat_t A, b;
  fmpq_mat_t x;
  fmpz_mat_init(A, n, n);
  fmpz_mat_init(b, n, 1);
  fmpq_mat_init(x, n, 1);
  while (fscanf(file, "%ld %ld", &i, &j) == 2) {
    if (!fmpz_fread(file, j == n ? fmpz_mat_entry(b, i, 0) : fmpz_mat_entry(A, i, j))) return 2;
  }
  if (!fmpq_mat_solve_fmpz_mat(x, A, b)) return 1;

  fmpq_print(fmpq_mat_entry(x, 0, 0));
  printf("\n");
  fmpq_print(fmpq_mat_entry(x, n - 1, 0));
  printf("\n");
  return 0;
}
