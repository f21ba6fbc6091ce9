package dev.energymeters.consumption.internal.source;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a file's rows. A bad one is an error, unless the file ends within it: {@code poll} may be writing it, or the disk was full. */
final class RowSink {
    private final CollectedCounters counters;
    private final WatchedInput input;
    private final Consumer<String> log;
    private boolean hasRows;

    RowSink(CollectedCounters counters, WatchedInput input, Consumer<String> log) {
        this.counters = counters;
        this.input = input;
        this.log = log;
    }

    /** Whether the file ends within the row at hand. */
    boolean isInOpenRow() {
        return input.isExhausted();
    }

    /** {@code row} gives null for a line that is no reading, and throws {@link IllegalArgumentException} for a bad one. */
    void accept(long line, Supplier<@Nullable ReadingRow> row) {
        try {
            ReadingRow reading = row.get();
            if (reading == null) {
                return;
            }
            if (isInOpenRow()) {
                counters.addWithDoubtfulLabels(reading);
            } else {
                counters.add(reading);
            }
            hasRows = true;
        } catch (IllegalArgumentException e) {
            reject(line, String.valueOf(e.getMessage()));
        }
    }

    /** Throws {@link SourceException}, unless the row is only cut short. */
    void reject(long line, String why) {
        if (!isInOpenRow() || !hasRows) {
            throw new SourceException("Line " + line + ": " + why);
        }
        log.accept("The last line is cut short, and was left out.");
    }
}
