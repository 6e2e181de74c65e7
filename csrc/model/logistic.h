/* From log-odds to a chance, with the same bits on every processor. */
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

#endif
