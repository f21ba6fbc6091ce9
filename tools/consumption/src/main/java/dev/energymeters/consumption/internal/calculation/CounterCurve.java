package dev.energymeters.consumption.internal.calculation;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A counter's believable course. It is asked for its quarter-hours in the order of time. */
public final class CounterCurve {
    /** 0.1 Wh, in kWh. */
    private static final int FINEST_DECIMALS = 4;

    /** What happened between two readings, so that the consumption there is not known. */
    record Break(long from, long to, String note) {
        /** A reading within a minute of a boundary stands for it, so the break does not reach across. */
        Break narrowed() {
            long margin = Math.min(CounterRun.NEAR_MILLIS + 1, (to - from) / 2);
            return new Break(from + margin, to - margin, note);
        }
    }

    private final Deque<CounterRun> runs = new ArrayDeque<>();
    private final Deque<Break> breaks = new ArrayDeque<>();

    CounterCurve(List<List<Count>> runs, List<Break> breaks, Counter counter) {
        int scale = FINEST_DECIMALS - (int) Math.round(Math.log10(counter.kilo().doubleValue()));
        runs.stream()
                .map(run -> new CounterRun(run, scale))
                .filter(run -> run.from < run.to)
                .forEach(this.runs::add);
        breaks.forEach(each -> this.breaks.add(each.narrowed()));
    }

    /** The quarter-hour that begins then, which must be no earlier than the one asked for before. */
    public Consumption quarterAt(long from) {
        long to = from + PeriodLength.QUARTER_MILLIS;
        while (!runs.isEmpty() && runs.element().to <= from) {
            runs.remove();
        }
        List<String> notes = notesOf(from, to);
        CounterRun first = runs.peek();
        if (first == null || first.from >= to) {
            return notes.isEmpty()
                    ? Consumption.UNKNOWN
                    : new Consumption(null, null, null, null, 0, false, false, false, notes);
        }
        BigDecimal start = first.at(Math.max(from, first.from));
        BigDecimal end = first.at(Math.min(to, first.to));
        BigDecimal used = end.subtract(start);
        while (runs.element().to < to && runs.size() > 1) {
            CounterRun ended = runs.remove();
            CounterRun next = runs.element();
            if (next.from >= to) {
                runs.addFirst(ended);
                break;
            }
            end = next.at(Math.min(to, next.to));
            used = used.add(end.subtract(next.at(next.from)));
        }
        boolean complete = notes.isEmpty()
                && first.from <= from + CounterRun.NEAR_MILLIS
                && first.to >= to - CounterRun.NEAR_MILLIS;
        return new Consumption(
                start,
                end,
                used,
                complete ? used : null,
                from,
                complete,
                first.hasReadingNear(from),
                runs.element().hasReadingNear(to),
                notes);
    }

    private List<String> notesOf(long from, long to) {
        while (!breaks.isEmpty() && breaks.element().to() < from) {
            breaks.remove();
        }
        return breaks.isEmpty() || breaks.element().from() >= to
                ? List.of()
                : breaks.stream()
                        .takeWhile(each -> each.from() < to)
                        .map(Break::note)
                        .distinct()
                        .limit(3)
                        .toList();
    }
}
