package dev.energymeters.consumption.internal.calculation;

import dev.energymeters.spi.internal.vocabulary.CounterKind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * One counter's readings in order, and what kind of step leads to each. It finds the <em>excursions</em>: runs of
 * readings that leave the series abruptly and return to it. Amounts are in kWh.
 */
final class CounterSteps {
    /** A last digit that jitters, or a gateway's cache. */
    static final double JITTER_KWH = 0.25;

    private static final double FLOAT_JITTER = 5e-7;
    /** A discontinuity may be stamped at the end of the poll that it belongs to. */
    private static final long POLL_MILLIS = 5000;

    private static final int MOST_RETURNS_TRIED = 10_000;

    enum Kind {
        ORDINARY,
        /** A rise above the usual, which may be a load or a spike. */
        STEEP,
        /** A fall, a rise that cannot be, or a step that the driver has called a leap. */
        LEAP,
        /** The meter or its ratio is another. */
        OTHER_METER
    }

    final long[] times;
    final double[] kwh;
    final UsualLoad load;

    private final boolean runsBothWays;
    private final Kind[] kinds;
    private final Map<Integer, String> told = new HashMap<>();
    /** The sum of the steps up to each reading, without the leaps. */
    private final double[] counted;
    /** The readings that an abrupt step leads to. */
    private final NavigableSet<Integer> abrupt = new TreeSet<>();

    CounterSteps(Counter counter, List<Count> sorted, List<Discontinuity> discontinuities) {
        double kilo = counter.kilo().doubleValue();
        times = sorted.stream().mapToLong(Count::millis).toArray();
        kwh = sorted.stream()
                .mapToDouble(count -> count.value().doubleValue() / kilo)
                .toArray();
        load = UsualLoad.of(times, kwh);
        // Some meters count export downwards.
        boolean isNegative = Arrays.stream(kwh).filter(value -> value < 0).count() > kwh.length / 2;
        runsBothWays = counter.kind() == CounterKind.BALANCE || counter.kind() == CounterKind.UNKNOWN || isNegative;
        kinds = new Kind[times.length];
        Arrays.setAll(kinds, i -> i == 0 ? Kind.ORDINARY : kindBetween(i - 1, i));
        discontinuities.stream()
                .flatMap(each -> each.concerning(counter.tag()).stream())
                .forEach(this::place);
        counted = new double[times.length];
        for (int i = 1; i < times.length; i++) {
            counted[i] = counted[i - 1] + (kinds[i].compareTo(Kind.LEAP) < 0 ? stepTo(i) : 0);
            if (kinds[i] != Kind.ORDINARY) {
                abrupt.add(i);
            }
        }
    }

    boolean runsBothWays() {
        return runsBothWays;
    }

    /** The step from one reading to a later one, when those between are left out. */
    Kind kind(int from, int to) {
        if (to == from + 1) {
            return kinds[to];
        }
        return kinds[to] == Kind.OTHER_METER ? Kind.OTHER_METER : kindBetween(from, to);
    }

    /** What the driver said of the step to this reading. */
    Optional<String> told(int index) {
        return Optional.ofNullable(told.get(index)).filter(text -> !text.isEmpty());
    }

    /** If an excursion begins at {@code first}, after the good reading {@code before}, the reading that ends it; else -1. */
    int findReturn(int before, int first) {
        int afterStandstill = afterStandstill(first);
        if (afterStandstill < kwh.length && isExcursion(before, first, afterStandstill)) {
            return afterStandstill;
        }
        int tried = 0;
        for (int after : abrupt.tailSet(first, false)) {
            if (kinds[after] == Kind.OTHER_METER || ++tried > MOST_RETURNS_TRIED) {
                break;
            }
            if (isExcursion(before, first, after) && !endsLaterExcursion(before, first, after)) {
                return after;
            }
        }
        return -1;
    }

    /** Like {@link #findReturn}, for a fall so small that an ordinary step may have undone it. */
    int findQuietReturn(int before, int first) {
        for (int after = first + 1; after < kwh.length && kinds[after] == Kind.ORDINARY; after++) {
            if (kwh[after] >= kwh[before]) {
                return !runsBothWays && isExcursion(before, first, after) ? after : -1;
            }
        }
        return -1;
    }

    /** The first reading after this one that has another value or is of another meter. It may lie beyond the last. */
    int afterStandstill(int index) {
        int after = index + 1;
        while (after < kwh.length && kwh[after] == kwh[index] && kinds[after] != Kind.OTHER_METER) {
            after++;
        }
        return after;
    }

    /** How much the readings from {@code first} up to {@code after} have counted among themselves, without leaps. */
    double countedWithin(int first, int after) {
        return Math.abs(counted[after - 1] - counted[first]);
    }

    double stepTo(int index) {
        return kwh[index] - kwh[index - 1];
    }

    long millisWithin(int first, int after) {
        return times[after - 1] - times[first];
    }

    /** Whether the readings from {@code first} up to {@code after} are one, so that {@code after} follows on {@code before}. */
    boolean isExcursion(int before, int first, int after) {
        double away = kwh[first] - kwh[before];
        double back = stepTo(after);
        double used = kwh[after] - kwh[before];
        if (kinds[after] == Kind.OTHER_METER || kindBetween(before, after) == Kind.LEAP) {
            return false;
        }
        // After a reset the counter climbs back too, but step by step.
        if (away < 0 && !runsBothWays && Math.abs(back) < -0.9 * away && kinds[after] != Kind.LEAP) {
            return false;
        }
        // Nor has a counter returned that has only gone on from where it leapt to.
        if (back * away >= 0 && (kwh[after - 1] - kwh[before]) * away > 0) {
            return false;
        }
        double inside = counted[after - 1] - counted[first];
        if (Math.abs(inside) <= jitter(before)) {
            return true;
        }
        // Between two zeros, it is the readings that count on that are true.
        if (kwh[before] == 0 && kwh[after] == 0) {
            return false;
        }
        // It counted on, with an offset or at a wrong scale. Then both ways must have come to the same.
        double slack =
                load.usual(times[first] - times[before]) + load.usual(times[after] - times[after - 1]) + jitter(before);
        double scale = kwh[after - 1] == 0 ? 1 : kwh[after] / kwh[after - 1];
        boolean sameScale = Math.abs(kwh[first] * scale - kwh[before]) <= slack + 0.1 * Math.abs(kwh[before]);
        return Math.abs(used - inside) <= Math.max(slack, 0.1 * Math.min(Math.abs(away), Math.abs(inside)))
                || (sameScale && Math.abs(used - inside * scale) <= slack + 0.1 * Math.abs(used));
    }

    /** By so much a counter may fall from this reading without having fallen. */
    double jitter(int index) {
        double size = Math.abs(kwh[index]);
        return Math.min(Math.max(JITTER_KWH, FLOAT_JITTER * size), size / 2);
    }

    /** Whether {@code after} follows more closely on the reading before a later glitch than on {@code before}. */
    private boolean endsLaterExcursion(int before, int first, int after) {
        Integer later = abrupt.lower(after);
        return later != null
                && later > first
                && Math.abs(kwh[after] - kwh[later - 1]) < Math.abs(kwh[after] - kwh[before])
                && isExcursion(later - 1, later, after);
    }

    private Kind kindBetween(int from, int to) {
        double step = kwh[to] - kwh[from];
        long millis = times[to] - times[from];
        double usual = load.usual(millis) + JITTER_KWH;
        boolean fell = runsBothWays ? kwh[to] == 0 && Math.abs(step) > usual + 1 : step < -jitter(from);
        if (fell || Math.abs(step) > load.most(millis) + jitter(from)) {
            return Kind.LEAP;
        }
        // A meter that is first seen while it starts up reads 0, and then all that it has ever counted.
        if (kwh[from] == 0 && kwh[0] == 0 && load.peakKw() > 0 && Math.abs(step) > 15 * usual) {
            return Kind.LEAP;
        }
        return !runsBothWays && step > usual ? Kind.STEEP : Kind.ORDINARY;
    }

    private void place(Discontinuity discontinuity) {
        int found = Arrays.binarySearch(times, discontinuity.millis());
        int index = found < 0 ? -found - 1 : found;
        while (index > 0 && times[index - 1] == discontinuity.millis()) {
            index--;
        }
        if (index > 1
                && kinds[index - 1] != Kind.ORDINARY
                && discontinuity.millis() - times[index - 1] < POLL_MILLIS
                && (index == times.length || kinds[index] == Kind.ORDINARY)) {
            index--;
        }
        if (index > 0 && index < times.length) {
            kinds[index] =
                    discontinuity.changesTheMeter() || kinds[index] == Kind.OTHER_METER ? Kind.OTHER_METER : Kind.LEAP;
            told.merge(index, discontinuity.text(), (one, other) -> one.contains(other) ? one : one + "; " + other);
        }
    }
}
