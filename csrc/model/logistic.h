/* From log-odds to a chance and back, with the same bits on every processor. */
#ifndef TER_LOGISTIC_H
#define TER_LOGISTIC_H

/* Keeps a chance short of 1. */
#define TER_MAX_LOG_ODDS 30.0

/* exp(x) as a short series for x / 1024, squared ten times. libm could differ between processors. */
static inline double ter_exponential(double x) {
    double small = x / 1024;
    double power = 1 + small * (1 + small / 2 * (1 + small / 3 * (1 + small / 4 * (1 + small / 5))));
    for (int round = 0; round < 10; round++) power *= power;
    return power;
}

static inline double ter_logistic(double log_odds) {
    if (!(log_odds > -TER_MAX_LOG_ODDS)) return 0;
    return 1 / (1 + ter_exponential(log_odds < TER_MAX_LOG_ODDS ? -log_odds : -TER_MAX_LOG_ODDS));
}

/* For a positive number, by the series of the inverse hyperbolic tangent. */
static inline double ter_log2(double x) {
    int exponent = 0;
    for (; x > 1.5; x /= 2) exponent++;
    for (; x < 0.75; x *= 2) exponent--;
    double ratio = (x - 1) / (x + 1), sum = 0;
    for (int odd = 23; odd > 0; odd -= 2) sum = sum * ratio * ratio + 1.0 / odd;
    return exponent + 2 * ratio * sum / 0.6931471805599453;
}

/* To six places, so that the order of a sum's terms cannot break a tie. For a number that is not negative. */
static inline double ter_rounded(double x) { return (double)(long long)(x * 1e6 + 0.5) / 1e6; }

#endif
