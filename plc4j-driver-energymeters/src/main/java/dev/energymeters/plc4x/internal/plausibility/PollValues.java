package dev.energymeters.plc4x.internal.plausibility;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.registermap.Tag;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The results of a poll while they are judged. A result stands once it is settled. Until then it is an error that a
 * later reading may replace.
 */
public final class PollValues {
    private final PollChecks checks;
    private final TagResult[] results;
    private final double[] numbers;
    private final BitSet rejected;
    private final BitSet settled;

    /** {@code rejected} has the positions that failed for a pattern such as all ones. */
    public PollValues(PollChecks checks, TagResult[] results, BitSet rejected) {
        this.checks = checks;
        this.results = results;
        this.rejected = rejected;
        this.settled = new BitSet(results.length);
        this.numbers = new double[results.length];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = results[i].value() instanceof Number number ? number.doubleValue() : Double.NaN;
        }
    }

    public TagResult[] results() {
        return results;
    }

    /** Keeps what an earlier reading of the same poll has settled, so that a measurement stays as it was first read. */
    public void keepSettled(PollValues earlier) {
        earlier.settled.stream().forEach(position -> {
            results[position] = earlier.results[position];
            numbers[position] = earlier.numbers[position];
            rejected.set(position, earlier.rejected.get(position));
            settled.set(position);
        });
    }

    /** How many measurements and counters are errors because they cannot be true. */
    public int countRejected() {
        return rejected.isEmpty()
                ? 0
                : (int) rejected.stream()
                        .filter(position -> checks.check(position) != null || checks.counter(position) != null)
                        .count();
    }

    /** Whether its errors would be the same a moment later. */
    public boolean isSettled() {
        return settled.cardinality() == results.length;
    }

    PollChecks checks() {
        return checks;
    }

    boolean isSettled(int position) {
        return settled.get(position);
    }

    void settle(int position) {
        settled.set(position);
    }

    Tag tag(int position) {
        return requireNonNull(results[position].tag());
    }

    /** NaN for anything but a number. */
    public double number(int position) {
        return numbers[position];
    }

    /** The size of a number's last digit. */
    double lastDigit(int position) {
        return results[position].value() instanceof BigDecimal number
                ? number.ulp().doubleValue()
                : 1;
    }

    TagStatus status(int position) {
        return results[position].status();
    }

    /** Whether the meter said anything about the tag, be it a refusal. */
    boolean isAnswered(int position) {
        TagStatus status = status(position);
        return status == TagStatus.OK || status == TagStatus.INVALID_DATA || status == TagStatus.NOT_FOUND;
    }

    boolean isTotal(int position) {
        CounterCheck counter = checks.counter(position);
        return counter != null && counter.isTotal();
    }

    boolean hasCountedTotal() {
        return totals().anyMatch(position -> isPossible(position) && numbers[position] != 0);
    }

    boolean hasFailedTotal() {
        return totals().anyMatch(position -> !isPossible(position));
    }

    private IntStream totals() {
        return IntStream.range(0, numbers.length).filter(this::isTotal);
    }

    /** Whether it was answered with something that some meter could measure. */
    boolean isPossible(int position) {
        ValueCheck check = checks.check(position);
        return status(position) == TagStatus.OK && (check == null || check.isPossible(numbers[position]));
    }

    /** Turns a number into an error. {@code why} follows its description. */
    void reject(int position, String why) {
        Tag tag = tag(position);
        String reason =
                "The meter gives " + tag.name() + " as " + Amounts.describe(numbers[position], tag) + ", " + why;
        results[position] = TagResult.failed(tag, TagException.invalidData(reason), results[position].epochMillis());
        rejected.set(position);
    }
}
