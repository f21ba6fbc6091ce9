package dev.energymeters.plc4x.internal.plausibility;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.plausibility.ValueHistory.Outcome;
import dev.energymeters.spi.internal.TagStatus;
import java.math.BigDecimal;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rules by which one reading of a poll is believed. A measurement stands as it was read, if the model can measure
 * it. A counter that leaps must stand for a while first.
 */
public final class ValueJudge {
    private static final double NANOS_IN_A_SECOND = 1e9;

    /** A float that is taken for a scaled integer mostly comes out above this. */
    private static final double SUSPICIOUS_FIRST_VALUE = 1e6;

    /** What becomes of one value. */
    private enum Verdict {
        DELIVER,
        /** It is delivered, but the higher count from before stays the one to go by. */
        DELIVER_SLIP,
        DELIVER_LEAP,
        HOLD,
        READ_AGAIN,
        FAIL
    }

    private final ValueHistory history;
    private final PollValues values;
    private final long readAt;
    private final long holdNanos;
    private final int[] slots;
    /** Null where there is nothing to decide. */
    private final @Nullable Verdict[] verdicts;

    /** {@code holdNanos} is how long a counter's leap must stand. */
    public ValueJudge(ValueHistory history, PollValues values, long readAt, long holdNanos) {
        this.history = history;
        this.values = values;
        this.readAt = readAt;
        this.holdNanos = holdNanos;
        this.slots = history.slots(values.checks());
        this.verdicts = new Verdict[slots.length];
        for (int i = 0; i < slots.length; i++) {
            if (slots[i] >= 0 && values.isAnswered(i) && !values.isSettled(i)) {
                verdicts[i] = judge(i);
            }
        }
    }

    /** Whether another meter or coding would explain a value, so that the identity must be checked first. */
    public boolean doubtsIdentity() {
        for (int i = 0; i < verdicts.length; i++) {
            Verdict verdict = verdicts[i];
            if (verdict != null && doubtsIdentity(i, verdict)) {
                return true;
            }
        }
        // A total that fails cannot show a change of meter or coding, which is likeliest soon after.
        return history.hasTotalJustFailed(readAt) && values.hasFailedTotal() && !values.hasCountedTotal();
    }

    /** Whether a number has no earlier one to be held against. With {@code onlyHuge}, a modest one does not count. */
    public boolean hasFirstValue(boolean onlyHuge) {
        for (int i = 0; i < verdicts.length; i++) {
            if (verdicts[i] != null
                    && history.outcome(slots[i]) == Outcome.UNREAD
                    && Math.abs(values.number(i)) >= (onlyHuge ? SUSPICIOUS_FIRST_VALUE : 0)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Settles what can be decided, turns the rest into errors for the time being, and brings the history up to date.
     *
     * @return when, at the earliest, another reading can settle one of those errors
     */
    public OptionalLong settle(Consumer<CounterLeap> leaps) {
        long wait = Long.MAX_VALUE;
        double pace = 0;
        for (int i = 0; i < verdicts.length; i++) {
            Verdict verdict = verdicts[i];
            if (verdict == Verdict.HOLD) {
                wait = Math.min(wait, hold(i) - readAt);
            } else if (verdict == Verdict.READ_AGAIN) {
                reject(i, Outcome.DOUBTED);
                wait = 0;
            } else {
                if (verdict == Verdict.FAIL) {
                    reject(i, Outcome.FAILED);
                } else if (verdict != null) {
                    pace = Math.max(pace, believe(i, verdict, leaps));
                }
                values.settle(i);
            }
        }
        history.notePace(pace);
        return wait == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(readAt + wait);
    }

    private Verdict judge(int position) {
        int slot = slots[position];
        Outcome last = history.outcome(slot);
        if (!values.isPossible(position)) {
            boolean isNews = last != Outcome.FAILED && last != Outcome.DOUBTED;
            TagStatus status = values.status(position);
            boolean isOrdinary = status == TagStatus.NOT_FOUND || (status != TagStatus.OK && comesWithLoad(position));
            return isNews && !isOrdinary ? Verdict.READ_AGAIN : Verdict.FAIL;
        }
        CounterCheck counter = values.checks().counter(position);
        if (counter != null && !Double.isNaN(history.number(slot))) {
            return judgeCount(position, counter);
        }
        if (counter != null && isStartUpZero(position, counter)) {
            return hasStood(position) ? Verdict.DELIVER : Verdict.HOLD;
        }
        ValueCheck check = values.checks().check(position);
        boolean isOutOfRange = check != null && check.isOutOfRange(history.number(slot), values.number(position));
        return isOutOfRange && last != Outcome.DOUBTED ? Verdict.READ_AGAIN : Verdict.DELIVER;
    }

    private Verdict judgeCount(int position, CounterCheck counter) {
        int slot = slots[position];
        double last = history.number(slot);
        double count = values.number(position);
        if (continuesHold(position)) {
            // Time makes any rise possible in the end, but it was not when it came.
            return hasStood(position) ? Verdict.DELIVER_LEAP : Verdict.HOLD;
        }
        if (counter.canCount(last, count, history.secondsSince(slot, readAt))) {
            return Verdict.DELIVER;
        }
        if (history.isOfAnotherMeter(slot)) {
            return Verdict.DELIVER_LEAP;
        }
        boolean wasReset = Math.abs(count) < Math.abs(last) && history.mayHaveBeenReset(slot);
        return switch (counter.classify(last, count, values.lastDigit(position), history.kwhPerSecond())) {
            case SLIP -> Verdict.DELIVER_SLIP;
            case CLEARING -> Verdict.DELIVER;
            case LEAP -> wasReset || hasStood(position) ? Verdict.DELIVER_LEAP : Verdict.HOLD;
        };
    }

    /** A total that was never read is 0 just after a disturbance, and no other shows that the meter has loaded them. */
    private boolean isStartUpZero(int position, CounterCheck counter) {
        return counter.isTotal()
                && values.number(position) == 0
                && (history.held(slots[position]) != null || history.mayBeStartingUp(readAt))
                && !values.hasCountedTotal();
    }

    private boolean doubtsIdentity(int position, Verdict verdict) {
        Outcome last = history.outcome(slots[position]);
        return switch (verdict) {
            case DELIVER -> last == Outcome.DELIVERED ? isRemarkable(position) : isFirstAfterTrouble(position, last);
            case DELIVER_SLIP -> false;
            case DELIVER_LEAP, HOLD, READ_AGAIN -> true;
            case FAIL -> last == Outcome.DELIVERED && !comesWithLoad(position);
        };
    }

    /** A wild step of the mains, a resettable counter that has been cleared, or a 0 that came with a lost reply. */
    private boolean isRemarkable(int position) {
        double last = history.number(slots[position]);
        double value = values.number(position);
        CounterCheck counter = values.checks().counter(position);
        if (counter != null) {
            return counter.hasTurnedBack(last, value);
        }
        ValueCheck check = values.checks().check(position);
        return check != null
                && (check.isWildStep(last, value) || (value == 0 && last != 0 && history.wasJustDisturbed(readAt)));
    }

    private boolean isFirstAfterTrouble(int position, Outcome last) {
        return last == Outcome.UNREAD ? history.held(slots[position]) != null : !comesWithLoad(position);
    }

    private boolean comesWithLoad(int position) {
        ValueCheck check = values.checks().check(position);
        return check != null && check.needsLoad();
    }

    /** Whether the counter has stayed at its held count, or counted on from there. */
    private boolean continuesHold(int position) {
        HeldCount held = history.held(slots[position]);
        if (held == null) {
            return false;
        }
        CounterCheck counter = counter(position);
        double count = values.number(position);
        boolean isBack = Math.abs(count - history.number(slots[position])) <= Math.abs(count - held.count());
        return !isBack
                && (counter.canCount(held.count(), count, (readAt - held.seenAt()) / NANOS_IN_A_SECOND)
                        || counter.classify(held.count(), count, values.lastDigit(position), history.kwhPerSecond())
                                == CounterCheck.Jump.SLIP);
    }

    private boolean hasStood(int position) {
        return heldNow(position).believedAt(holdNanos) - readAt <= 0;
    }

    private HeldCount heldNow(int position) {
        double count = values.number(position);
        int slot = slots[position];
        return continuesHold(position)
                ? requireNonNull(history.held(slot)).seenAgain(count, readAt)
                : HeldCount.begin(count, readAt, counter(position).looksLikeStartUp(history.number(slot), count));
    }

    /** Gives the time from which the count is believed. */
    private long hold(int position) {
        HeldCount held = heldNow(position);
        double last = history.number(slots[position]);
        String doubt = Double.isNaN(last)
                ? "just after an outage, so it may be starting up"
                : "but it was " + Amounts.describe(last, values.tag(position));
        String seconds = BigDecimal.valueOf(held.holdNanos(holdNanos), 9)
                .stripTrailingZeros()
                .toPlainString();
        history.hold(slots[position], held);
        values.reject(position, doubt + ". That is believed once it has stood for " + seconds + " s.");
        return held.believedAt(holdNanos);
    }

    private void reject(int position, Outcome outcome) {
        if (values.status(position) == TagStatus.OK) {
            values.reject(
                    position,
                    values.isPossible(position)
                            ? "which is more than this model measures, and could not be read again."
                            : "which no meter can measure. With plausibility=off it is delivered all the same.");
        }
        if (values.isTotal(position) && history.outcome(slots[position]) != Outcome.FAILED) {
            history.noteFailedTotal(readAt);
        }
        history.conclude(slots[position], outcome);
    }

    /** Gives the pace at which a counter has counted, in kWh a second. */
    private double believe(int position, Verdict verdict, Consumer<CounterLeap> leaps) {
        int slot = slots[position];
        double last = history.number(slot);
        double value = values.number(position);
        CounterCheck counter = values.checks().counter(position);
        double pace = counter != null && verdict == Verdict.DELIVER
                ? counter.pace(last, value, history.secondsSince(slot, readAt))
                : 0;
        if (verdict == Verdict.DELIVER_LEAP) {
            leaps.accept(new CounterLeap(
                    values.tag(position), last, value, counter(position).wasReset(last, value)));
        }
        history.believe(slot, verdict == Verdict.DELIVER_SLIP ? last : value, readAt);
        return pace;
    }

    private CounterCheck counter(int position) {
        return requireNonNull(values.checks().counter(position));
    }
}
