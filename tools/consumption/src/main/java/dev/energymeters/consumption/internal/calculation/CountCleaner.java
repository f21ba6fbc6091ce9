package dev.energymeters.consumption.internal.calculation;

import dev.energymeters.consumption.internal.calculation.CounterSteps.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Sorts a counter's readings, drops what is doubled or leaves and returns, and cuts the rest where it breaks. */
public final class CountCleaner {
    private static final long QUARTER = PeriodLength.QUARTER_MILLIS;

    private final Counter counter;
    private final List<Count> counts;
    private final CounterSteps steps;
    private final List<List<Count>> runs = new ArrayList<>();
    private final List<CounterCurve.Break> breaks = new ArrayList<>();

    /** The readings of the run that is being built, by their index. */
    private final int[] kept;

    private int size;

    /** The reading at which a counter that fell is back in one step, which may be a load or the end of a dip. */
    private int doubtfulReturn = -1;

    private CountCleaner(Counter counter, List<Count> counts, List<Discontinuity> discontinuities) {
        this.counter = counter;
        this.counts = counts;
        this.steps = new CounterSteps(counter, counts, discontinuities);
        this.kept = new int[counts.size()];
    }

    /** The readings may be in any order. */
    public static CounterCurve clean(Counter counter, List<Count> readings, List<Discontinuity> discontinuities) {
        var sorted = new ArrayList<>(readings);
        Collections.sort(sorted);
        var cleaner = new CountCleaner(counter, sorted, discontinuities);
        for (int next = 0; next < sorted.size(); ) {
            next = cleaner.take(next);
        }
        cleaner.endRun();
        return new CounterCurve(cleaner.runs, cleaner.breaks, counter);
    }

    /** Deals with one reading, and gives the next that has not been dealt with. */
    private int take(int index) {
        Kind kind = size == 0 ? Kind.ORDINARY : steps.kind(last(), index);
        if (kind == Kind.LEAP) {
            return takeLeap(index);
        }
        if (kind == Kind.OTHER_METER) {
            return breakAt(index);
        }
        return index == doubtfulReturn ? breakAt(index, doubt("a load from the end of a dip", index)) : keep(index);
    }

    /** A fall may begin a dip or end a spike. If both fit, the shorter is the glitch. */
    private int takeLeap(int index) {
        int after = steps.findReturn(last(), index);
        double fall = steps.kwh[last()] - steps.kwh[index];
        int spike = fall > 0 ? findSpike(index, after < 0 ? Long.MAX_VALUE : steps.millisWithin(index, after)) : -1;
        if (spike > 0) {
            size = spike;
            return keep(index);
        }
        if (after > 0) {
            return takeExcursion(index, after);
        }
        if (fall <= 0) {
            return breakAt(index);
        }
        boolean isSlip = fall <= Math.min(steps.load.usual(QUARTER), steps.kwh[last()] / 2)
                && steps.told(index).isEmpty();
        if (isSlip) {
            return steps.afterStandstill(index);
        }
        doubtfulReturn = steps.findQuietReturn(last(), index);
        return breakAt(index);
    }

    /**
     * A counter that leaves, returns and leaves again for good has had a glitch and a break, in either order. The second
     * stretch is the glitch if it counted no more and was shorter. If it was not shorter, neither is believed.
     */
    private int takeExcursion(int first, int after) {
        double counted = steps.countedWithin(first, after);
        if (counted == 0 && steps.kind(last(), after) == Kind.ORDINARY) {
            return keep(after);
        }
        int again = steps.findReturn(after - 1, after);
        boolean leavesForGood =
                again > 0 && steps.stepTo(again) * steps.stepTo(after) < 0 && steps.findReturn(again - 1, again) < 0;
        if (!leavesForGood || counted < steps.countedWithin(after, again)) {
            return keep(after);
        }
        return steps.millisWithin(after, again) < steps.millisWithin(first, after)
                ? breakAt(first)
                : breakAt(again, doubt("a glitch from a swap or a new ratio", again));
    }

    /** The place in {@link #kept} from which the readings before this fall were too high, or -1. */
    private int findSpike(int after, long longestMillis) {
        if (steps.runsBothWays() || steps.kwh[after] < steps.kwh[kept[0]] - steps.jitter(kept[0])) {
            return -1;
        }
        double fall = steps.kwh[last()] - steps.kwh[after];
        for (int first = size - 1;
                first > 0 && steps.times[last()] - steps.times[kept[first]] <= longestMillis;
                first--) {
            double rise = steps.kwh[kept[first]] - steps.kwh[kept[first - 1]];
            boolean standsOut = steps.kind(kept[first - 1], kept[first]) != Kind.ORDINARY
                    || steps.kwh[kept[first]] == steps.kwh[last()];
            if (rise >= 0.9 * fall && standsOut && steps.isExcursion(kept[first - 1], kept[first], after)) {
                return first;
            }
        }
        return -1;
    }

    private int keep(int index) {
        kept[size++] = index;
        return index + 1;
    }

    private int last() {
        return kept[size - 1];
    }

    private int breakAt(int index) {
        return breakAt(index, steps.told(index).orElseGet(() -> describeLeap(index)));
    }

    /** Begins a new run with this reading. */
    private int breakAt(int index, String note) {
        breaks.add(new CounterCurve.Break(steps.times[last()], steps.times[index], note));
        endRun();
        return keep(index);
    }

    private String describeLeap(int index) {
        return steps.kwh[index] < steps.kwh[last()]
                ? describe("fell", index) + ", as after a reset, a roll-over or a swap"
                : describe("jumped", index) + ", more than the meter can have taken, as after a swap or a new ratio";
    }

    private String doubt(String alternatives, int index) {
        return describe("went", index) + ", and the readings cannot tell " + alternatives;
    }

    private String describe(String verb, int index) {
        return counter.tag() + " " + verb + " from " + valueAt(last()) + " to " + valueAt(index) + " " + counter.unit();
    }

    private String valueAt(int index) {
        return counts.get(index).value().stripTrailingZeros().toPlainString();
    }

    /** A counter that only rises stays at its highest through jitter, so that no period is negative. */
    private void endRun() {
        var run = new ArrayList<Count>(size);
        for (int i = 0; i < size; i++) {
            Count count = counts.get(kept[i]);
            Count before = run.isEmpty() ? null : run.get(run.size() - 1);
            if (before == null) {
                run.add(count);
            } else if (before.millis() < count.millis()) {
                boolean slipped = !steps.runsBothWays() && count.value().compareTo(before.value()) < 0;
                run.add(slipped ? new Count(count.millis(), before.value()) : count);
            }
        }
        if (!run.isEmpty()) {
            runs.add(run);
        }
        size = 0;
    }
}
