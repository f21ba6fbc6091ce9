package dev.energymeters.consumption.internal.source;

import static java.util.Objects.requireNonNull;

import dev.energymeters.consumption.internal.calculation.Count;
import dev.energymeters.consumption.internal.calculation.Counter;
import dev.energymeters.consumption.internal.calculation.Discontinuity;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sorts readings by counter as they come, in any order. What does not fit a part of the heap goes to a temporary file. */
final class CollectedCounters implements CounterSource {
    private static final int MOST_BYTES_IN_MEMORY = 16 << 20;

    private record Extent(long position, int length) {}

    private final class Series {
        final int id = all.size();
        final Counter counter;
        final CountSieve sieve;
        final List<Extent> spilled = new ArrayList<>(0);
        CountBlock block = new CountBlock();
        long first = Long.MAX_VALUE;
        long last = Long.MIN_VALUE;

        Series(Counter counter) {
            this.counter = counter;
            this.sieve = new CountSieve(counter, this::keep);
        }

        private void keep(Count count) {
            bytesInMemory -= block.size();
            block.add(count);
            bytesInMemory += block.size();
        }
    }

    private static final class Meter {
        final Map<String, Series> byTag = new LinkedHashMap<>();
        final Set<Discontinuity> discontinuities = new LinkedHashSet<>();
        Supplier<Map<String, String>> labels = Map::of;
        long labelledAt = Long.MIN_VALUE;
        boolean hasAnswered;
    }

    private final CounterChoice choice;
    private final Map<String, Optional<Meter>> meters = new LinkedHashMap<>();
    private final Map<String, Optional<String>> chosenTags = new HashMap<>();
    private final List<Series> all = new ArrayList<>();

    private long bytesInMemory;
    private @Nullable FileChannel spill;

    CollectedCounters(CounterChoice choice) {
        this.choice = choice;
    }

    /** Throws {@link IllegalArgumentException} for a counter whose value is no number. */
    void add(ReadingRow row) {
        add(row, row.millis());
    }

    /** For a row that may be cut short within its labels. They count only if the meter has no others. */
    void addWithDoubtfulLabels(ReadingRow row) {
        add(row, Long.MIN_VALUE);
    }

    private void add(ReadingRow row, long labelledAt) {
        Meter meter = meters.computeIfAbsent(
                        row.meter(), name -> choice.hasMeter(name) ? Optional.of(new Meter()) : Optional.empty())
                .orElse(null);
        if (meter == null) {
            return;
        }
        if (labelledAt >= meter.labelledAt) {
            meter.labelledAt = labelledAt;
            meter.labels = row.labels();
        }
        if (row.tag().equals(Reading.DISCONTINUITY)) {
            meter.discontinuities.add(new Discontinuity(row.millis(), row.text()));
            meter.byTag.values().forEach(series -> series.sieve.keepAround());
        } else if (row.isOk() && !row.tag().startsWith("driver:")) {
            meter.hasAnswered = true;
            chosenTags
                    .computeIfAbsent(
                            row.tag(),
                            tag -> Optional.of(Counter.withoutPrefix(tag)).filter(name -> choice.rankOf(name) >= 0))
                    .ifPresent(tag -> addCount(meter, tag, row));
        }
    }

    @Override
    public List<StoredMeter> meters() {
        var stored = new ArrayList<StoredMeter>();
        meters.forEach((name, chosen) -> chosen.ifPresent(meter -> stored.add(new StoredMeter(
                name,
                meter.labels.get(),
                meter.hasAnswered,
                meter.byTag.values().stream()
                        .filter(series -> series.first <= series.last)
                        .map(series -> new StoredCounter(series.id, series.counter, series.first, series.last))
                        .toList(),
                List.copyOf(meter.discontinuities)))));
        return stored;
    }

    @Override
    public List<Count> counts(StoredCounter counter, long since) {
        Series series = all.get(counter.id());
        var counts = new ArrayList<Count>();
        try {
            for (Extent extent : series.spilled) {
                ByteBuffer bytes = ByteBuffer.allocate(extent.length());
                while (bytes.hasRemaining()) {
                    if (requireNonNull(spill).read(bytes, extent.position() + bytes.position()) < 0) {
                        throw new EOFException();
                    }
                }
                CountBlock.decode(bytes.array(), counts);
            }
        } catch (IOException e) {
            throw temporaryFileFailed(e);
        }
        CountBlock.decode(series.block.toBytes(), counts);
        series.sieve.newest().ifPresent(counts::add);
        return counts;
    }

    @Override
    public void close() {
        try {
            if (spill != null) {
                spill.close();
            }
        } catch (IOException e) {
            throw temporaryFileFailed(e);
        }
    }

    private void addCount(Meter meter, String tag, ReadingRow row) {
        Series series = meter.byTag.get(tag);
        if (series == null) {
            CounterKind kind = CounterKind.byDefault(tag.replaceFirst("\\{.*", ""), row.unit());
            if (kind == null) {
                return;
            }
            series = new Series(new Counter(tag, row.unit(), kind));
            all.add(series);
            meter.byTag.put(tag, series);
        }
        if (!row.unit().equals(series.counter.unit())) {
            throw new IllegalArgumentException(SafeText.quote(tag) + " is in " + SafeText.quote(row.unit())
                    + " here, but in " + series.counter.unit() + " before.");
        }
        BigDecimal value = row.value()
                .get()
                .orElseThrow(() -> new IllegalArgumentException("The status is OK, but the value is missing."));
        series.first = Math.min(series.first, row.millis());
        series.last = Math.max(series.last, row.millis());
        series.sieve.offer(new Count(row.millis(), ReadingRow.requireOrdinary(value)));
        if (bytesInMemory > MOST_BYTES_IN_MEMORY) {
            spill();
        }
    }

    private void spill() {
        try {
            if (spill == null) {
                spill = FileChannel.open(
                        Files.createTempFile("energymeters-report", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            for (Series series : all) {
                ByteBuffer bytes = ByteBuffer.wrap(series.block.toBytes());
                series.spilled.add(new Extent(spill.position(), bytes.remaining()));
                while (bytes.hasRemaining()) {
                    spill.write(bytes);
                }
                series.block = new CountBlock();
            }
            bytesInMemory = 0;
        } catch (IOException e) {
            throw temporaryFileFailed(e);
        }
    }

    private static SourceException temporaryFileFailed(IOException e) {
        return new SourceException(
                "Cannot use a temporary file in " + System.getProperty("java.io.tmpdir") + ": " + e.getMessage() + ".");
    }
}
