#pragma once

/// Tail areas and their inverses. "Upper" is the area above the value. An infinite df stands for a known variance.
namespace runsheet {

double normal_upper(double z);
/// The value with this area below it.
double normal_quantile(double lower);

double t_upper(double t, double df);
double t_two_sided(double t, double df);
double t_critical(double upper, double df);

double chi_square_upper(double x, double df);
double chi_square_lower(double x, double df);
double chi_square_critical(double upper, double df);

double f_upper(double f, double df, double error_df);
double f_lower(double f, double df, double error_df);
double f_critical(double upper, double df, double error_df);

/// The chance that an F test at level `alpha` rejects, when the statistic has this noncentrality.
double f_power(double noncentrality, double df, double error_df, double alpha);

/// The area above `t` of Student's distribution with this noncentrality.
double noncentral_t_upper(double t, double df, double noncentrality);

/// The same as `f_power` for a t test whose critical region is all on the side of the true difference.
double one_sided_power(double noncentrality, double df, double alpha);

/// The derivative of the logarithm of the gamma function.
double digamma(double x);

}  // namespace runsheet
