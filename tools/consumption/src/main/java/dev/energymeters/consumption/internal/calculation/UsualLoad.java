package dev.energymeters.consumption.internal.calculation;

/**
 * What a counter is known to take, and so what it cannot have taken. Amounts are in kWh, and times in milliseconds.
 *
 * @param peakKw the highest power that it has kept up for two spans of ten minutes, which a leap never does.
 *     Above 500 kW it takes three, as a swap is often followed by a new ratio.
 */
record UsualLoad(double peakKw) {
    private static final double HOUR = 3_600_000;
    private static final long MINUTE = 60_000;
    private static final long SPAN = 10 * MINUTE;

    /** A glitch is over within so many spans, or else it counts like the meter. */
    private static final int SPANS_AHEAD = 8;

    // For up to an hour a load may be far above all that was seen. Over a longer gap it is not.
    private static final double BURST_KW = 500;
    private static final double BURST_FACTOR = 20;
    private static final double LASTING_KW = 50;
    private static final double LASTING_FACTOR = 4;

    /** The times are in order. */
    static UsualLoad of(long[] times, double[] kwh) {
        long span = times.length == 0 ? 0 : Math.max(1, Math.min(SPAN, (times[times.length - 1] - times[0]) / 4));
        double[] powers = new double[times.length];
        int spans = 0;
        for (int from = 0, to = 1; to < times.length; to++) {
            if (times[to] - times[from] >= span) {
                powers[spans++] = (kwh[to] - kwh[from]) * HOUR / (double) (times[to] - times[from]);
                from = to;
            }
        }
        double peak = 0;
        for (int i = 1; i < spans; i++) {
            double kept = keptUp(powers[i - 1], powers[i]);
            if (kept > BURST_KW) {
                kept = i < 2 ? 0 : Math.min(kept, keptUp(powers[i - 2], powers[i - 1]));
            }
            if (kept > peak && !isUndone(powers, i, spans, kept)) {
                peak = kept;
            }
        }
        return new UsualLoad(peak);
    }

    /** The most that may be billed for so long a step. */
    double most(long millis) {
        double hours = (double) Math.max(millis, MINUTE) / HOUR;
        return Math.max(BURST_KW, BURST_FACTOR * peakKw) * Math.min(hours, 1)
                + Math.max(LASTING_KW, LASTING_FACTOR * peakKw) * Math.max(0, hours - 1);
    }

    /** What so long a step takes at most, unless something unusual happens. */
    double usual(long millis) {
        return 1.5 * peakKw * (double) Math.max(millis, MINUTE) / HOUR;
    }

    private static double keptUp(double power, double next) {
        return power * next > 0 ? Math.min(Math.abs(power), Math.abs(next)) : 0;
    }

    /** Whether the counter goes back about as fast near by, as garbage does. */
    private static boolean isUndone(double[] powers, int at, int spans, double kept) {
        for (int i = Math.max(0, at - SPANS_AHEAD); i < Math.min(spans, at + SPANS_AHEAD); i++) {
            if (powers[i] * powers[at] < 0 && Math.abs(powers[i]) > kept / 2 && kept > BURST_KW) {
                return true;
            }
        }
        return false;
    }
}
