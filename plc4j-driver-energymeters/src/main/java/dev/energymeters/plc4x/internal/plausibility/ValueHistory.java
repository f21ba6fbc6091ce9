package dev.energymeters.plc4x.internal.plausibility;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What one meter last said of each tag, and what has happened to it since. A {@link ValueJudge} holds new readings
 * against it. It is kept in arrays, since a fleet has millions of tags. Times are the link's, in nanoseconds.
 */
public final class ValueHistory {
    /** A meter may take this long to show a reset. */
    private static final int RESET_SECONDS = 10;

    private static final int NEVER = Integer.MIN_VALUE;
    private static final List<Outcome> OUTCOMES = List.of(Outcome.values());

    /** How a tag's last reading ended. */
    enum Outcome {
        UNREAD,
        DELIVERED,
        FAILED,
        /** It was out of range, and awaits its second reading. */
        DOUBTED
    }

    private final long origin;

    private HistoryLayout.@Nullable Placement placement;
    /** The last number that was believed, or NaN. */
    private double[] numbers = {};
    /** When that was, in seconds from the origin; {@link #NEVER} if another meter gave it. */
    private int[] seconds = {};

    /** Indices of {@link #OUTCOMES}, at a quarter of the size. */
    private byte[] outcomes = {};

    private @Nullable Map<Integer, HeldCount> held;

    private float kwhPerSecond;
    private int disturbedAt = NEVER;
    private int resetAt = NEVER;
    private int totalFailedAt = NEVER;

    public ValueHistory(long now) {
        this.origin = now;
    }

    /** The meter is plainly another, so each counter's next reading is believed at once. */
    public void noteReplacement() {
        Arrays.fill(seconds, NEVER);
        held = null;
        disturbedAt = NEVER;
    }

    /** This driver has reset counters, so their fall is believed at once. */
    public void noteReset(long now) {
        resetAt = second(now);
        held = null;
        disturbedAt = NEVER;
    }

    /** A lost reply or a reconnect may have been a restart, after which totals read 0 for a while. */
    public void noteDisturbance(long now) {
        disturbedAt = second(now);
    }

    /** The meter was away, and no count has stood for that time. */
    public void noteOutage() {
        if (held != null) {
            held.replaceAll((slot, count) -> count.interrupt());
        }
    }

    /** The slot of each position of a poll; -1 where nothing is read. */
    int[] slots(PollChecks checks) {
        if (placement == null || placement.checks() != checks) {
            placement = (placement == null ? HistoryLayout.EMPTY : placement.layout()).place(checks);
            grow(placement.layout().size());
        }
        return placement.slots();
    }

    double number(int slot) {
        return numbers[slot];
    }

    Outcome outcome(int slot) {
        return OUTCOMES.get(outcomes[slot]);
    }

    @Nullable
    HeldCount held(int slot) {
        return held == null ? null : held.get(slot);
    }

    /** At most so long ago was the slot's number believed. */
    int secondsSince(int slot, long now) {
        return isOfAnotherMeter(slot) ? 1 : second(now) - seconds[slot] + 1;
    }

    boolean isOfAnotherMeter(int slot) {
        return seconds[slot] == NEVER;
    }

    boolean mayHaveBeenReset(int slot) {
        return seconds[slot] <= resetAt + RESET_SECONDS;
    }

    boolean wasJustDisturbed(long now) {
        return disturbedAt == second(now);
    }

    boolean mayBeStartingUp(long now) {
        return second(now - HeldCount.START_UP_NANOS) < disturbedAt;
    }

    void noteFailedTotal(long now) {
        totalFailedAt = second(now);
    }

    /** Whether a total began to fail within the time that a meter may take to start. */
    boolean hasTotalJustFailed(long now) {
        return second(now - HeldCount.START_UP_NANOS) < totalFailedAt;
    }

    /** The pace of the fastest counter, as it has lately been. */
    double kwhPerSecond() {
        return kwhPerSecond;
    }

    /** A pace fades by half with each slower poll. */
    void notePace(double fastest) {
        kwhPerSecond = Math.max((float) fastest, kwhPerSecond / 2);
    }

    void believe(int slot, double number, long now) {
        numbers[slot] = number;
        seconds[slot] = second(now);
        conclude(slot, Outcome.DELIVERED);
    }

    void conclude(int slot, Outcome outcome) {
        outcomes[slot] = (byte) OUTCOMES.indexOf(outcome);
        if (held != null) {
            held.remove(slot);
        }
    }

    void hold(int slot, HeldCount count) {
        if (held == null) {
            held = new HashMap<>();
        }
        held.put(slot, count);
    }

    private void grow(int size) {
        int known = outcomes.length;
        if (size > known) {
            numbers = Arrays.copyOf(numbers, size);
            seconds = Arrays.copyOf(seconds, size);
            outcomes = Arrays.copyOf(outcomes, size);
            Arrays.fill(numbers, known, size, Double.NaN);
            Arrays.fill(outcomes, known, size, (byte) OUTCOMES.indexOf(Outcome.UNREAD));
        }
    }

    private int second(long now) {
        return (int) TimeUnit.NANOSECONDS.toSeconds(now - origin);
    }
}
