package dev.energymeters.consumption.internal.report;

import static java.util.Objects.requireNonNull;

import dev.energymeters.consumption.internal.calculation.Consumption;
import dev.energymeters.consumption.internal.calculation.CountCleaner;
import dev.energymeters.consumption.internal.calculation.Counter;
import dev.energymeters.consumption.internal.calculation.CounterCurve;
import dev.energymeters.consumption.internal.calculation.PeriodLength;
import dev.energymeters.consumption.internal.source.CounterSource;
import dev.energymeters.consumption.internal.source.CounterSource.StoredCounter;
import dev.energymeters.consumption.internal.source.CounterSource.StoredMeter;
import dev.energymeters.consumption.internal.source.SourceException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A report on a source. It holds one counter's readings at a time. */
public final class Report {
    private static final long QUARTER = PeriodLength.QUARTER_MILLIS;
    private static final long MINUTE = 60_000;

    /** A row for each takes about 100 MB. */
    private static final int MOST_QUARTERS = 20 * 366 * 96;

    /** @param stored null for a meter that has never answered, and so leaves its sum incomplete */
    private record Part(
            StoredMeter meter, Counter counter, @Nullable StoredCounter stored) {
        String label(String name) {
            return meter.labels().getOrDefault(name, "");
        }
    }

    private record SumKey(String label, String tag, String unit) {}

    private final CounterSource source;
    private final ReportQuery query;
    private final long since;
    private final List<StoredMeter> meters;
    private final List<Part> parts;
    private final LongSummaryStatistics read = new LongSummaryStatistics();

    /** Readings before {@code since} need not be looked at. */
    public Report(CounterSource source, ReportQuery query, long since) {
        this.source = source;
        this.query = query;
        this.since = since;
        this.meters = source.meters().stream()
                .filter(meter -> query.choice().hasMeter(meter.name()))
                .toList();
        List<Part> stored = meters.stream().flatMap(this::chosenCounters).toList();
        stored.stream().map(part -> requireNonNull(part.stored())).forEach(counter -> {
            read.accept(counter.first());
            read.accept(counter.last());
        });
        this.parts = stored.isEmpty()
                ? stored
                : meters.stream()
                        .flatMap(meter -> meter.hasAnswered()
                                ? chosenCounters(meter)
                                : Stream.of(new Part(meter, stored.get(0).counter(), null)))
                        .toList();
    }

    /** Those that the query chose, whether or not they have one of its counters. */
    public List<StoredMeter> meters() {
        return meters;
    }

    public List<String> metersWithoutRows() {
        Set<String> shown = parts.stream().map(part -> part.meter().name()).collect(Collectors.toSet());
        return meters.stream()
                .map(StoredMeter::name)
                .filter(name -> !shown.contains(name))
                .toList();
    }

    public List<String> labelNames() {
        return meters.stream()
                .flatMap(meter -> meter.labels().keySet().stream())
                .distinct()
                .toList();
    }

    /** Whether the days that were asked for end before the first reading or begin after the last. */
    public boolean missesAllReadings() {
        return query.fromMillis().orElse(Long.MIN_VALUE) > read.getMax()
                || query.toMillis().orElse(Long.MAX_VALUE) <= read.getMin();
    }

    public void forEachSeries(Consumer<ReportSeries> action) {
        if (parts.isEmpty()) {
            return;
        }
        String by = query.by();
        if (by == null) {
            for (Part part : parts) {
                action.accept(new ReportSeries(
                        part.meter().name(), part.meter().labels(), part.counter(), rows(curveOf(part)::quarterAt)));
            }
            return;
        }
        var sums = new LinkedHashMap<SumKey, List<Part>>();
        for (Part part : parts) {
            var key = new SumKey(
                    part.label(by), part.counter().tag(), part.counter().unit());
            sums.computeIfAbsent(key, unused -> new ArrayList<>()).add(part);
        }
        List<Part> silent = parts.stream().filter(part -> part.stored() == null).toList();
        sums.forEach((key, members) -> {
            // Nobody knows which counters a silent meter has, so it is missing from every sum of its label.
            List<Part> all = Stream.concat(
                            members.stream().filter(part -> part.stored() != null),
                            silent.stream().filter(part -> part.label(by).equals(key.label())))
                    .toList();
            action.accept(new ReportSeries(key.label(), Map.of(), members.get(0).counter(), rows(sumOf(all))));
        });
    }

    private Stream<Part> chosenCounters(StoredMeter meter) {
        return meter.counters().stream()
                .filter(stored -> query.choice().rankOf(stored.counter().tag()) >= 0)
                .sorted(Comparator.comparingInt(
                        stored -> query.choice().rankOf(stored.counter().tag())))
                .map(stored -> new Part(meter, stored.counter(), stored));
    }

    private CounterCurve curveOf(Part part) {
        StoredCounter stored = part.stored();
        return CountCleaner.clean(
                part.counter(),
                stored == null ? List.of() : source.counts(stored, since),
                part.meter().discontinuities());
    }

    private LongFunction<Consumption> sumOf(List<Part> members) {
        long from = from();
        var sums = new Consumption[(int) Math.max(0, (to() - from) / QUARTER)];
        for (Part member : members) {
            CounterCurve curve = curveOf(member);
            Consumption missing = Consumption.UNKNOWN.asPartOfSum(member.meter().name());
            for (int i = 0; i < sums.length; i++) {
                Consumption own = curve.quarterAt(from + i * QUARTER);
                Consumption part = own.equals(Consumption.UNKNOWN)
                        ? missing
                        : own.asPartOfSum(member.meter().name());
                sums[i] = sums[i] == null ? part : sums[i].beside(part);
            }
        }
        return millis -> sums[(int) ((millis - from) / QUARTER)];
    }

    private List<ReportSeries.Row> rows(LongFunction<Consumption> quarters) {
        var rows = new ArrayList<ReportSeries.Row>();
        for (long from = from(), last = to(); from < last; ) {
            long to = Math.min(query.per().endOf(from, query.zone()), last);
            Consumption period = quarters.apply(from);
            for (long quarter = from + QUARTER; quarter < to; quarter += QUARTER) {
                period = period.then(quarters.apply(quarter));
            }
            if (period.used() != null || !isOnlyTouched(from, to)) {
                rows.add(new ReportSeries.Row(from, to, period));
            }
            from = to;
        }
        return rows;
    }

    /** Whether nobody asked for the period, and it has only the reading of its neighbour's boundary. */
    private boolean isOnlyTouched(long from, long to) {
        return read.getMax() - read.getMin() > 2 * MINUTE
                && ((query.from() == null && to <= read.getMin() + MINUTE)
                        || (query.to() == null && from >= read.getMax() - MINUTE));
    }

    private long from() {
        return query.fromMillis().orElseGet(() -> query.per().startOf(read.getMin(), query.zone()));
    }

    private long to() {
        long to = query.toMillis().orElseGet(() -> query.per().endOf(read.getMax(), query.zone()));
        if ((to - from()) / QUARTER > MOST_QUARTERS) {
            throw new SourceException(
                    "The report would run from " + Instant.ofEpochMilli(from()) + " to " + Instant.ofEpochMilli(to)
                            + ", which is over 20 years. If a clock was wrong, choose the days with --from and --to.");
        }
        return to;
    }
}
