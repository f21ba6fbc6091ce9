package dev.energymeters.consumption.internal.calculation;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What was used in a span of whole quarter-hours. The numbers are null where nothing is known.
 *
 * @param start the counter where the known part begins
 * @param end the counter where it ends
 * @param highestQuarter the most that one of its complete quarter-hours used
 * @param peakAt when that began
 * @param complete whether all of the span is known
 * @param readAtStart whether a reading lies within a minute of its start
 */
public record Consumption(
        @Nullable BigDecimal start,
        @Nullable BigDecimal end,
        @Nullable BigDecimal used,
        @Nullable BigDecimal highestQuarter,
        long peakAt,
        boolean complete,
        boolean readAtStart,
        boolean readAtEnd,
        List<String> notes) {

    public static final Consumption UNKNOWN =
            new Consumption(null, null, null, null, 0, false, false, false, List.of());

    private static final int MOST_NOTES = 5;

    public Quality quality() {
        if (!complete) {
            return Quality.INCOMPLETE;
        }
        return readAtStart && readAtEnd ? Quality.MEASURED : Quality.ESTIMATED;
    }

    /** This span and the one that follows it. */
    public Consumption then(Consumption next) {
        Consumption peak = next.highestQuarter != null
                        && (highestQuarter == null || next.highestQuarter.compareTo(highestQuarter) > 0)
                ? next
                : this;
        return new Consumption(
                start == null ? next.start : start,
                next.end == null ? end : next.end,
                sum(used, next.used),
                peak.highestQuarter,
                peak.peakAt,
                complete && next.complete,
                readAtStart,
                next.readAtEnd,
                union(notes, next.notes));
    }

    /** This quarter-hour and the same one of another meter. Summed first, the peak is the one that they had together. */
    public Consumption beside(Consumption other) {
        BigDecimal together = sum(used, other.used);
        boolean bothComplete = complete && other.complete;
        return new Consumption(
                null,
                null,
                together,
                bothComplete ? together : null,
                Math.max(peakAt, other.peakAt),
                bothComplete,
                readAtStart && other.readAtStart,
                readAtEnd && other.readAtEnd,
                union(notes, other.notes));
    }

    /** For a sum, in which the counters mean nothing and a note must say whose it is. */
    public Consumption asPartOfSum(String meter) {
        List<String> said = notes.isEmpty() && !complete ? List.of("readings are missing") : notes;
        return new Consumption(
                null,
                null,
                used,
                highestQuarter,
                peakAt,
                complete,
                readAtStart,
                readAtEnd,
                said.isEmpty()
                        ? said
                        : said.stream().map(note -> meter + ": " + note).toList());
    }

    private static @Nullable BigDecimal sum(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        if (one == null || other == null) {
            return one == null ? other : one;
        }
        return one.add(other);
    }

    private static List<String> union(List<String> one, List<String> other) {
        if (other.isEmpty() || one.size() > MOST_NOTES || one.containsAll(other)) {
            return one;
        }
        List<String> all =
                Stream.concat(one.stream(), other.stream()).distinct().toList();
        return all.size() <= MOST_NOTES
                ? all
                : Stream.concat(all.stream().limit(MOST_NOTES), Stream.of("and more"))
                        .toList();
    }
}
