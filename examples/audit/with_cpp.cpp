// g++ -O2 with_cpp.cpp -o solver && exact-mdp audit -- ./solver
// It needs nlohmann/json, which is nlohmann-json3-dev in Debian.
#include <cmath>
#include <iostream>
#include <numeric>
#include <nlohmann/json.hpp>

using Matrix = std::vector<std::vector<double>>;

nlohmann::json value_iteration(const std::vector<Matrix>& P, const Matrix& R, double discount, double tolerance) {
  std::vector<double> v(R.size());
  std::vector<size_t> policy(R.size());
  for (;;) {
    const auto old = v;
    double change = 0;
    for (size_t s = 0; s < R.size(); s++) {
      for (size_t a = 0; a < P.size(); a++) {
        double q = R[s][a] + discount * std::inner_product(old.begin(), old.end(), P[a][s].begin(), 0.0);
        if (a == 0 || q > v[s]) v[s] = q, policy[s] = a;
      }
      change = std::max(change, std::abs(v[s] - old[s]));
    }
    if (2 * discount * change <= tolerance * (1 - discount)) return {{"values", v}, {"policy", policy}};
  }
}

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    const auto model = nlohmann::json::parse(line);
    // std::endl flushes.
    std::cout << value_iteration(model["P"], model["R"], model["discount"], model["tolerance"]) << std::endl;
  }
}
