#include "runsheet/stats/distributions.hpp"

// WebAssembly emulates long double. Without promotion it is fast, and agrees with the native build.
#define BOOST_MATH_PROMOTE_DOUBLE_POLICY false
#define BOOST_MATH_OVERFLOW_ERROR_POLICY ignore_error

#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <boost/math/distributions/non_central_f.hpp>
#include <boost/math/distributions/non_central_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

/// Past this, an error df is as good as infinite in double precision tail areas of ordinary size.
constexpr double known_df = 1e12;

}  // namespace

double normal_upper(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

double normal_quantile(double lower) { return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * lower); }

double t_two_sided(double t, double df) { return f_upper(t * t, 1, df); }

double t_upper(double t, double df) { return t > 0 ? t_two_sided(t, df) / 2 : 1 - t_two_sided(t, df) / 2; }

double t_critical(double upper, double df) {
  return upper > 0.5 ? -t_critical(1 - upper, df) : std::sqrt(f_critical(2 * upper, 1, df));
}

double chi_square_upper(double x, double df) {
  if (std::isinf(x)) return 0;
  return x <= 0 ? 1 : boost::math::gamma_q(df / 2, x / 2);
}

double chi_square_lower(double x, double df) {
  if (std::isinf(x)) return 1;
  return x <= 0 ? 0 : boost::math::gamma_p(df / 2, x / 2);
}

double chi_square_critical(double upper, double df) { return 2 * boost::math::gamma_q_inv(df / 2, upper); }

double f_upper(double f, double df, double error_df) {
  if (error_df > known_df || f <= 0 || std::isinf(f)) return chi_square_upper(f * df, df);
  // The smaller of the beta function's two arguments keeps its digits.
  const double ratio = f * df / error_df;
  return ratio > 1 ? boost::math::ibeta(error_df / 2, df / 2, 1 / (1 + ratio))
                   : boost::math::ibetac(df / 2, error_df / 2, ratio / (1 + ratio));
}

double f_lower(double f, double df, double error_df) {
  if (error_df > known_df || f <= 0) return chi_square_lower(f * df, df);
  return f_upper(1 / f, error_df, df);
}

double f_critical(double upper, double df, double error_df) {
  if (error_df > known_df) return chi_square_critical(upper, df) / df;
  try {
    double rest = 0;
    const double share = boost::math::ibetac_inv(df / 2, error_df / 2, upper, &rest);
    return error_df * share / (df * rest);
  } catch (const boost::math::evaluation_error&) {
    // Far out in a heavy tail, Boost's search can fail to close. The tail area itself is sound there.
    const auto excess = [&](double log_f) {
      const double f = std::exp(log_f);
      return upper < 0.5 ? f_upper(f, df, error_df) - upper : 1 - upper - f_lower(f, df, error_df);
    };
    double reach = 1;
    while (reach < 512 && excess(-reach) * excess(reach) > 0) reach *= 2;
    return std::exp(find_root(excess, -reach, reach, 1e-13));
  }
}

double f_power(double noncentrality, double df, double error_df, double alpha) {
  if (noncentrality < 1e-14) return alpha;
  const double critical = f_critical(alpha, df, error_df);
  // So far out, only the estimate of the error varies.
  if (noncentrality > 1e6)
    return error_df > 1e7 ? 1 : chi_square_lower(error_df * (noncentrality + df) / (df * critical), error_df);
  if (error_df > 1e7) return cdf(complement(boost::math::non_central_chi_squared(df, noncentrality), critical * df));
  return cdf(complement(boost::math::non_central_f(df, error_df, noncentrality), critical));
}

double noncentral_t_upper(double t, double df, double noncentrality) {
  if (df > 1e7) return normal_upper(t - noncentrality);
  if (std::abs(noncentrality) < 1e3) return cdf(complement(boost::math::non_central_t(df, noncentrality), t));
  // So far out, only the estimate of the standard deviation varies.
  if (t * noncentrality <= 0) return noncentrality > 0 ? 1 : 0;
  return (t > 0 ? chi_square_lower : chi_square_upper)(df * std::pow(noncentrality / t, 2), df);
}

double one_sided_power(double noncentrality, double df, double alpha) {
  return noncentral_t_upper(t_critical(alpha, df), df, std::sqrt(noncentrality));
}

double digamma(double x) { return boost::math::digamma(x); }

}  // namespace runsheet
